import { QuboError } from "../../support/errors";
import { NamedEntries } from "../matrix/named-entries";
import type { Label, LabelledMatrix } from "../problem";
import { READING_STEPS } from "../text/allowance";
import { endsEarly, type Line, type LineReader } from "../text/lines";
import { isCount, isNumber } from "../text/numbers";
import type { ReadContext } from "../text/read-context";
import { cellToLabel, type Delimiter, SEPARATOR_LINE, splitCells } from "./cells";
import { counts, isText } from "./layout";

const PAIR =
  /^(?:i j|u v|source target|src dst|from to|row col(?:umn)?|head tail|(\D+)[01] \1[12]|(\w+)_?i \2_?j)$/i;
const WEIGHT = /^(?:w|q|q_?ij|weights?|values?|val|bias|coef\w*|cost|data)$/i;
/** A wider header is a matrix's. */
const MOST_COLUMNS = 12;
const EXPECTED = "two variables and a finite number";

/** How a table lists entries. */
export interface ListLayout {
  /** The lines before the first entry, comments left out. */
  readonly headings: number;
  /** The places of the two variables and the weight, and the most cells on a line. */
  readonly columns: readonly number[];
  readonly width: number;
}

function isNote(text: string): boolean {
  return /^\s*#/.test(text) || SEPARATOR_LINE.test(text);
}

function cellsOf(text: string, delimiter: Delimiter): string[] {
  const cells = splitCells(text.replace("\x1a", ""), delimiter);
  return cells.slice(0, cells.findLastIndex((cell) => cell !== "") + 1);
}

/** The layout, if a table's first lines are entries `i, j, weight` and not the rows of a matrix. */
export function findListLayout(
  sample: readonly string[],
  delimiter: Delimiter,
): ListLayout | undefined {
  const table = sample
    .filter((text) => !isNote(text))
    .map((text) => cellsOf(text, delimiter))
    .filter((cells) => cells.length > 0);
  const titles = table.findIndex((cells) => cells.length >= 3);
  // Only a matrix's labels may run over a line's end.
  if (titles < 0 || sample.some((text) => !isNote(text) && text.split('"').length % 2 === 0))
    return undefined;
  const [top, ...rest] = table.slice(titles);
  const named = columnsNamedIn(top);
  const isLabelled =
    rest.length === top.length - 1 && rest.every(([label], k) => label === top[k + 1]);
  // Four variables of a square matrix may well be called i, j, k and w.
  const mayBeMatrix =
    isLabelled ||
    (top.length > 3 && top[0] !== "" && rest.length === top.length && rest.flat().every(isNumber));
  if (named && rest.length > 0 && !mayBeMatrix)
    return { headings: titles + 1, columns: named, width: top.length };
  const skipped = Number(top.length === 4 && top[0] === "" && counts(rest.map(([index]) => index)));
  const [header, ...rows] = [top, ...rest].map((cells) => cells.slice(skipped));
  if (header.length !== 3) return undefined;
  const layout = {
    headings: titles + 1,
    columns: [0, 1, 2].map((k) => k + skipped),
    width: top.length,
  };
  const hasNames = rows.every(([, second = ""]) => isText(second));
  if (isNumber(header[2]))
    return hasNames && isText(header[1]) && !skipped ? { ...layout, headings: titles } : undefined;
  if (rows.length === 0 || header.includes("")) return undefined;
  if (hasNames) return layout;
  if (!rows.every(([i, j]) => isCount(i) && isCount(j))) return undefined;
  if (rows.length > 3) return layout;
  if (rows.length < 3 || !WEIGHT.test(header[2])) return undefined;
  throw new QuboError(
    "PARSE_ERROR",
    "The table may be a 3×3 matrix or a list of three entries; expected the header i,j,weight for a list, " +
      "or the variables' names in a first column for a matrix.",
  );
}

function columnsNamedIn(header: readonly string[]): number[] | undefined {
  const weights = [...header.keys()].filter((k) => WEIGHT.test(header[k]));
  if (weights.length !== 1 || header.length > MOST_COLUMNS) return undefined;
  for (const [a, first] of header.entries()) {
    const b = header.findIndex((second) => PAIR.test(`${first} ${second}`));
    if (b >= 0) return [a, b, weights[0]];
  }
  return undefined;
}

export function entryListReader(
  context: ReadContext,
  delimiter: Delimiter,
  { headings, columns, width }: ListLayout,
): LineReader<LabelledMatrix> {
  const entries = new NamedEntries();
  let count = 0;
  if (delimiter === ";") context.numbers.usualMark = ",";
  return {
    read(line: Line): void {
      const text = context.textOf(line);
      context.allowance.spendOnReading(
        READING_STEPS.splitLine + text.length * READING_STEPS.splitByte,
      );
      const cells = isNote(text) ? [] : cellsOf(text, delimiter);
      if (isNote(text)) context.takeNote(line);
      if (cells.length === 0) return;
      if (++count <= headings) {
        if (cells.length < 3) context.skipTitle(line, EXPECTED);
        else if (cells.filter(Boolean).length > 3)
          context.warnings.add(
            "Columns other than the two variables and the weight were skipped.",
            line.number,
          );
        return;
      }
      const [a, b, number] = columns.map((k) => cells[k] ?? "");
      const weight = context.numbers.parse(number, line.number);
      if (!a || !b || cells.length > width || !Number.isFinite(weight))
        throw line.unexpected(EXPECTED);
      entries.add(`Line ${line.number}`, labelOf(a), labelOf(b), weight);
    },
    finish(lastLine: number): LabelledMatrix {
      if (count <= headings) throw endsEarly(lastLine, EXPECTED);
      return entries.build(context.offset);
    },
  };
}

/** An array of floats writes the index 1 as 1.0. */
function labelOf(cell: string): Label {
  return cellToLabel(isCount(cell) ? cell.replace(/\.0*$/, "") : cell);
}
