import { forEachNeighbour } from "../problem/couplings";
import { checkEnergyRange } from "../problem/entries";
import { QuboMatrix } from "../problem/qubo-matrix";
import { type Terms, totalMagnitude } from "../problem/terms";
import { TermsBuilder } from "../problem/terms-builder";
import { checkSize } from "../support/checks";
import { badValue, describe, QuboError } from "../support/errors";
import { LIMITS } from "../support/limits";
import { eachConstraint } from "./constraints";
import type { Definition } from "./definition";
import { Encoding } from "./encoding";
import { addExpression, substitute } from "./linear-form";
import { type Penalty, penaltyFor } from "./penalties";
import { type Row, toRow } from "./rows";

/** A model in bits: an objective, and a penalty for each constraint. */
export class CompiledModel {
  readonly definition: Definition;
  /** In the model's own sense, over the variables' bits. */
  readonly objective: Terms;
  readonly penalties: (Penalty & { readonly handSet?: number })[] = [];
  /** A name for each bit: the variables' bits, then the slack bits. */
  readonly labels: string[];
  readonly #encoding: Encoding;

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
    for (const { name, form, quadratic, low, high, penalty: own } of eachConstraint(
      definition.constraints,
    )) {
      if (quadratic) {
        throw new QuboError(
          "INVALID_INPUT",
          `The constraint ${describe(name)} is quadratic; expected only linear ones in a QUBO, as its penalty would be of degree four.`,
        );
      }
      this.#penalise(name, toRow(substitute(form, atoms), low, high), own ?? penalty);
    }
    checkSize("The number of bits", this.size);
  }

  get size(): number {
    return this.labels.length;
  }

  /** A weight at which no gain in the objective pays for breaking a constraint. */
  get safeWeight(): number {
    const range = totalMagnitude({ ...this.objective, offset: 0 });
    return range === 0 ? 1 : 2 ** (Math.floor(Math.log2(range)) + 1);
  }

  /** The objective, worsened by each penalty. */
  matrix(): QuboMatrix {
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
    const { safeWeight } = this;
    for (const penalty of penalties) penalty.addTo(builder, sign * (penalty.handSet ?? safeWeight));
    return QuboMatrix.fromTerms(builder.build());
  }

  atomsOf(bits: Uint8Array): Float64Array {
    return this.#encoding.decode(bits);
  }

  bitsOf(atoms: Float64Array): Uint8Array {
    const bits = new Uint8Array(this.size);
    this.#encoding.encode(atoms, bits);
    for (const penalty of this.penalties) penalty.fillSlack?.(bits);
    return bits;
  }

  #penalise(name: string, row: Row, handSet: number | undefined): void {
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
