import { QuboMatrix } from "../../problem/qubo-matrix";
import { TermsBuilder } from "../../problem/terms-builder";
import { QuboError } from "../../support/errors";
import { splitFields } from "../text/fields";
import { endsEarly, type Line, type LineReader } from "../text/lines";
import { isCount, isNumber } from "../text/numbers";
import { checkDeclared, type ReadContext } from "../text/read-context";
import { PairSet } from "./pair-set";

type OnRepeat = "add" | "replace" | "refuse";

/** What a line `i j w` means in one format. */
export interface Dialect {
  readonly firstIndex: 0 | 1;
  /** For i ≠ j: w·xᵢ·xⱼ, twice that, w when xᵢ and xⱼ differ, or nothing, as its mirror cancels it. */
  readonly pair: "once" | "twice" | "edge" | "cancelled";
  readonly repeatedPair: OnRepeat;
  readonly repeatedDiagonal: OnRepeat;
  /** Lines are `i j`, with w = 1. */
  readonly unweighted?: boolean;
  /** Checks a format's own rule for a line's indices. */
  check?(line: Line, i: number, j: number): void;
}

/** The counted list of `i j w` lines that follows a header, which most formats are. */
export class TripleList implements LineReader<QuboMatrix> {
  readonly #context: ReadContext;
  readonly #dialect: Dialect;
  readonly #builder: TermsBuilder;
  readonly #promise: string;
  readonly #declared: number;
  readonly #values: Float64Array;
  readonly #shape: string;
  readonly #seen: PairSet | undefined;
  readonly #replaced: Map<number, { i: number; j: number; weight: number; line: number }> =
    new Map();
  #count: number = 0;

  constructor(
    context: ReadContext,
    dialect: Dialect,
    header: Line,
    size: number,
    declared: number,
  ) {
    checkDeclared(`Line ${header.number}`, size, declared);
    this.#context = context;
    this.#dialect = dialect;
    this.#builder = new TermsBuilder(size);
    this.#declared = declared;
    this.#promise = `the ${declared} entries that line ${header.number} declares`;
    this.#values = dialect.unweighted ? new Float64Array(2) : new Float64Array(3);
    this.#shape = dialect.unweighted ? "two indices" : "two indices and a finite number";
    const allAdd = dialect.repeatedPair === "add" && dialect.repeatedDiagonal === "add";
    this.#seen = allAdd ? undefined : new PairSet(size, declared);
  }

  get isComplete(): boolean {
    return this.#count === this.#declared;
  }

  read(line: Line): void {
    if (this.isComplete) throw line.unexpected(`nothing after ${this.#promise}`);
    this.#count++;
    const dialect = this.#dialect;
    const values = this.#values;
    this.#context.readNumbers(line, values, this.#shape);
    const i = this.#index(line, values[0]);
    const j = this.#index(line, values[1]);
    const weight = dialect.unweighted ? 1 : values[2];
    dialect.check?.(line, i, j);
    if (dialect.pair === "edge") {
      this.#addEdge(line, i, j, weight);
      return;
    }
    if (dialect.pair === "cancelled" && i !== j) return;
    const term = i !== j && dialect.pair === "twice" ? 2 * weight : weight;
    if (!this.#settlesRepeat(line, i, j, term)) this.#builder.add(i, j, term);
  }

  finish(lastLine: number): QuboMatrix {
    if (!this.isComplete) {
      throw endsEarly(lastLine, `${this.#promise}, but found ${this.#count}`);
    }
    this.#builder.offset = this.#context.offset;
    const matrix = QuboMatrix.fromTerms(this.#builder.build());
    if (this.#replaced.size === 0) return matrix;
    return QuboMatrix.fromEntries(matrix.size, this.#withReplacements(matrix), {
      offset: matrix.offset,
    });
  }

  #index(line: Line, value: number): number {
    const { firstIndex } = this.#dialect;
    const { size } = this.#builder;
    const index = (value - firstIndex) | 0;
    if (index === value - firstIndex && index >= 0 && index < size) return index;
    throw line.unexpected(`indices from ${firstIndex} to ${size - 1 + firstIndex}, not ${value}`);
  }

  #addEdge(line: Line, i: number, j: number, weight: number): void {
    if (i === j) {
      const message = "An edge from a node to itself is never cut. Is this a QUBO, not a graph?";
      this.#context.warnings.add(message, line.number);
      return;
    }
    this.#builder.add(i, i, weight);
    this.#builder.add(j, j, weight);
    this.#builder.add(i, j, -2 * weight);
  }

  /** Whether the entry repeats an earlier one, and is not simply to be added to it. */
  #settlesRepeat(line: Line, i: number, j: number, weight: number): boolean {
    const onRepeat = i === j ? this.#dialect.repeatedDiagonal : this.#dialect.repeatedPair;
    const seen = this.#seen;
    if (onRepeat === "add" || !seen) return false;
    if (onRepeat === "refuse" && (seen.has(i, j) || seen.has(j, i))) {
      throw line.unexpected("each pair of indices only once, in either order");
    }
    if (!seen.has(i, j)) {
      seen.add(i, j);
      return false;
    }
    this.#context.warnings.add("A repeated entry replaced the earlier one.", line.number);
    this.#replaced.set(this.#key(i, j), { i, j, weight, line: line.number });
    return true;
  }

  #key(i: number, j: number): number {
    return Math.min(i, j) * this.#builder.size + Math.max(i, j);
  }

  *#withReplacements(matrix: QuboMatrix): Generator<[number, number, number]> {
    for (const entry of matrix.entries()) {
      if (!this.#replaced.has(this.#key(entry[0], entry[1]))) yield entry;
    }
    for (const { i, j, weight, line } of this.#replaced.values()) {
      if (i !== j && this.#seen?.has(j, i)) {
        throw new QuboError(
          "PARSE_ERROR",
          `Line ${line} repeats a pair that is also given in reverse; expected each order once.`,
        );
      }
      yield [i, j, weight];
    }
  }
}

/** Reads titles and comments, then a header, then whatever `start` makes of that header. */
export function afterHeader<Content>(
  context: ReadContext,
  expected: string,
  start: (fields: string[], line: Line) => LineReader<Content> | undefined,
): LineReader<Content> {
  let body: LineReader<Content> | undefined;
  return {
    read(line: Line): void {
      if (context.skipsComment(line)) return;
      if (body) {
        body.read(line);
        return;
      }
      body = start(splitFields(line.text().toLowerCase()), line);
      if (!body) context.skipTitle(line, expected);
    },
    finish(lastLine: number): Content {
      if (!body) throw endsEarly(lastLine, expected);
      return body.finish(lastLine);
    },
  };
}

/** Whether the fields are two counts. Some Gset files have a stray word after them. */
export function isSizeLine([size, count, ...rest]: readonly string[]): boolean {
  return isCount(size) && isCount(count) && !rest.some(isNumber);
}

export const SIZE_LINE = "the numbers of variables and entries";

/** Reads `n m` and then m entries. */
export function sizedListReader(context: ReadContext, dialect: Dialect): LineReader<QuboMatrix> {
  return afterHeader(context, SIZE_LINE, (fields, line) =>
    isSizeLine(fields)
      ? new TripleList(context, dialect, line, Number(fields[0]), Number(fields[1]))
      : undefined,
  );
}
