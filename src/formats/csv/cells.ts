import Papa from "papaparse";
import type { Label } from "../problem";
import { isNumber } from "../text/numbers";

/** A space stands for any run of white space. */
export type Delimiter = "\t" | ";" | "|" | "," | " ";

/** Excel's way of naming the delimiter on the first line. */
export const SEPARATOR_LINE = /^"?sep=([\t;|,])"?\s*$/i;

/** The delimiter that most of a table's first lines have. Titles and labels may hold others. */
export function findDelimiter(sample: readonly string[]): Delimiter {
  const named = SEPARATOR_LINE.exec(sample[0] ?? "");
  if (named) return named[1] as Delimiter;
  const lines = sample
    .filter((line) => !/^\s*#/.test(line))
    .map((line) => line.replace(/"[^"]*"/g, "x"));
  const inMostLines = (mark: string): boolean =>
    2 * lines.filter((line) => (mark === "\t" ? line.trim() : line).includes(mark)).length >=
    lines.length;
  const last = lines.at(-1) ?? "";
  if (inMostLines(";")) return ";";
  if (inMostLines("|")) return "|";
  const tabbed = last.split("\t");
  if (tabbed.length > 1 && tabbed.slice(1).every((cell) => !/\S\s+\S|,\s*$/.test(cell))) {
    if (!/,\s*$|\d\s+[+-]?\d/.test(tabbed[0]) || isNumber(tabbed[0].trim())) return "\t";
  }
  return inMostLines(",") ? "," : " ";
}

export function splitCells(text: string, delimiter: Delimiter): string[] {
  const row = delimiter === " " ? text.trim().replace(/\s+/g, " ") : text;
  const cells = row.includes('"')
    ? Papa.parse<string[]>(row, { delimiter, newline: "\n" }).data.flat()
    : row.split(delimiter);
  return cells.map((cell) => cell.trim());
}

/** A cell, or a count of neighbouring cells that are 0. */
export type CellOrZeros = string | number;

/** Like `splitCells`, but counts the long runs of zeros that make up most of a sparse matrix. */
export function splitSparseCells(text: string, delimiter: Delimiter): CellOrZeros[] {
  if (delimiter !== ",") return splitCells(text, delimiter);
  const zeros = /(?:,0){16}(?:,0)*(?=,|$)/g;
  zeros.lastIndex = text.includes('"') ? text.lastIndexOf('"') : 0;
  const parts: CellOrZeros[] = [];
  for (let from = 0; ; from = zeros.lastIndex) {
    const run = zeros.exec(text);
    const cells = splitCells(text.slice(from, run?.index), delimiter);
    // The text after a run starts with a comma, which ends no cell of its own.
    for (let k = Number(from > 0); k < cells.length; k++) parts.push(cells[k]);
    if (!run) return parts;
    parts.push(run[0].length / 2);
  }
}

/**
 * A label as a cell that a spreadsheet keeps as text: an apostrophe goes before anything that
 * could be taken for a formula, a number, a date or a truth value.
 */
export function labelToCell(label: Label): string {
  if (typeof label === "number") return String(label);
  const text = typeof label === "string" ? label : JSON.stringify(label);
  const isWord = /^\p{L}/u.test(text) && !MISREAD_WORD.test(text);
  // A closing apostrophe shields white space from being trimmed, and is itself shielded.
  const closed = /[\s']$/.test(text) ? `${text}'` : text;
  return Papa.unparse([[isWord ? closed : `'${closed}`]], { quotes: /[;|\t]/.test(text) });
}

const MISREAD_WORD =
  /^(?:true|false|nan|inf|infinity|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\W*\d.*)$/i;

export function cellToLabel(cell: string): Label {
  if (String(Number(cell)) === cell && Number.isFinite(Number(cell))) return Number(cell);
  return cell.replace(/^'/, "").replace(/(?<=[\s'])'$/, "");
}
