import { forEachNeighbour } from "../problem/couplings";
import { checkEnergyRange } from "../problem/entries";
import { QuboMatrix } from "../problem/qubo-matrix";
import { type Terms, totalMagnitude } from "../problem/terms";
import { TermsBuilder } from "../problem/terms-builder";
import { checkSize } from "../support/checks";
import { badValue, describe } from "../support/errors";
import { LIMITS } from "../support/limits";
import type { Definition } from "./definition";
import { Encoding } from "./encoding";
import { type Score, scoreOf } from "./evaluation";
import { addExpression, substitute } from "./linear-form";
import { type Penalty, penaltyFor } from "./penalties";
import { type Row, toRow } from "./rows";

/** Leaves some of a double's 53 bits for the differences between coefficients. */
const WIDEST_RANGE = 2 ** 46;

/** How hard one penalty presses, and how far it is aimed past its bound. */
export interface Pressure {
  readonly weight: number;
  readonly shift: number;
}

/** A model in bits: an objective, and penalties whose weights are still open. */
export class CompiledModel {
  readonly definition: Definition;
  /** In the model's own sense, over the variables' bits. */
  readonly objective: Terms;
  readonly penalties: (Penalty & { readonly handSet?: number })[] = [];
  /** A name for each bit: the variables' bits, then the slack bits. */
  readonly labels: string[];
  readonly #encoding: Encoding;
  readonly #fits: Set<Row["fit"]> = new Set(["exact"]);

  /** `penalty` is the weight of the constraints that have none of their own. */
  constructor(definition: Definition, penalty?: number) {
    this.definition = definition;
    this.#encoding = new Encoding(definition);
    const { atoms, choices, labels, size } = this.#encoding;
    checkSize("The number of bits", size);
    this.labels = [...labels];
    const builder = new TermsBuilder(size);
    addExpression(builder, definition.objective, atoms);
    this.objective = builder.build();
    checkEnergyRange(this.objective);
    for (const choice of choices) this.#penalise("oneOf", toRow(choice, 1, 1), penalty);
    for (const { name, form, low, high, penalty: own } of definition.constraints) {
      this.#penalise(name, toRow(substitute(form, atoms), low, high), own ?? penalty);
    }
    checkSize("The number of bits", this.size);
  }

  get size(): number {
    return this.labels.length;
  }

  /** Whether the penalties are 0 just where the constraints hold. */
  get isExact(): boolean {
    return this.#fits.size === 1;
  }

  /** Whether some constraint cannot hold, whatever the others ask. */
  get isImpossible(): boolean {
    return this.#fits.has("impossible");
  }

  /** Whether the penalties in `matrix` are exact, and leave a double room for the objective. */
  isFaithful(matrix: QuboMatrix): boolean {
    let finest = this.safeWeight;
    for (const [, , weight] of QuboMatrix.fromTerms(this.objective).entries()) {
      finest = Math.min(finest, Math.abs(weight));
    }
    return this.isExact && totalMagnitude(matrix.terms) <= WIDEST_RANGE * finest;
  }

  /** A weight at which no gain in the objective pays for breaking a constraint. */
  get safeWeight(): number {
    const range = totalMagnitude({ ...this.objective, offset: 0 });
    return range === 0 ? 1 : 2 ** (Math.floor(Math.log2(range)) + 1);
  }

  /** The objective, worsened by each penalty. */
  matrix(pressures: readonly Pressure[]): QuboMatrix {
    const { objective, penalties } = this;
    if (penalties.length === 0) return QuboMatrix.fromTerms(objective);
    const builder = new TermsBuilder(this.size);
    builder.offset = objective.offset;
    builder.linear.set(objective.linear);
    for (let i = 0; i < objective.size; i++) {
      forEachNeighbour(objective.couplings, i, (j, weight) => {
        if (i < j) builder.add(i, j, weight);
      });
    }
    const sign = this.definition.sense === "max" ? -1 : 1;
    for (const [k, { weight, shift }] of pressures.entries()) {
      penalties[k].addTo(builder, sign * weight, shift);
    }
    return QuboMatrix.fromTerms(builder.build());
  }

  score(bits: Uint8Array): Score {
    return scoreOf(this.definition, this.#encoding.decode(bits));
  }

  bitsOf(atoms: Float64Array, pressures: readonly Pressure[] = []): Uint8Array {
    const bits = new Uint8Array(this.size);
    this.#encoding.encode(atoms, bits);
    for (const [k, penalty] of this.penalties.entries()) {
      penalty.fillSlack?.(bits, pressures[k]?.shift ?? 0);
    }
    return bits;
  }

  #penalise(name: string, row: Row, handSet: number | undefined): void {
    this.#fits.add(row.fit);
    const penalty = penaltyFor(row, this.size);
    if (!penalty) return;
    const bits = row.form.indices.length + penalty.slackBits;
    if (penalty.isSquare && bits > LIMITS.denseVariables) {
      const expected = `at most ${LIMITS.denseVariables}, as its penalty couples every pair`;
      throw badValue("LIMIT_EXCEEDED", `The number of bits in ${describe(name)}`, bits, expected);
    }
    this.penalties.push({ ...penalty, handSet });
    for (let k = 0; k < penalty.slackBits; k++) this.labels.push(`${name}#slack${k}`);
  }
}
