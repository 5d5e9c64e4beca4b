import { weightBetween } from "../../problem/couplings";
import { QuboMatrix } from "../../problem/qubo-matrix";
import { TermsBuilder } from "../../problem/terms-builder";
import { badValue, QuboError } from "../../support/errors";
import { LIMITS } from "../../support/limits";
import { checkLabels, unlessNumbered } from "../labels";
import { FILE_LIMITS } from "../limits";
import type { Label, LabelledMatrix } from "../problem";
import { READING_STEPS } from "../text/allowance";
import { tooLong } from "../text/byte-stream";
import { endsEarly, type Line, type LineReader } from "../text/lines";
import { noteLines } from "../text/notes";
import { isNumber } from "../text/numbers";
import { checkDenseSize, type ReadContext } from "../text/read-context";
import { TITLE_SKIPPED } from "../text/warnings";
import {
  type CellOrZeros,
  cellToLabel,
  type Delimiter,
  labelToCell,
  SEPARATOR_LINE,
  splitCells,
  splitSparseCells,
} from "./cells";
import { findLayout, firstCells, type Heading, isText, type Layout, type Row } from "./layout";

/** Keeps the non-zero cells until the last line, as only the table's shape shows its labels. */
export class CsvReader implements LineReader<LabelledMatrix> {
  readonly #context: ReadContext;
  readonly #delimiter: Delimiter;
  readonly #rows: Row[] = [];
  #heading: Heading | undefined;
  #top: Heading | undefined;
  /** A row whose quoted cell runs on to the next line. */
  #open: { line: number; text: string } | undefined;
  #lastLine: number = 0;

  constructor(context: ReadContext, delimiter: Delimiter) {
    this.#context = context;
    this.#delimiter = delimiter;
    if (delimiter === ";") context.numbers.usualMark = ",";
  }

