import { lengthOf } from "../problem/entries";
import {
  check,
  checkOptions,
  integerRule,
  isArrayLike,
  numberRule,
  type Rule,
  toBits,
  toScores,
  toVariables,
} from "../support/checks";
import { drawSeed, Random } from "../support/random";
import { highest } from "./ranking";

/** The constants in the mutation rate rₜ = amplitude · (1 + cos(πt / halfPeriod)) · decayᵗ. */
export interface MutationSchedule {
  /** Half the first epoch's rate, from 0 to 0.5. Default 0.3. */
  mutationAmplitude?: number;
  /** The epochs from a peak of the rate to its next zero. Default 15. */
  mutationHalfPeriod?: number;
  /** The factor by which the rate shrinks each epoch, from 0 to 1. Default 0.99. */
  mutationDecay?: number;
}

/** Options for {@link MutationAnnealer.mutate}. */
export interface MutationOptions {
  /** The paper's t, which sets the rate. Default 0. */
  epoch?: number;
  /** Variables to leave alone: in the paper, those that the machine has just set. */
  exclude?: ArrayLike<number>;
  /** Drawn when absent. */
  seed?: number;
}

export const MUTATION_RULES: Record<keyof MutationSchedule, Rule> = {
  mutationAmplitude: numberRule(0, 0.5),
  mutationHalfPeriod: numberRule(1),
  mutationDecay: numberRule(0, 1),
};

const MUTATE_RULES: Record<keyof MutationOptions, Rule> = {
  epoch: integerRule(0),
  exclude: { expected: "an array of indices", accepts: isArrayLike },
  seed: integerRule(0),
};

/** The paper's way out of a local minimum: flips guided by A, at a rate that swings and fades. */
export class MutationAnnealer {
  readonly #amplitude: number;
  readonly #halfPeriod: number;
  readonly #decay: number;

  constructor(schedule: MutationSchedule = {}) {
    checkOptions("schedule", schedule, MUTATION_RULES);
    this.#amplitude = schedule.mutationAmplitude ?? 0.3;
    this.#halfPeriod = schedule.mutationHalfPeriod ?? 15;
    this.#decay = schedule.mutationDecay ?? 0.99;
  }

  /** rₜ: the share of the variables that may flip in epoch t, counted from 0. */
  rate(epoch: number): number {
    check("epoch", epoch, MUTATE_RULES.epoch);
    const swing = 1 + Math.cos((Math.PI * epoch) / this.#halfPeriod);
    return this.#amplitude * swing * this.#decay ** epoch;
  }

  /**
   * A mutated copy of `solution`. Of the variables not excluded, the share rₜ with the highest
   * scores may flip. Each does so with its score as the probability, once all scores are scaled
   * to run from 0 to 1; if all are equal, with probability ½.
   */
  mutate(
    solution: ArrayLike<number>,
    scores: ArrayLike<number>,
    options: MutationOptions = {},
  ): Uint8Array {
    checkOptions("options", options, MUTATE_RULES);
    const size = lengthOf("solution", solution, "an array of 0s and 1s");
    const bits = toBits("solution", solution, size);
    const chances = scaleToUnitRange(toScores("scores", scores, size));
    const excluded = toVariables("options.exclude", options.exclude ?? [], size);
    for (const i of excluded) chances[i] = -1;
    const count = Math.round((size - excluded.length) * this.rate(options.epoch ?? 0));
    const random = new Random(options.seed ?? drawSeed());
    for (const i of highest(chances, count)) if (random.fraction() < chances[i]) bits[i] ^= 1;
    return bits;
  }
}

function scaleToUnitRange(scores: Float64Array): Float64Array {
  let least = Number.POSITIVE_INFINITY;
  let most = Number.NEGATIVE_INFINITY;
  for (let i = 0; i < scores.length; i++) {
    least = Math.min(least, scores[i]);
    most = Math.max(most, scores[i]);
  }
  // Halving keeps the widest ranges finite.
  const range = most / 2 - least / 2;
  return scores.map((score) => (range > 0 ? (score / 2 - least / 2) / range : 0.5));
}
