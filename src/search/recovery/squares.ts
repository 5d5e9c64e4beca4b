import type { Terms } from "../../problem/terms";
import { scatteredIndices } from "../../support/random";
import type { Steps } from "../../support/steps";
import { rowOfClique } from "./clique-rows";
import { rowOfDifferences, rowOfProportionalPair, rowOfSlackBit } from "./exact-rows";
import { Residual, type RowFinder, type Square } from "./residual";
import { hasLocalFields } from "./signs";
import { rowUnderObjective } from "./weighted-rows";

/**
 * A finder stops after this many consecutive failures, once its budget of work is spent. Each
 * success adds twice its own work to the budget.
 */
const LEAST_FAILURES = 8;
const FIRST_BUDGET = 5e4;
const MOST_OVERRUN = 5e5;
/** A row may be spurious if its variables are all in rows this many times heavier. */
const SPURIOUS_WEIGHT_RATIO = 8;
const MOST_ROUNDS = 40;
const WORK_PER_SLICE = 2e5;

/**
 * Subtracts squares from a QUBO until no more are found. Subtracting one may expose another, so
 * each round starts with the most reliable finder. The targets are first estimates.
 */
export function* extractSquares(terms: Terms): Steps<Residual> {
  const residual = new Residual(terms);
  // In max-cut, triangles would pass for rows. A balanced cut has one row, with every variable.
  const finders = hasLocalFields(terms)
    ? [rowOfSlack, rowOfDifferences, rowOfClique, rowUnderObjective]
    : [rowOfProportionalPair, rowUnderObjective];
  for (let round = 0, hasFound = true; hasFound && round < MOST_ROUNDS; round++) {
    const seeds = seedsOf(residual);
    hasFound = false;
    for (const finder of finders) hasFound ||= yield* extractWith(finder, residual, seeds);
  }
  const kept = residual.squares.filter((square) => !isSpurious(residual, square));
  if (kept.length === 1 && isMeanOfSquares(residual, kept[0])) kept.pop();
  return kept.length < residual.squares.length ? Residual.of(terms, kept) : residual;
}

const rowOfSlack: RowFinder = (residual, seed) =>
  rowOfProportionalPair(residual, seed) ?? rowOfSlackBit(residual, seed);

/** Any objective has small cliques that match a square of low weight by coincidence. */
function isSpurious(residual: Residual, { variables, weight }: Square): boolean {
  const hasHeavier = (i: number): boolean =>
    residual.squaresOf(i).some(([other]) => other.weight > SPURIOUS_WEIGHT_RATIO * weight);
  if (!variables.every(hasHeavier)) return false;
  const hasOtherCouplings = variables.every((i) => !residual.isExplained(i));
  return variables.length <= (hasOtherCouplings ? 1.5 * Math.log2(residual.terms.size) : 3);
}

/**
 * The mean of many squares with positive factors looks like a cardinality row, but leaves residual
 * weights that are large beside its own.
 */
function isMeanOfSquares(
  residual: Residual,
  { variables, factors, weight, target }: Square,
): boolean {
  if (variables.length < residual.terms.size || factors.some((factor) => factor !== 1))
    return false;
  const rests = scatteredIndices(4, variables.length).flatMap((i) => [
    ...residual.weightsBetween(i, variables),
  ]);
  const deviation = Math.sqrt(rests.reduce((sum, rest) => sum + rest * rest, 0) / rests.length);
  return weight < deviation * Math.sqrt(target);
}

function* extractWith(finder: RowFinder, residual: Residual, seeds: number[]): Steps<boolean> {
  const known = residual.squares.length;
  let [failures, budget, lastPause] = [0, FIRST_BUDGET, residual.work];
  for (const seed of seeds) {
    if (failures >= LEAST_FAILURES ? budget <= 0 : budget < -MOST_OVERRUN) break;
    // So many equalities would leave no freedom.
    if (finder === rowOfClique && 2 * (residual.squares.length - known) > seeds.length)
      return false;
    if (residual.isExplained(seed)) continue;
    const before = residual.work;
    const row = finder(residual, seed);
    budget += (row ? 2 : -1) * (residual.work - before);
    if (residual.work > before) failures = row ? 0 : failures + 1;
    if (row)
      residual.remove({
        ...row,
        target:
          finder === rowOfClique && row.variables.length < residual.terms.size
            ? Number(!row.factors.includes(-1))
            : targetAt(residual, row, seed),
      });
    if (residual.work - lastPause < WORK_PER_SLICE) continue;
    lastPause = residual.work;
    yield;
  }
  return residual.squares.length > known;
}

/** The target under the assumption that the seed's own cost is 0. */
function targetAt({ linear }: Residual, row: Omit<Square, "target">, seed: number): number {
  const factor = row.factors[row.variables.indexOf(seed)];
  return factor ? Math.round(factor - linear[seed] / (row.weight * factor)) / 2 : 0;
}

/**
 * Variables in ascending order of total coupling, with the most coupled and a few others mixed in
 * near the start. Slack variables are usually among the least or the most coupled.
 */
function seedsOf(residual: Residual): number[] {
  const { size } = residual.terms;
  const keys = residual.unexplained.map((sum, i) =>
    residual.isExplained(i)
      ? Infinity
      : size * Math.round(64 * (1100 + Math.log2(Math.abs(sum)))) + i,
  );
  const end = keys.sort().indexOf(Infinity);
  const sorted = Array.from(keys.subarray(0, end < 0 ? size : end), (key) => (key % size) | 0);
  const others = scatteredIndices(Math.min(sorted.length, 2 * LEAST_FAILURES), sorted.length);
  const heaviest = sorted.slice(-LEAST_FAILURES).reverse();
  const extras = others.flatMap((place, k) => [...heaviest.slice(k, k + 1), sorted[place]]);
  for (const [k, i] of extras.entries()) sorted.splice(2 * k + 1, 0, i);
  return sorted;
}
