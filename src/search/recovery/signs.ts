// Tests on a few sampled rows, so that a matrix without constraints is rejected quickly.
import { forEachNeighbour, rowSum, weightBetween } from "../../problem/couplings";
import type { Terms } from "../../problem/terms";
import { scatteredIndices } from "../../support/random";
import { placesOfLeast } from "./numbers";

const SAMPLED_VARIABLES = 6;
const STRONGEST_NEIGHBOURS = 12;
const LEAST_BALANCE = 0.12;

/**
 * Whether the Ising form has local fields, so that a solution and its complement differ in energy.
 */
export function hasLocalFields({ size, linear, couplings }: Terms): boolean {
  return scatteredIndices(SAMPLED_VARIABLES, size).some(
    (i) => Math.abs(2 * linear[i] + rowSum(couplings, i)) > 1e-9 * Math.abs(linear[i]),
  );
}

/**
 * In a square, each triangle's three weights have a positive product. In a random matrix, half do.
 */
export function hasSquares(terms: Terms): boolean {
  const magnitudes = terms.couplings.rowMagnitudes.map((sum) => sum || Infinity);
  return [
    scatteredIndices(SAMPLED_VARIABLES, terms.size),
    placesOfLeast(magnitudes, SAMPLED_VARIABLES),
  ].some(
    (sample) =>
      sample.reduce((sum, i) => sum + triangleBalance(terms, i), 0) >=
      LEAST_BALANCE * SAMPLED_VARIABLES,
  );
}

/** From −1 to 1: how far the triangles with a variable's strongest neighbours are closed and positive. */
function triangleBalance({ couplings }: Terms, i: number): number {
  const [variables, scores]: number[][] = [[], []];
  forEachNeighbour(couplings, i, (j, weight) => {
    variables.push(j);
    scores.push(-Math.abs(weight));
  });
  const strongest = placesOfLeast(scores, STRONGEST_NEIGHBOURS).map((k) => variables[k]);
  let [balance, count] = [0, 0];
  for (const [place, j] of strongest.entries()) {
    for (const k of strongest.slice(0, place)) {
      const [first, second] = [weightBetween(couplings, i, j), weightBetween(couplings, i, k)];
      const third = weightBetween(couplings, j, k) * Math.sign(second);
      balance += Math.max(-1, Math.min(1, third / first));
      count++;
    }
  }
  return count && balance / count;
}
