import { forEachNeighbour } from "../../problem/couplings";
import type { Terms } from "../../problem/terms";
import { scatteredIndices } from "../../support/random";
import { inSlices, type Steps } from "../../support/steps";

const SAMPLED_VARIABLES = 16;
const MOST_PAIRS = 2e6;
/** Excluded pairs must be this many times heavier than the rest, as any sparse matrix has some. */
const LEAST_CONTRAST = 8;
/** Pairs with more distinct weights than this are more likely terms of the objective. */
const MOST_WEIGHTS = 3;

/** Of two coupled variables' four pairs of values, the one that is ruled out: `2·first + second`. */
export type PairRule = (first: number, second: number, weight: number) => number | undefined;

export interface RuledPairs {
  readonly pairRule: PairRule;
  readonly isForAll: boolean;
}

/**
 * Rules out a pair of values if one flip from it never raises the energy, whatever the other
 * variables are. It gives a result only if that holds for all pairs, or for pairs far heavier than
 * the rest.
 */
export function* dominatedPairs(terms: Terms): Steps<RuledPairs | undefined> {
  const { size, linear, couplings } = terms;
  if (couplings.pairs > MOST_PAIRS) return undefined;
  const [lowest, highest] = [linear.slice(), linear.slice()];
  const bound = (i: number): void => {
    [lowest[i], highest[i]] = [linear[i], linear[i]];
    forEachNeighbour(couplings, i, (_, weight) => {
      (weight < 0 ? lowest : highest)[i] += weight;
    });
  };
  const byFirst: PairRule = (i, _, weight) => {
    const magnitude = Math.abs(weight) * (1 + 1e-9);
    if (lowest[i] + magnitude >= 0) return weight > 0 ? 0b11 : 0b10;
    if (highest[i] - magnitude <= 0) return weight > 0 ? 0b00 : 0b01;
    return undefined;
  };
  const rule: PairRule = (i, j, weight) => {
    const swapped = byFirst(j, i, weight);
    return byFirst(i, j, weight) ?? (swapped && [0b00, 0b10, 0b01, 0b11][swapped]);
  };
  const sample = scatteredIndices(SAMPLED_VARIABLES, size);
  const tally = (test: PairRule): Record<"ruled" | "other", { count: number; weight: number }> => {
    const [ruled, other] = [0, 1].map(() => ({ count: 0, weight: 0 }));
    for (const i of sample) {
      forEachNeighbour(couplings, i, (j, weight) => {
        const kind = test(i, j, weight) === undefined ? other : ruled;
        kind.count++;
        kind.weight += Math.abs(weight);
      });
    }
    return { ruled, other };
  };
  sample.forEach(bound);
  const first = tally(byFirst);
  if (3 * first.ruled.weight <= first.other.weight) return undefined;
  const boundAll = (from: number, to: number): void => {
    for (let i = from; i < to; i++) bound(i);
  };
  yield* inSlices(size, boundAll, Math.ceil(2 ** 16 / (1 + couplings.values.length / size)));
  const { ruled, other } = tally(rule);
  const isMuchHeavier = ruled.weight * other.count >= LEAST_CONTRAST * other.weight * ruled.count;
  return isMuchHeavier ? { pairRule: rule, isForAll: other.count === 0 } : undefined;
}

/**
 * In a problem with rows, a pair is a conflict if it weighs as much as a violated row, and many
 * pairs have the same weight.
 */
export function heavyPairs({ size, couplings }: Terms, least: number): PairRule | undefined {
  if (couplings.pairs > MOST_PAIRS) return undefined;
  const weights = new Set<number>();
  let count = 0;
  for (const i of scatteredIndices(4 * SAMPLED_VARIABLES, size)) {
    forEachNeighbour(couplings, i, (_, weight) => {
      if (weight < least) return;
      weights.add(Math.fround(weight));
      count++;
    });
  }
  if (weights.size > MOST_WEIGHTS || count < SAMPLED_VARIABLES) return undefined;
  return (_first, _second, weight) => (weights.has(Math.fround(weight)) ? 0b11 : undefined);
}
