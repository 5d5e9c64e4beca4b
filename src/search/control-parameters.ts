import { largestMagnitude } from "../problem/narrowing";
import { checkMatrix, type QuboMatrix } from "../problem/qubo-matrix";
import {
  check,
  checkOptions,
  integerRule,
  numberRule,
  type Rule,
  toBits,
  toScores,
} from "../support/checks";
import { badValue } from "../support/errors";
import { ranked } from "./ranking";

/** The weights in A = w₁·η + w₂·γ − w₃·Δ. */
export interface ControlWeights {
  /** The paper's w₁. Default 1. */
  influenceWeight?: number;
  /** The paper's w₂. Default 1. */
  disagreementWeight?: number;
  /** The paper's w₃. Default 0.5. */
  stabilityWeight?: number;
}

export const CONTROL_RULES: Record<keyof ControlWeights, Rule> = {
  influenceWeight: numberRule(-1e6, 1e6),
  disagreementWeight: numberRule(-1e6, 1e6),
  stabilityWeight: numberRule(-1e6, 1e6),
};

/**
 * The paper's three measures of how much a variable deserves the Ising machine's attention,
 * each from 0 to 1, and their weighted sum A.
 *
 * @example
 * ```ts
 * const control = new ControlParameters(q);
 * const scores = control.aggregate(control.disagreement(solutions), control.stability(flipCounts));
 * const variables = control.select(scores, 50);
 * ```
 */
export class ControlParameters {
  /** η: the sum of magnitudes in each column of the symmetric Q, over the largest such sum. */
  readonly influence: Float64Array;
  readonly #weights: Required<ControlWeights>;

  constructor(matrix: QuboMatrix, weights: ControlWeights = {}) {
    checkMatrix("matrix", matrix);
    checkOptions("weights", weights, CONTROL_RULES);
    const { influenceWeight = 1, disagreementWeight = 1, stabilityWeight = 0.5 } = weights;
    this.#weights = { influenceWeight, disagreementWeight, stabilityWeight };
    const { linear, couplings } = matrix.terms;
    const half = Math.abs(couplings.scale) / 2;
    const sums = couplings.rowMagnitudes.slice();
    for (let i = 0; i < sums.length; i++) sums[i] = Math.abs(linear[i]) + half * sums[i];
    const largest = largestMagnitude(sums) || 1;
    for (let i = 0; i < sums.length; i++) sums[i] /= largest;
    this.influence = sums;
  }

  /** Δ: 1 for a variable that a tabu search never flipped, 0 for the one it flipped most. */
  stability(flipCounts: ArrayLike<number>): Float64Array {
    const counts = toScores("flipCounts", flipCounts, this.influence.length);
    const most = largestMagnitude(counts) || 1;
    for (let i = 0; i < counts.length; i++) counts[i] = 1 - counts[i] / most;
    return counts;
  }

  /** γ: 0 for a variable on which all solutions agree, 1 where they split evenly. */
  disagreement(solutions: readonly ArrayLike<number>[]): Float64Array {
    if (!Array.isArray(solutions) || solutions.length === 0) {
      throw badValue("INVALID_INPUT", "solutions", solutions, "an array of one or more solutions");
    }
    const size = this.influence.length;
    const ones = new Float64Array(size);
    solutions.forEach((solution, p) => {
      const bits = toBits(`solutions[${p}]`, solution, size);
      for (let i = 0; i < size; i++) ones[i] += bits[i];
    });
    const half = solutions.length / 2;
    for (let i = 0; i < size; i++) ones[i] = 1 - Math.abs(ones[i] - half) / half;
    return ones;
  }

  /** A, for the one solution whose `stability` is given. */
  aggregate(disagreement: ArrayLike<number>, stability: ArrayLike<number>): Float64Array {
    const { influence } = this;
    const { influenceWeight, disagreementWeight, stabilityWeight } = this.#weights;
    const scores = toScores("disagreement", disagreement, influence.length);
    const stable = toScores("stability", stability, influence.length);
    for (let i = 0; i < scores.length; i++) {
      scores[i] =
        influenceWeight * influence[i] +
        disagreementWeight * scores[i] -
        stabilityWeight * stable[i];
    }
    return scores;
  }

  /** The `count` variables with the highest scores, highest first. */
  select(scores: ArrayLike<number>, count: number): Uint32Array {
    check("count", count, integerRule(0));
    return ranked(toScores("scores", scores, this.influence.length), count);
  }
}
