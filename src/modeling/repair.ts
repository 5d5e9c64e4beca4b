import { forEachNeighbour, rowProduct, weightBetween } from "../model/couplings";
import type { Steps } from "../model/steps";
import { evaluate, negated, type Terms, totalMagnitude } from "../model/terms";
import type { CompiledModel } from "./compiled-model";
import { formValue } from "./linear-form";
import { excessOf, type Row } from "./rows";

/** Relief and gains below this share of their scale may be rounding, and could cycle for ever. */
const NOISE = 1e-13;
const MOST_SWEEPS = 20;
const MOVES_PER_SLICE = 20_000;

/** The variables' bits, without slack, and how they stand. */
export interface Draft {
  readonly bits: Uint8Array;
  /** The steps by which the rows are broken, in all. */
  readonly breach: number;
  /** The objective, as something to minimise. */
  readonly cost: number;
}

interface Move {
  readonly flips: readonly number[];
  readonly relief: number;
  readonly cost: number;
}

/**
 * A descent on the constraints themselves, by single flips and by swaps within a row. It mends the
 * near misses of light penalties, and takes the last steps that penalties and slack bits hide.
 */
export class Repair {
  readonly #terms: Terms;
  readonly #rows: Row[];
  /** For each bit, the rows that it is in. */
  readonly #memberships: { row: number; step: number }[][];
  readonly #leastGain: number;
  #bits: Uint8Array = new Uint8Array(0);
  #fields: Float64Array = new Float64Array(0);
  #levels: number[] = [];
  #movesTried: number = 0;

  constructor({ objective, penalties, definition }: CompiledModel) {
    this.#terms = definition.sense === "max" ? negated(objective) : objective;
    this.#rows = penalties.map(({ row }) => row);
    this.#leastGain = NOISE * totalMagnitude({ ...objective, offset: 0 });
    this.#memberships = Array.from({ length: objective.size }, () => []);
    for (const [row, { form }] of this.#rows.entries()) {
      for (const [k, i] of form.indices.entries()) {
        this.#memberships[i].push({ row, step: form.weights[k] });
      }
    }
  }

  assess(solution: Uint8Array): Draft {
    const bits = solution.slice(0, this.#terms.size);
    const breach = this.#rows.reduce(
      (sum, row) => sum + Math.abs(excessOf(row, formValue(row.form, bits))),
      0,
    );
    return { bits, breach, cost: evaluate(this.#terms, bits) };
  }

  /** Lowers the breach first and the cost second, until no move does or it is told to wind up. */
  *improve(draft: Draft): Steps<Draft> {
    const { linear, couplings } = this.#terms;
    const bits = draft.bits.slice();
    this.#bits = bits;
    this.#fields = linear.map((weight, i) => weight + rowProduct(couplings, i, bits));
    this.#levels = this.#rows.map(({ form }) => formValue(form, bits));
    for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) if (!(yield* this.#sweep())) break;
    return this.assess(bits);
  }

  /** Says whether another sweep is worth making. */
  *#sweep(): Steps<boolean> {
    let hasMoved = false;
    for (const [r, row] of this.#rows.entries()) {
      while (excessOf(row, this.#levels[r]) !== 0) {
        let best: Move | undefined;
        for (const i of row.form.indices) {
          best = better(best, this.#bestMove(i, Math.abs(excessOf(row, this.#levels[r]))));
          if (this.#isSliceOver() && (yield)) return false;
        }
        if (!best || best.relief === 0) break;
        for (const i of best.flips) this.#flip(i);
        hasMoved = true;
      }
    }
    for (let i = 0; i < this.#bits.length; i++) {
      const move = this.#bestMove(i, 0);
      for (const j of move?.flips ?? []) this.#flip(j);
      hasMoved ||= move !== undefined;
      if (this.#isSliceOver() && (yield)) return false;
    }
    return hasMoved;
  }

  /** The best helpful move that flips `i`. Far from a bound, a flip that helps needs no partner. */
  #bestMove(i: number, distance: number): Move | undefined {
    const [relief, cost] = [this.#reliefOf(i), this.#costOf(i)];
    let best: Move | undefined = this.#helps(relief, cost)
      ? { flips: [i], relief, cost }
      : undefined;
    const direction = this.#directionOf(i);
    const isFar = this.#memberships[i].some(({ step }) => distance > 2 * Math.abs(step));
    if (isFar) return best;
    this.#moveLevels(i, direction);
    for (const { row, step } of this.#memberships[i]) {
      const { indices, weights } = this.#rows[row].form;
      this.#movesTried += indices.length;
      for (let k = 0; k < indices.length; k++) {
        const j = indices[k];
        const together = direction * this.#directionOf(j);
        if (j === i || together * step * weights[k] >= 0) continue;
        const pairRelief = relief + this.#reliefOf(j);
        if (pairRelief < 0) continue;
        const coupling = together * weightBetween(this.#terms.couplings, i, j);
        const pairCost = cost + this.#costOf(j) + coupling;
        if (!this.#helps(pairRelief, pairCost)) continue;
        best = better(best, { flips: [i, j], relief: pairRelief, cost: pairCost });
      }
    }
    this.#moveLevels(i, -direction);
    return best;
  }

  #helps(relief: number, cost: number): boolean {
    return relief > 0 || (relief === 0 && cost < -this.#leastGain);
  }

  #isSliceOver(): boolean {
    if (++this.#movesTried < MOVES_PER_SLICE) return false;
    this.#movesTried = 0;
    return true;
  }

  #directionOf(i: number): number {
    return 1 - 2 * this.#bits[i];
  }

  #costOf(i: number): number {
    return this.#directionOf(i) * this.#fields[i];
  }

  #reliefOf(i: number): number {
    let relief = 0;
    for (const { row, step } of this.#memberships[i]) {
      const level = this.#levels[row];
      relief += Math.abs(excessOf(this.#rows[row], level));
      relief -= Math.abs(excessOf(this.#rows[row], level + this.#directionOf(i) * step));
    }
    return relief;
  }

  #moveLevels(i: number, direction: number): void {
    for (const { row, step } of this.#memberships[i]) this.#levels[row] += direction * step;
  }

  #flip(i: number): void {
    const direction = this.#directionOf(i);
    this.#moveLevels(i, direction);
    forEachNeighbour(this.#terms.couplings, i, (j, weight) => {
      this.#fields[j] += direction * weight;
    });
    this.#bits[i] ^= 1;
  }
}

/** Relief comes first, at the lowest price per step. */
function better(a: Move | undefined, b: Move | undefined): Move | undefined {
  if (!a || !b) return a ?? b;
  if (a.relief > 0 !== b.relief > 0) return a.relief > 0 ? a : b;
  return b.cost / (b.relief || 1) < a.cost / (a.relief || 1) ? b : a;
}
