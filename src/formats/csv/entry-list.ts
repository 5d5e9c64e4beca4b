import { QuboError } from "../../support/errors";
import { NamedEntries } from "../matrix/named-entries";
import type { Label, LabelledMatrix } from "../problem";
import { endsEarly, type Line, type LineReader } from "../text/lines";
import { isCount, isNumber } from "../text/numbers";
import type { ReadContext } from "../text/read-context";
import { cellToLabel, type Delimiter, SEPARATOR_LINE, splitCells } from "./cells";
import { counts, isText } from "./layout";

const PAIR =
  /^(?:i j|u v|source target|src dst|from to|row col(?:umn)?|head tail|(\D+)[01] \1[12]|(\w+)_?i \2_?j)$/i;
const WEIGHT = /^(?:w|q|q_?ij|weights?|values?|val|bias|coef\w*|cost|data)$/i;
const EXPECTED = "two variables and a finite number";

/** How a table lists entries. */
export interface ListLayout {
  /** The lines before the first entry, comments left out. */
  readonly headings: number;
  /** Whether each line starts with its number, as a data frame writes it. */
  readonly hasIndex: boolean;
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
  const hasIndex = top.length === 4 && top[0] === "" && counts(rest.map(([index]) => index));
  const [header, ...rows] = [top, ...rest].map((cells) => cells.slice(Number(hasIndex)));
  if (header.length !== 3) return undefined;
  const hasNames = rows.every(([, second = ""]) => isText(second));
  if (isNumber(header[2]))
    return hasNames && isText(header[1]) && !hasIndex ? { headings: titles, hasIndex } : undefined;
  const layout = { headings: titles + 1, hasIndex };
  if (rows.length === 0 || header.includes("")) return undefined;
  const namesWeight = WEIGHT.test(header[2]);
  if (namesWeight && PAIR.test(`${header[0]} ${header[1]}`)) return layout;
  if (hasNames) return layout;
  if (!rows.every(([i, j]) => isCount(i) && isCount(j))) return undefined;
  if (rows.length > 3) return layout;
  if (rows.length < 3 || !namesWeight) return undefined;
  throw new QuboError(
    "PARSE_ERROR",
    "The table may be a 3×3 matrix or a list of three entries; expected the header i,j,weight for a list, " +
      "or the variables' names in a first column for a matrix.",
  );
}

export function entryListReader(
  context: ReadContext,
  delimiter: Delimiter,
  { headings, hasIndex }: ListLayout,
): LineReader<LabelledMatrix> {
  const entries = new NamedEntries();
  let count = 0;
  if (delimiter === ";") context.numbers.usualMark = ",";
  return {
    read(line: Line): void {
      const text = context.textOf(line);
      const cells = isNote(text) ? [] : cellsOf(text, delimiter);
      if (isNote(text)) context.takeNote(line);
      if (cells.length === 0) return;
      if (++count <= headings) {
        if (cells.length < 3) context.skipTitle(line, EXPECTED);
        return;
      }
      const [a, b, number = "", extra] = cells.slice(Number(hasIndex));
      const weight = context.numbers.parse(number, line.number);
      if (!a || !b || extra !== undefined || !Number.isFinite(weight))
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