  read(line: Line): void {
    const part = this.#context.textOf(line);
    const open = this.#open;
    if (!open && (/^\s*#(?![A-Z/0]+[!?]|N\/A)/.test(part) || SEPARATOR_LINE.test(part))) {
      this.#context.takeNote(line);
      return;
    }
    const { line: start, text } = open
      ? { line: open.line, text: open.text + "\n".repeat(line.number - this.#lastLine) + part }
      : { line: line.number, text: part.replace("\x1a", "") };
    this.#lastLine = line.number;
    if (text.length > FILE_LIMITS.lineBytes) throw tooLong(`Line ${start}`, FILE_LIMITS.lineBytes);
    const togglesQuote = part.split('"').length % 2 === 0;
    this.#open = togglesQuote === (open === undefined) ? { line: start, text } : undefined;
    if (!this.#open) this.#addRow(start, text);
  }

  finish(lastLine: number): LabelledMatrix {
    if (this.#open) throw endsEarly(lastLine, `an end to the quote on line ${this.#open.line}`);
    if (!this.#top) throw endsEarly(lastLine, "rows of numbers");
    const layout = findLayout(this.#rows, this.#top, this.#heading);
    if (layout.header?.line !== this.#heading?.line) this.#skipHeading();
    const { labels, places } = labelRows(layout);
    const builder = new TermsBuilder(layout.rows.length);
    builder.offset = this.#context.offset;
    const shift = Number(layout.hasIndex);
    layout.rows.forEach(({ line, first, columns, values }, k) => {
      const i = places?.[k] ?? k;
      if (!layout.hasIndex) builder.add(i, 0, this.#number(first, line, 0));
      for (let c = 0; c < columns.length; c++) builder.add(i, columns[c] - shift, values[c]);
    });
    return { matrix: QuboMatrix.fromTerms(builder.build()), labels };
  }

  #addRow(line: number, text: string): void {
    if (this.#rows.some(({ filled }) => filled > 0)) {
      const cells = splitSparseCells(text, this.#delimiter);
      this.#checkSize(line, cells);
      this.#rows.push(this.#parseRow(line, cells));
      return;
    }
    const row = { line, cells: splitCells(text, this.#delimiter) };
    this.#checkSize(line, row.cells);
    if (this.#isHeading(row.cells)) {
      this.#skipHeading();
      this.#heading = row;
      this.#rows.length = 0;
      return;
    }
    this.#top = row;
    this.#rows.push(this.#parseRow(line, row.cells));
  }

  #checkSize(line: number, cells: readonly CellOrZeros[]): void {
    const { splitLine, textCell, zeroRebate } = READING_STEPS;
    const width = widthOf(cells);
    this.#context.allowance.spendOnReading(
      splitLine + cells.length * textCell - (width - cells.length) * zeroRebate,
    );
    checkDenseSize(`Line ${line}`, Math.max(width - 1, this.#rows.length - 1));
  }

  #isHeading([first, ...rest]: readonly string[]): boolean {
    const above = this.#heading?.cells.slice(1) ?? [];
    if (isText(first) && !above.some(isText) && rest.every((cell) => !cell)) return true;
    // A row of numbers with a slip in it is an error, not a header.
    const isUnderHeader = above.length === rest.length && above.every((cell) => cell !== "");
    const isSlip = (isNumber(first) || isUnderHeader) && rest.some(isNumber);
    return !isSlip && rest.some((cell) => isText(cell) && !/^[+-]?(?:nan|inf)$/i.test(cell));
  }

  #skipHeading(): void {
    if (this.#heading) this.#context.warnings.add(TITLE_SKIPPED, this.#heading.line);
  }

  #parseRow(line: number, cells: readonly CellOrZeros[]): Row {
    const columns: number[] = [];
    const values: number[] = [];
    let filled = Number(cells[0] !== "");
    let [width, usedWidth] = [1, filled];
    for (let k = 1; k < cells.length; k++) {
      const cell = cells[k];
      const count = typeof cell === "number" ? cell : 1;
      width += count;
      if (cell === "") continue;
      filled += count;
      usedWidth = width;
      const value = typeof cell === "number" ? 0 : this.#number(cell, line, width - 1);
      if (value === 0) continue;
      columns.push(width - 1);
      values.push(value);
    }
    const isNarrow = values.every((value) => Math.fround(value) === value);
    return {
      line,
      // A slice of a string would keep its whole line alive.
      first: Array.from(String(cells[0])).join(""),
      width,
      usedWidth,
      filled,
      columns: new Uint16Array(columns),
      values: isNarrow ? new Float32Array(values) : new Float64Array(values),
    };
  }

  #number(cell: string, line: number, column: number): number {
    if (cell === "" || cell === "0") return 0;
    this.#context.allowance.spendOnReading(READING_STEPS.entry);
    const value = this.#context.numbers.parse(cell, line);
    if (Number.isFinite(value)) return value;
    throw badValue("PARSE_ERROR", `Line ${line}, cell ${column + 1},`, cell, "a finite number");
  }
}

function widthOf(cells: readonly CellOrZeros[]): number {
  let width = 0;
  for (const cell of cells) width += typeof cell === "number" ? cell : 1;
  return width;
}

/** The variables' labels and, if the rows are in another order than the columns, their places. */
function labelRows({ rows, hasIndex, header }: Layout): {
  labels?: readonly Label[];
  places?: number[];
} {
  const index = hasIndex && rows[0].first !== "" ? firstCells(rows).map(cellToLabel) : undefined;
  const labels = header?.cells.map(cellToLabel) ?? index;
  if (!labels) return {};
  checkLabels(`Line ${header?.line ?? rows[0].line}: labels`, labels, "PARSE_ERROR");
  const columns = new Map(labels.map((label, place) => [label, place]));
  const places = index?.map((label) => columns.get(label) ?? -1);
  if (!places || (!places.includes(-1) && new Set(places).size === places.length)) {
    return { labels: unlessNumbered(labels), places };
  }
  const stray = places.findIndex((place, k) => place >= 0 && place !== k);
  if (stray < 0) return { labels: unlessNumbered(labels) };
  throw new QuboError(
    "PARSE_ERROR",
    `Line ${rows[stray].line} has the label of column ${places[stray] + 1}; ` +
      "expected the rows to have the same labels as the columns, each once.",
  );
}

/** Writes the upper triangle, since halving a weight for a symmetric matrix can round it. */
export function writeCsv(
  matrix: QuboMatrix,
  sense: "min" | "max",
  labels?: readonly Label[],
): () => Iterable<string> {
  if (matrix.size === 0) {
    const expected = `1 to ${LIMITS.denseVariables} in a table`;
    throw badValue("INVALID_INPUT", "The number of variables", 0, expected);
  }
  checkDenseSize("CSV", matrix.size);
  return () => tableLines(matrix, sense, labels?.map(labelToCell));
}

function* tableLines(
  { terms }: QuboMatrix,
  sense: "min" | "max",
  labels?: readonly string[],
): Generator<string> {
  const { size, offset, linear, couplings } = terms;
  yield noteLines("#", { offset, sense });
  if (labels) yield `variable,${labels.join(",")}\n`;
  for (let i = 0; i < size; i++) {
    const row = new Array<number>(size).fill(0);
    row[i] = linear[i];
    for (let j = i + 1; j < size; j++) row[j] = weightBetween(couplings, i, j);
    yield `${labels ? `${labels[i]},` : ""}${row.join(",")}\n`;
  }
}
