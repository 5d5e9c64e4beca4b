import { badValue, QuboError } from "../../support/errors";
import { isNumber } from "../text/numbers";

/** A line of a table. Only the first cell may be text. */
export interface Row {
  readonly line: number;
  readonly first: string;
  /** The number of cells; without the empty ones at the end; and without any empty ones. */
  readonly width: number;
  readonly usedWidth: number;
  readonly filled: number;
  /** The places and values of the cells after the first that are not 0. */
  readonly columns: Uint16Array;
  readonly values: Float32Array | Float64Array;
}

export interface Heading {
  readonly line: number;
  readonly cells: readonly string[];
}

/** Where the matrix is in a table. */
export interface Layout {
  readonly rows: readonly Row[];
  readonly hasIndex: boolean;
  readonly header?: Heading;
}

/**
 * Finds the square in a table. `heading` is the last line of text above `rows`, and `top` is the
 * first of `rows`, which may be a header made of numbers.
 */
export function findLayout(rows: readonly Row[], top: Heading, heading?: Heading): Layout {
  const filled = rows.filter((row) => row.filled > 0);
  checkWidths(filled);
  // A line of empty cells is a row of zeros only if the square needs it.
  for (const candidate of filled.length < rows.length ? [filled, rows] : [rows]) {
    const layout = heading ? underHeading(candidate, heading) : undefined;
    const found = layout ?? withoutHeading(candidate, top);
    if (found) return found;
  }
  throw notSquare(filled.length > 0 ? filled : rows);
}

function checkWidths(rows: readonly Row[]): void {
  const used = rows.reduce((most, row) => Math.max(most, row.usedWidth), 0);
  const short = rows.find((row) => row.width < used);
  if (!short) return;
  const widest = rows.find((row) => row.usedWidth === used);
  throw new QuboError(
    "PARSE_ERROR",
    `Line ${short.line} has ${short.width} cells; expected ${used}, as on line ${widest?.line}.`,
  );
}

function underHeading(rows: readonly Row[], { line, cells }: Heading): Layout | undefined {
  const used = cells.slice(0, cells.findLastIndex((cell) => cell !== "") + 1);
  if (used.length !== rows.length && used.length !== rows.length + 1) return undefined;
  const header = { line, cells: used.slice(used.length - rows.length) };
  const hasCorner = used.length > rows.length;
  if (!hasCorner && used[0] === "") return undefined;
  if (!hasCorner && isSquare(rows, false)) return { rows, hasIndex: false, header };
  const isIndexed = looksIndexed(rows) || sameCells(firstCells(rows), header.cells);
  return isIndexed && isSquare(rows, true) ? { rows, hasIndex: true, header } : undefined;
}

function withoutHeading(rows: readonly Row[], top: Heading): Layout | undefined {
  const rest = rows.slice(1);
  const labels = top.cells.slice(1, rows.length);
  if (rest.length > 0 && isSquare(rest, true) && isNumberedCorner(rows, top, labels)) {
    return { rows: rest, hasIndex: true, header: { line: top.line, cells: labels } };
  }
  if (isSquare(rows, false)) return { rows, hasIndex: false };
  if (isSquare(rows, true) && looksIndexed(rows)) return { rows, hasIndex: true };
  const header = { line: top.line, cells: top.cells.slice(0, rest.length) };
  const isNumbered = rest.length > 0 && rows[0].usedWidth === rest.length && counts(header.cells);
  return isNumbered && isSquare(rest, false) ? { rows: rest, hasIndex: false, header } : undefined;
}

/** Whether the first row and column are the same numeric labels, as a data frame writes them. */
function isNumberedCorner(rows: readonly Row[], top: Heading, labels: readonly string[]): boolean {
  const corner = top.cells[0];
  const index = firstCells(rows.slice(1));
  if (isNumber(corner) || new Set(labels).size < labels.length) return false;
  if (counts(labels) && index.every(isText)) return true;
  if (labels.includes("") || !sameCells(index, labels)) return false;
  const isFull = rows.slice(1).every((row) => row.filled === rows.length);
  if (corner !== "" || isFull || (counts(labels) && labels[0] === "0")) return true;
  throw new QuboError(
    "PARSE_ERROR",
    `Line ${top.line} may be labels or a row of the matrix; expected its empty first cell ` +
      'to say which: 0 for a row, or a word such as "name" for labels.',
  );
}

function isSquare(rows: readonly Row[], hasIndex: boolean): boolean {
  const width = rows.length + Number(hasIndex);
  return rows.every(
    (row) =>
      row.usedWidth <= width &&
      (row.width >= width || row.filled === 0) &&
      (hasIndex || !isText(row.first)),
  );
}

function looksIndexed(rows: readonly Row[]): boolean {
  const cells = firstCells(rows);
  return cells.every(isText) || cells.every((cell) => cell === "") || counts(cells);
}

function notSquare(rows: readonly Row[]): QuboError {
  const text = rows.find((row) => isText(row.first));
  if (text && !rows.every((row) => isText(row.first))) {
    return badValue("PARSE_ERROR", `Line ${text.line}, cell 1,`, text.first, "a finite number");
  }
  const columns = rows[0].width - Number(text !== undefined);
  const hint = columns === 3 ? " For a list of i, j, value, set the option `format` to coo." : "";
  return new QuboError(
    "PARSE_ERROR",
    `The table ends at line ${rows.at(-1)?.line} with ${rows.length} rows of ${columns} numbers; ` +
      `expected as many rows as columns.${hint}`,
  );
}

export function isText(cell: string): boolean {
  return cell !== "" && !isNumber(cell);
}

export function firstCells(rows: readonly Row[]): string[] {
  return rows.map((row) => row.first);
}

/** Whether the cells count up from 0 or 1. */
export function counts(cells: readonly string[]): boolean {
  return [0, 1].some((start) => cells.every((cell, k) => cell === String(start + k)));
}

function sameCells(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.toSorted().join("\n") === b.toSorted().join("\n");
}
