import { badValue } from "../../support/errors";
import { LIMITS } from "../../support/limits";
import { FILE_LIMITS } from "../limits";
import type { Format } from "../problem";
import { type Allowance, READING_STEPS } from "./allowance";
import { LEGACY_ENCODING } from "./encoding";
import { scanNumbers, splitFields } from "./fields";
import type { Line } from "./lines";
import { NOTE } from "./notes";
import { isNumber, NumberReader } from "./numbers";
import { TITLE_SKIPPED, Warnings } from "./warnings";

/** Options for {@link readProblem}. */
export interface ReadOptions {
  /** The file's format. Default: told from the content, where content can tell. */
  format?: Format;
  /** The file's name, whose extension decides if the content reads two ways. Default: a `File`'s own. */
  fileName?: string;
  /** Overrides the sense of the file or its format. */
  sense?: "min" | "max";
  /** Which problem of an OR-Library file to read, from 1. Needed when it has several. */
  instance?: number;
  /** The variables of a COO file with no `# vartype` line. Default `"binary"`, with a warning. */
  vartype?: "binary" | "spin";
}

const [HASH, PERCENT, LOWER_C] = Array.from("#%c", (c) => c.charCodeAt(0));

/** The state of reading one file, and the habits that all text formats share. */
export class ReadContext {
  readonly options: ReadOptions;
  readonly allowance: Allowance;
  readonly warnings: Warnings = new Warnings();
  readonly numbers: NumberReader = new NumberReader();
  offset: number = 0;
  sense: "min" | "max" | undefined;

  constructor(options: ReadOptions, allowance: Allowance) {
    this.options = options;
    this.allowance = allowance;
  }

  /** A line's text, which may hold names. */
  textOf(line: Line): string {
    return line.text(() => this.warnings.add(LEGACY_ENCODING, line.number));
  }

  /** Whether the line starts with `#`, `%` or `c`. */
  skipsComment(line: Line): boolean {
    const { lead } = line;
    if (lead !== HASH && lead !== PERCENT && (lead | 32) !== LOWER_C) return false;
    this.takeNote(line);
    return true;
  }

  /** Takes in a comment that one of our own writers left. */
  takeNote(line: Line): void {
    const [, subject, value] = NOTE.exec(line.text().toLowerCase()) ?? [];
    if (subject === "sense") {
      if (value !== "min" && value !== "max") throw line.unexpected("min or max as the sense");
      this.sense = value;
    } else if (subject === "offset") {
      this.offset = this.numbers.parse(value, line.number);
      if (!Number.isFinite(this.offset)) throw line.unexpected("a finite number as the offset");
    }
  }

  /** Skips a line before the data, unless it may be data itself. */
  skipTitle(line: Line, expected: string): void {
    const fields = this.#fieldsOf(line.text());
    const numbers = fields.filter(isNumber).length;
    if (2 * numbers > fields.length || isNumber(fields[0] ?? "")) throw line.unexpected(expected);
    this.warnings.add(TITLE_SKIPPED, line.number);
  }

  /** Fills `values` with the line's finite numbers, or throws. */
  readNumbers(line: Line, values: Float64Array, expected: string): void {
    if (scanNumbers(line, values)) return;
    const text = line.text();
    if (text.includes(";")) this.numbers.usualMark = ",";
    const fields = this.#fieldsOf(text);
    for (let k = 0; k < values.length; k++) {
      values[k] = this.numbers.parse(fields[k] ?? "", line.number);
      if (!Number.isFinite(values[k])) throw line.unexpected(expected);
    }
    if (fields.length === values.length) return;
    if (/^[^\p{L}]*\d/u.test(fields[values.length])) throw line.unexpected(expected);
    this.warnings.add("Text after the numbers was skipped.", line.number);
  }

  #fieldsOf(text: string): string[] {
    this.allowance.spendOnReading(READING_STEPS.splitLine + text.length * READING_STEPS.splitByte);
    return splitFields(text);
  }
}

/** Refuses a declared size before anything is allocated for it. */
export function checkDeclared(where: string, variables: number, terms: number): void {
  if (variables > LIMITS.variables) {
    const expected = `at most ${LIMITS.variables}`;
    throw badValue("LIMIT_EXCEEDED", `${where}: the number of variables`, variables, expected);
  }
  const most =
    variables > LIMITS.denseVariables ? LIMITS.sparseEntries + variables : FILE_LIMITS.terms;
  if (terms > most) {
    const expected = `at most ${most} with ${variables} variables`;
    throw badValue("LIMIT_EXCEEDED", `${where}: the number of terms`, terms, expected);
  }
}

export function checkDenseSize(where: string, variables: number): void {
  if (variables <= LIMITS.denseVariables) return;
  const expected = `at most ${LIMITS.denseVariables} in a full matrix`;
  throw badValue("LIMIT_EXCEEDED", `${where}: the number of variables`, variables, expected);
}
