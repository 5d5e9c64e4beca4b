import { isClose, median } from "./numbers";
import type { Residual, Square } from "./residual";

/** The objective may change the equal weights of a penalty by this share. */
const WEIGHT_SPREAD = 0.1;
const LEVELS_TRIED = 3;
/** Larger cliques are not searched for, as that takes quadratic time. */
const MOST_CANDIDATES = 1500;
/** A variable is assumed to be in at most this many rows, which bounds their length from below. */
const MOST_ROWS = 16;
/** A variable that is coupled to a whole clique by this share of its weight belongs to it. */
const EXTENDING_SHARE = 0.3;

/** The weights from one variable to others, as if all the row's factors were positive. */
type Aligned = (i: number, others: readonly number[]) => Float64Array;

/** A row whose factors are all 1 or −1, and whose variables may be in other such rows too. */
export function rowOfClique(residual: Residual, seed: number): Omit<Square, "target"> | undefined {
  const { variables: neighbours, weights } = residual.neighboursOf(seed);
  for (const { level, count } of commonLevels(weights)) {
    const opposed = new Set(neighbours.filter((_, k) => isClose(weights[k], -level)));
    // A row with a positive target puts a negative term on the diagonal.
    const hasNegativeDiagonal = level <= -8 * residual.linear[seed];
    if (opposed.size === 0 && !hasNegativeDiagonal) continue;
    const signOf = (i: number): number => (opposed.has(i) ? -1 : 1);
    const aligned: Aligned = (i, others) => {
      const found = residual.weightsBetween(i, others);
      return opposed.size === 0 ? found : found.map((w, k) => w * signOf(i) * signOf(others[k]));
    };
    const members = cliqueAt(aligned, seed, neighbours, level);
    if (members.length < 2 || MOST_ROWS * members.length < count) continue;
    const variables = [seed, ...members];
    const isMixed = members.some((i) => opposed.has(i));
    if (isMixed ? members.length < 3 : !hasNegativeDiagonal) continue;
    const coupling = typicalCoupling(
      aligned,
      variables,
      level,
      isMixed ? undefined : 2 * WEIGHT_SPREAD,
    );
    if (coupling && !isExtensible(aligned, variables, neighbours, level))
      return { variables, factors: variables.map(signOf), weight: coupling / 2 };
  }
  return undefined;
}

/** The magnitudes that carry the most total weight, the greatest first. */
function commonLevels(weights: readonly number[]): { level: number; count: number }[] {
  const sorted = Float64Array.from(weights).map(Math.abs).sort();
  const levels: { level: number; count: number }[] = [];
  for (let end = sorted.length, from = end - 1; end > 0; end = from--) {
    while (from > 0 && isClose(sorted[from - 1], sorted[end - 1], 1.5 * WEIGHT_SPREAD)) from--;
    if (end - from > 1) levels.push({ level: sorted[(from + end) >> 1], count: end - from });
  }
  return levels
    .sort((a, b) => b.level * b.count - a.level * a.count)
    .slice(0, LEVELS_TRIED)
    .sort((a, b) => b.level - a.level);
}

/**
 * A clique of neighbours coupled by about `level` or more. It is found by dropping the variable
 * with the most missing couplings until none is missing.
 */
function cliqueAt(aligned: Aligned, seed: number, variables: number[], level: number): number[] {
  const weights = aligned(seed, variables);
  const least = level * (1 - 2 * WEIGHT_SPREAD);
  const partner = variables[weights.indexOf(level)];
  if (partner === undefined) return [];
  const theirs = aligned(partner, variables);
  const common = variables.filter((_, k) => weights[k] >= least && theirs[k] >= least);
  if (common.length > MOST_CANDIDATES) return [];
  const uncoupled = common.map((i, own) => {
    const found = aligned(i, common);
    const places: number[] = [];
    for (let k = 0; k < found.length; k++) if (found[k] < least && k !== own) places.push(k);
    return places;
  });
  const counts = uncoupled.map((places) => places.length);
  for (let most = Math.max(...counts); most > 0; most = Math.max(...counts)) {
    const worst = counts.indexOf(most);
    counts[worst] = -1;
    for (const k of uncoupled[worst]) counts[k]--;
  }
  return [partner, ...common.filter((_, k) => counts[k] === 0)];
}

/** The median weight of the pairs that are in no other row, if every variable has such a pair. */
function typicalCoupling(
  aligned: Aligned,
  variables: number[],
  level: number,
  tolerance: number | undefined,
): number | undefined {
  const medians: number[] = [];
  for (const i of variables) {
    const similar = aligned(i, variables).filter((weight) => isClose(weight, level, tolerance));
    if (similar.length === 0) return undefined;
    medians.push(median(similar));
  }
  return median(medians);
}

/**
 * Whether another variable is coupled to the whole clique. The variables common to two rows form a
 * clique of twice the weight, which is not a row itself.
 */
function isExtensible(
  aligned: Aligned,
  variables: number[],
  neighbours: number[],
  level: number,
): boolean {
  let others = neighbours;
  for (const i of variables) {
    const weights = aligned(i, others);
    others = others.filter((_, k) => weights[k] >= EXTENDING_SHARE * level);
    if (others.length === 0) return false;
  }
  return true;
}
