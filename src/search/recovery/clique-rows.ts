import { isClose, median } from "./numbers";
import type { Residual, Square } from "./residual";

/** A penalty is even across its row, but for this share of the objective on top of it. */
const UNEVENNESS = 0.1;
const LEVELS_TRIED = 3;
/** More variables than these are in no row that overlaps others. */
const MOST_CANDIDATES = 1500;
/** A variable is in no more rows than these, so a smaller clique is there by chance. */
const MOST_ROWS = 16;
/** A variable that is coupled to a whole clique by this share of its weight belongs to it. */
const EXTENDING_SHARE = 0.3;

/** The weights from one variable to others, as if all the row's factors were positive. */
type Aligned = (i: number, others: readonly number[]) => Float64Array;

/** A row whose factors are all 1 or −1, and whose variables may be in other such rows too. */
export function rowOfClique(residual: Residual, seed: number): Omit<Square, "target"> | undefined {
  const { variables: near, weights } = residual.neighboursOf(seed);
  for (const { level, count } of commonLevels(weights)) {
    const opposed = new Set(near.filter((_, k) => isClose(weights[k], -level)));
    // A row that wants some variable set pays for it on the diagonal.
    const isPaidFor = level <= -8 * residual.linear[seed];
    if (opposed.size === 0 && !isPaidFor) continue;
    const signOf = (i: number): number => (opposed.has(i) ? -1 : 1);
    const aligned: Aligned = (i, others) => {
      const found = residual.weightsBetween(i, others);
      return opposed.size === 0 ? found : found.map((w, k) => w * signOf(i) * signOf(others[k]));
    };
    const members = cliqueAt(aligned, seed, near, level);
    if (members.length < 2 || MOST_ROWS * members.length < count) continue;
    const variables = [seed, ...members];
    const isMixed = members.some((i) => opposed.has(i));
    if (isMixed ? members.length < 3 : !isPaidFor) continue;
    const coupling = evenCoupling(aligned, variables, level, isMixed ? undefined : 2 * UNEVENNESS);
    if (coupling && !isExtensible(aligned, variables, near, level))
      return { variables, factors: variables.map(signOf), weight: coupling / 2 };
  }
  return undefined;
}

/** The magnitudes around which most of the weight lies, the greatest first. */
function commonLevels(weights: readonly number[]): { level: number; count: number }[] {
  const sorted = Float64Array.from(weights).map(Math.abs).sort();
  const levels: { level: number; count: number }[] = [];
  for (let end = sorted.length, from = end - 1; end > 0; end = from--) {
    while (from > 0 && isClose(sorted[from - 1], sorted[end - 1], 1.5 * UNEVENNESS)) from--;
    if (end - from > 1) levels.push({ level: sorted[(from + end) >> 1], count: end - from });
  }
  return levels
    .sort((a, b) => b.level * b.count - a.level * a.count)
    .slice(0, LEVELS_TRIED)
    .sort((a, b) => b.level - a.level);
}

/** Neighbours that are all coupled by `level` or more. The worst connected go first. */
function cliqueAt(aligned: Aligned, seed: number, variables: number[], level: number): number[] {
  const weights = aligned(seed, variables);
  const least = level * (1 - 2 * UNEVENNESS);
  const partner = variables[weights.indexOf(level)];
  if (partner === undefined) return [];
  const theirs = aligned(partner, variables);
  const common = variables.filter((_, k) => weights[k] >= least && theirs[k] >= least);
  if (common.length > MOST_CANDIDATES) return [];
  const strangers = common.map((i, own) => {
    const found = aligned(i, common);
    const places: number[] = [];
    for (let k = 0; k < found.length; k++) if (found[k] < least && k !== own) places.push(k);
    return places;
  });
  const counts = strangers.map((places) => places.length);
  for (let most = Math.max(...counts); most > 0; most = Math.max(...counts)) {
    const worst = counts.indexOf(most);
    counts[worst] = -1;
    for (const k of strangers[worst]) counts[k]--;
  }
  return [partner, ...common.filter((_, k) => counts[k] === 0)];
}

/** The usual weight of the pairs that no other row shares, if every variable has some of those. */
function evenCoupling(
  aligned: Aligned,
  variables: number[],
  level: number,
  tolerance: number | undefined,
): number | undefined {
  const medians: number[] = [];
  for (const i of variables) {
    const even = aligned(i, variables).filter((weight) => isClose(weight, level, tolerance));
    if (even.length === 0) return undefined;
    medians.push(median(even));
  }
  return median(medians);
}

/** Where two rows meet, their common variables look like a row of twice the weight. */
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
