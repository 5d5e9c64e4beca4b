import type { Terms } from "../../problem/terms";
import { scatteredIndices } from "../../support/random";
import type { Steps } from "../../support/steps";
import { rowOfClique } from "./clique-rows";
import { rowOfDifferences, rowOfSlackBit, rowOfTwins } from "./exact-rows";
import { Residual, type RowFinder, type Square } from "./residual";
import { hasFields } from "./signs";
import { rowUnderNoise } from "./weighted-rows";

/** A finder gives up after this many failures in a row, once its failures have cost twice its finds. */
const LEAST_FAILURES = 8;
const FIRST_CREDIT = 5e4;
const MOST_WASTE = 5e5;
/** A row is in doubt if its variables are all in rows this many times heavier. */
const LIGHTEST = 8;
const MOST_ROUNDS = 40;
const WORK_PER_SLICE = 2e5;

/**
 * Takes squares out of a QUBO for as long as any show. Taking one out may lay bare another, so the
 * surest finders always go first. The targets are first guesses.
 */
export function* peelSquares(terms: Terms): Steps<Residual> {
  const residual = new Residual(terms);
  // The triangles of a cut look like rows. A balanced cut has one row, which has every variable.
  const finders = hasFields(terms)
    ? [rowOfSlack, rowOfDifferences, rowOfClique, rowUnderNoise]
    : [rowOfTwins, rowUnderNoise];
  for (let round = 0, hasFound = true; hasFound && round < MOST_ROUNDS; round++) {
    const seeds = seedsOf(residual);
    hasFound = false;
    for (const finder of finders) hasFound ||= yield* peelWith(finder, residual, seeds);
  }
  const kept = residual.squares.filter((square) => !isChance(residual, square));
  if (kept.length === 1 && isMean(residual, kept[0])) kept.pop();
  return kept.length < residual.squares.length ? Residual.of(terms, kept) : residual;
}

const rowOfSlack: RowFinder = (residual, seed) =>
  rowOfTwins(residual, seed) ?? rowOfSlackBit(residual, seed);

/** Any objective has triangles and rough cliques that pass for squares, though light ones. */
function isChance(residual: Residual, { variables, weight }: Square): boolean {
  const hasHeavier = (i: number): boolean =>
    residual.squaresOf(i).some(([other]) => other.weight > LIGHTEST * weight);
  if (!variables.every(hasHeavier)) return false;
  const isInNoise = variables.every((i) => !residual.isExplained(i));
  return variables.length <= (isInNoise ? 1.5 * Math.log2(residual.terms.size) : 3);
}

/** The mean of many squares with positive factors looks like a cardinality, but their rest outweighs it. */
function isMean(residual: Residual, { variables, factors, weight, target }: Square): boolean {
  if (variables.length < residual.terms.size || factors.some((factor) => factor !== 1))
    return false;
  const rests = scatteredIndices(4, variables.length).flatMap((i) => [
    ...residual.weightsBetween(i, variables),
  ]);
  const deviation = Math.sqrt(rests.reduce((sum, rest) => sum + rest * rest, 0) / rests.length);
  return weight < deviation * Math.sqrt(target);
}

function* peelWith(finder: RowFinder, residual: Residual, seeds: number[]): Steps<boolean> {
  const known = residual.squares.length;
  let [failures, credit, lastPause] = [0, FIRST_CREDIT, residual.work];
  for (const seed of seeds) {
    if (failures >= LEAST_FAILURES ? credit <= 0 : credit < -MOST_WASTE) break;
    // So many equalities would leave no freedom.
    if (finder === rowOfClique && 2 * (residual.squares.length - known) > seeds.length)
      return false;
    if (residual.isExplained(seed)) continue;
    const before = residual.work;
    const row = finder(residual, seed);
    credit += (row ? 2 : -1) * (residual.work - before);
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

/** As if the seed cost nothing. */
function targetAt({ linear }: Residual, row: Omit<Square, "target">, seed: number): number {
  const factor = row.factors[row.variables.indexOf(seed)];
  return factor ? Math.round(factor - linear[seed] / (row.weight * factor)) / 2 : 0;
}

/** The least coupled variables first, and among them the most coupled and a few others. Slack is at the ends. */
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
