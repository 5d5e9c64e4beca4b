import type { Model } from "../../modeling/model";
import { type FileTerm, type FileVariable, ModelFile } from "../model/model-file";
import { modelOf } from "../model/to-model";
import { READING_STEPS } from "../text/allowance";
import { endsEarly, type Line, type LineReader } from "../text/lines";
import { checkDeclared, type ReadContext } from "../text/read-context";

export const DIMACS_HEADER: RegExp = /^\s*p\s+(w?cnf)\s+(\d+)\s+(\d+)(?:\s+(\d+))?\s*$/i;

/**
 * Clauses, as the constraints C1, C2 and so on over x1, x2 and so on. In WCNF each starts with its
 * weight, or is hard: by an `h` since 2022, and before that by a weight of the header's top or more.
 */
export class DimacsReader implements LineReader<Model> {
  readonly #context: ReadContext;
  readonly #format: "cnf" | "wcnf";
  readonly #file: ModelFile;
  /** The variables that clauses have used, by number. The others are made only at the end. */
  readonly #used: Map<number, FileVariable> = new Map();
  #size: number = 0;
  #header: { variables: number; clauses: number; top?: bigint } | undefined;
  #clause: { line: number; weight?: number; terms: FileTerm[]; low: number } | undefined;
  #count: number = 0;
  #hasEnded: boolean = false;

  constructor(context: ReadContext, format: "cnf" | "wcnf") {
    this.#context = context;
    this.#format = format;
    this.#file = new ModelFile(context);
  }

  read(line: Line): void {
    const text = line.text().replace("\x1a", "").trim();
    // SATLIB's files end in a line with % and one with 0.
    this.#hasEnded ||= text === "%" && this.#count > 0;
    if (this.#context.skipsComment(line) || (this.#hasEnded && text === "0")) return;
    if (this.#hasEnded) throw line.unexpected("nothing after %");
    const isFirst = !this.#header && !this.#clause && this.#count === 0;
    if (isFirst && /^p\s/i.test(text)) this.#readHeader(line, text);
    else if (isFirst && !/^(?:h\s|[+-]?\d)/i.test(text))
      this.#context.skipTitle(line, `"p ${this.#format}"`);
    else {
      for (const field of text.split(/\s+/)) this.#take(line, field);
      // With no count of the clauses, a lost 0 would join two of them unnoticed.
      if (this.#clause && !this.#header && this.#format === "wcnf")
        throw line.unexpected("a clause that ends in 0 on its own line");
    }
  }

  finish(lastLine: number): Model {
    const declared = this.#header?.clauses ?? this.#count;
    if (this.#clause) throw endsEarly(lastLine, `0 to end the clause of line ${this.#clause.line}`);
    if (!this.#header && this.#count === 0) throw endsEarly(lastLine, "a clause");
    if (this.#count < declared)
      throw endsEarly(lastLine, `the ${declared} clauses that it declares, not ${this.#count}`);
    if (this.#count > declared)
      this.#context.warnings.add(
        `The file declares ${declared} clauses, and all its ${this.#count} were read.`,
      );
    for (let index = 1; index <= this.#size; index++) {
      const variable = this.#used.get(index) ?? this.#newVariable(index, lastLine);
      this.#file.variables.set(variable.name, variable);
    }
    return modelOf(this.#file, this.#context.options.sense);
  }

  #readHeader(line: Line, text: string): void {
    const [, format, variables, clauses, top] = DIMACS_HEADER.exec(text) ?? [];
    if (format?.toLowerCase() !== this.#format || (top && this.#format === "cnf"))
      throw line.unexpected(`"p ${this.#format}" and the numbers of variables and clauses`);
    this.#header = {
      variables: Number(variables),
      clauses: Number(clauses),
      top: top ? BigInt(top) : undefined,
    };
    this.#declareUpTo(Number(variables), line.number);
  }

  #take(line: Line, field: string): void {
    this.#context.allowance.spendOnReading(READING_STEPS.token);
    if (!this.#clause) {
      const isWeighted = this.#format === "wcnf";
      this.#clause = {
        line: line.number,
        terms: [],
        low: 1,
        weight: isWeighted ? this.#weightOf(line, field) : undefined,
      };
      if (isWeighted) return;
    }
    const clause = this.#clause;
    const index = Math.abs(Number(field));
    const most = this.#header?.variables ?? Infinity;
    if (!/^[+-]?\d+$/.test(field) || index > most)
      throw line.unexpected(
        `whole numbers${this.#header ? ` from −${most} to ${most}` : ""}, with 0 to end a clause`,
      );
    if (index === 0) {
      const name = `C${++this.#count}`;
      const { low, weight } = clause;
      // A grown array keeps spare room, which millions of short clauses would feel.
      const terms = clause.terms.slice();
      // A soft clause that costs nothing says nothing.
      if (weight !== 0)
        this.#file.addConstraint({ name, line: clause.line, terms, low, high: Infinity, weight });
      this.#clause = undefined;
      return;
    }
    this.#declareUpTo(index, line.number);
    const isNegated = field.startsWith("-");
    const first = this.#used.get(index) ?? this.#newVariable(index, line.number);
    this.#used.set(index, first);
    this.#file.addTerm(clause.terms, { weight: isNegated ? -1 : 1, first }, line.number);
    clause.low -= Number(isNegated);
  }

  /** Nothing for a hard clause. */
  #weightOf(line: Line, field: string): number | undefined {
    if (/^h$/i.test(field)) return undefined;
    if (!/^\d{1,30}$/.test(field))
      throw line.unexpected("h or a whole weight at the start of a clause");
    if (BigInt(field) >= (this.#header?.top ?? Infinity)) return undefined;
    if (Number.isSafeInteger(Number(field))) return Number(field);
    throw line.unexpected("a weight below 2⁵³, as larger ones would be rounded");
  }

  #declareUpTo(index: number, line: number): void {
    if (index <= this.#size) return;
    checkDeclared(`Line ${line}`, index, 0);
    this.#size = index;
  }

  #newVariable(index: number, line: number): FileVariable {
    const variable = this.#file.newVariable(`x${index}`, line);
    variable.kind = "binary";
    return variable;
  }
}
