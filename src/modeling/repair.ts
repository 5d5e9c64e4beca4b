import { weightBetween } from "../problem/couplings";
import type { Steps } from "../support/steps";
import type { Draft, Position } from "./position";

const MOST_SWEEPS = 20;
const MOVES_PER_SLICE = 20_000;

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
  readonly #position: Position;
  #movesTried: number = 0;

  constructor(position: Position) {
    this.#position = position;
  }

  /** Lowers the breach first and the cost second, until no move does or it is told to wind up. */
  *improve(draft: Draft): Steps<Draft> {
    const position = this.#position;
    position.moveTo(draft);
    for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) if (!(yield* this.#sweep())) break;
    return position.assess(position.bits);
  }

  /** Says whether another sweep is worth making. */
  *#sweep(): Steps<boolean> {
    const position = this.#position;
    let hasMoved = false;
    for (const [row, { form }] of position.rows.entries()) {
      while (position.breachOf(row) > 0) {
        let best: Move | undefined;
        for (const i of form.indices) {
          best = better(best, this.#bestMove(i, position.breachOf(row)));
          if (this.#isSliceOver() && (yield)) return false;
        }
        if (!best || best.relief === 0) break;
        for (const i of best.flips) position.flip(i);
        hasMoved = true;
      }
    }
    for (let i = 0; i < position.bits.length; i++) {
      const move = this.#bestMove(i, 0);
      for (const j of move?.flips ?? []) position.flip(j);
      hasMoved ||= move !== undefined;
      if (this.#isSliceOver() && (yield)) return false;
    }
    return hasMoved;
  }

  /** The best helpful move that flips `i`. Far from a bound, a flip that helps needs no partner. */
  #bestMove(i: number, distance: number): Move | undefined {
    const position = this.#position;
    const [relief, cost] = [position.reliefOf(i), position.costOf(i)];
    let best: Move | undefined = this.#helps(relief, cost)
      ? { flips: [i], relief, cost }
      : undefined;
    if (position.memberships[i].some(({ step }) => distance > 2 * Math.abs(step))) return best;
    const direction = position.directionOf(i);
    position.moveLevels(i, direction);
    for (const { row, step } of position.memberships[i]) {
      const { indices, weights } = position.rows[row].form;
      this.#movesTried += indices.length;
      for (let k = 0; k < indices.length; k++) {
        const j = indices[k];
        const together = direction * position.directionOf(j);
        if (j === i || together * step * weights[k] >= 0) continue;
        const pairRelief = relief + position.reliefOf(j);
        if (pairRelief < 0) continue;
        const coupling = together * weightBetween(position.terms.couplings, i, j);
        const pairCost = cost + position.costOf(j) + coupling;
        if (!this.#helps(pairRelief, pairCost)) continue;
        best = better(best, { flips: [i, j], relief: pairRelief, cost: pairCost });
      }
    }
    position.moveLevels(i, -direction);
    return best;
  }

  #helps(relief: number, cost: number): boolean {
    return relief > 0 || (relief === 0 && cost < -this.#position.leastGain);
  }

  #isSliceOver(): boolean {
    if (++this.#movesTried < MOVES_PER_SLICE) return false;
    this.#movesTried = 0;
    return true;
  }
}

/** Relief comes first, at the lowest price per step. */
function better(a: Move | undefined, b: Move | undefined): Move | undefined {
  if (!a || !b) return a ?? b;
  if (a.relief > 0 !== b.relief > 0) return a.relief > 0 ? a : b;
  return b.cost / (b.relief || 1) < a.cost / (a.relief || 1) ? b : a;
}
