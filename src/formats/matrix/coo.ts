import { TermsBuilder } from "../../problem/terms-builder";
import { unlessNumbered } from "../labels";
import type { LabelledMatrix } from "../problem";
import { splitFields } from "../text/fields";
import { endsEarly, type Line, type LineReader } from "../text/lines";
import { noteLines } from "../text/notes";
import { isNumber, plainDecimal } from "../text/numbers";
import { checkDeclared, type ReadContext } from "../text/read-context";
import { type Matrix, matrixOf, pairsOf, vartypeOf } from "./matrices";

export const VARTYPE_LINE = /^\s*#.*?vartype\s*[:=]\s*([\w.]*)/i;
const TRIPLE = "two labels (whole numbers from 0) and a finite bias";
const BLOCK_TERMS = 1 << 14;

/** Holds the terms until the last line, as only then are the variables known. */
export class CooReader implements LineReader<LabelledMatrix> {
  readonly #context: ReadContext;
  readonly #values: Float64Array = new Float64Array(3);
  /** Each label's place in the order of first appearance. */
  readonly #arrivals: Map<number, number> = new Map();
  readonly #blocks: { ends: Uint32Array; biases: Float64Array }[] = [];
  #count: number = 0;
  #vartype: string | undefined;

  constructor(context: ReadContext) {
    this.#context = context;
    this.#vartype = context.options.vartype;
  }

  read(line: Line): void {
    if (this.#context.skipsComment(line)) this.#noteVartype(line);
    else if (this.#count > 0 || isNumber(splitFields(line.text())[0] ?? "")) this.#addTerm(line);
    else if (!/^\s*p\s+qubo\s/i.test(line.text())) this.#context.skipTitle(line, TRIPLE);
    else this.#context.warnings.add("A qbsolv header was skipped.", line.number);
  }

  finish(lastLine: number): LabelledMatrix {
    if (this.#vartype === undefined) {
      if (this.#count === 0) throw endsEarly(lastLine, TRIPLE);
      this.#context.warnings.add(
        'The file has no "# vartype" line, so its variables were taken to be 0 or 1. ' +
          "For spins, set the option `vartype` to spin.",
      );
    }
    const labels = Array.from(Float64Array.from(this.#arrivals.keys()).sort());
    const places = new Uint32Array(labels.length);
    labels.forEach((label, place) => {
      places[this.#arrivals.get(label) as number] = place;
    });
    const builder = new TermsBuilder(labels.length);
    builder.offset = this.#context.offset;
    // The unused end of the last block holds zero biases, which add nothing.
    for (const { ends, biases } of this.#blocks.splice(0)) {
      for (let k = 0; k < BLOCK_TERMS; k++) {
        builder.add(places[ends[2 * k]], places[ends[2 * k + 1]], biases[k]);
      }
    }
    const matrix = matrixOf(builder.build(), this.#vartype === "spin");
    return { matrix, labels: unlessNumbered(labels) };
  }

  #noteVartype(line: Line): void {
    const stated = VARTYPE_LINE.exec(line.text())?.[1].toLowerCase();
    if (stated === undefined) return;
    if (stated !== "binary" && stated !== "spin") throw line.unexpected("BINARY or SPIN");
    this.#vartype ??= stated;
    if (stated !== this.#vartype) throw line.unexpected(`${this.#vartype}, as already given`);
  }

  #addTerm(line: Line): void {
    const values = this.#values;
    this.#context.readNumbers(line, values, TRIPLE);
    const k = this.#count++ % BLOCK_TERMS;
    if (k === 0) {
      checkDeclared(`Line ${line.number}`, this.#arrivals.size, this.#count);
      const ends = new Uint32Array(2 * BLOCK_TERMS);
      this.#blocks.push({ ends, biases: new Float64Array(BLOCK_TERMS) });
    }
    const { ends, biases } = this.#blocks[this.#blocks.length - 1];
    ends[2 * k] = this.#arrival(line, values[0]);
    ends[2 * k + 1] = this.#arrival(line, values[1]);
    biases[k] = values[2];
  }

  #arrival(line: Line, label: number): number {
    const known = this.#arrivals.get(label);
    if (known !== undefined) return known;
    if (!Number.isSafeInteger(label) || label < 0) throw line.unexpected(TRIPLE);
    const arrival = this.#arrivals.size;
    checkDeclared(`Line ${line.number}`, arrival + 1, 0);
    this.#arrivals.set(label, arrival);
    return arrival;
  }
}

/** Writes no exponents, because dimod silently drops a line that has one. */
export function* writeCoo(
  matrix: Matrix,
  sense: "min" | "max",
  labels: readonly number[],
): Generator<string> {
  const { terms } = matrix;
  yield `# vartype=${vartypeOf(matrix)}\n`;
  yield noteLines("#", { offset: terms.offset, sense });
  for (const [i, label] of labels.entries()) {
    yield `${label} ${label} ${plainDecimal(terms.linear[i])}\n`;
  }
  for (const [i, j, bias] of pairsOf(terms)) {
    yield `${labels[i]} ${labels[j]} ${plainDecimal(bias)}\n`;
  }
}
