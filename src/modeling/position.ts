import { forEachNeighbour, rowProduct } from "../problem/couplings";
import { evaluate, negated, type Terms, totalMagnitude } from "../problem/terms";
import type { CompiledModel } from "./compiled-model";
import { formValue } from "./linear-form";
import { excessOf, type Row } from "./rows";

/** Gains below this share of the objective's range may be rounding, and could cycle for ever. */
const NOISE = 1e-13;

/** The variables' bits, without slack, and how they stand. */
export interface Draft {
  readonly bits: Uint8Array;
  /** The steps by which the rows are broken, in all. */
  readonly breach: number;
  /** The objective, as something to minimise. */
  readonly cost: number;
}

/** Bits that can be flipped one by one, with the objective and each row kept up to date. */
export class Position {
  /** The objective, as something to minimise. */
  readonly terms: Terms;
  readonly rows: readonly Row[];
  /** For each bit, the rows that it is in. */
  readonly memberships: readonly { readonly row: number; readonly step: number }[][];
  readonly leastGain: number;
  readonly bits: Uint8Array;
  /** The value of each row's form. */
  readonly levels: Float64Array;
  readonly #fields: Float64Array;

  constructor({ objective, penalties, definition }: CompiledModel) {
    this.terms = definition.sense === "max" ? negated(objective) : objective;
    this.rows = penalties.map(({ row }) => row);
    this.leastGain = NOISE * totalMagnitude({ ...objective, offset: 0 });
    this.bits = new Uint8Array(objective.size);
    this.levels = new Float64Array(penalties.length);
    this.#fields = new Float64Array(objective.size);
    this.memberships = Array.from({ length: objective.size }, () => []);
    for (const [row, { form }] of this.rows.entries()) {
      for (const [k, i] of form.indices.entries()) {
        this.memberships[i].push({ row, step: form.weights[k] });
      }
    }
  }

  /** Works from scratch, and does not move. */
  assess(solution: Uint8Array): Draft {
    const bits = solution.slice(0, this.terms.size);
    const breach = this.rows.reduce(
      (sum, row) => sum + Math.abs(excessOf(row, formValue(row.form, bits))),
      0,
    );
    return { bits, breach, cost: evaluate(this.terms, bits) };
  }

  moveTo({ bits }: Draft): void {
    const { linear, couplings } = this.terms;
    this.bits.set(bits);
    this.#fields.set(linear.map((weight, i) => weight + rowProduct(couplings, i, bits)));
    this.levels.set(this.rows.map(({ form }) => formValue(form, bits)));
  }

  /** How far a row is broken, or would be if it moved by `change`. */
  breachOf(row: number, change: number = 0): number {
    return Math.abs(excessOf(this.rows[row], this.levels[row] + change));
  }

  /** +1 if a flip would set the bit, and −1 if it would clear it. */
  directionOf(i: number): number {
    return 1 - 2 * this.bits[i];
  }

  costOf(i: number): number {
    return this.directionOf(i) * this.#fields[i];
  }

  /** How much less the rows would be broken after a flip, each at its price or at 1. */
  reliefOf(i: number, prices?: Float64Array): number {
    const direction = this.directionOf(i);
    let relief = 0;
    for (const { row, step } of this.memberships[i]) {
      const gain = this.breachOf(row) - this.breachOf(row, direction * step);
      relief += prices ? prices[row] * gain : gain;
    }
    return relief;
  }

  moveLevels(i: number, direction: number): void {
    for (const { row, step } of this.memberships[i]) this.levels[row] += direction * step;
  }

  flip(i: number): void {
    const direction = this.directionOf(i);
    this.moveLevels(i, direction);
    forEachNeighbour(this.terms.couplings, i, (j, weight) => {
      this.#fields[j] += direction * weight;
    });
    this.bits[i] ^= 1;
  }
}
