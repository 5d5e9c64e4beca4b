import { type Box, columnBounds, type Program } from "../../problem/program";
import type { SparseRows } from "../../problem/sparse-rows";
import type { Steps } from "../../support/steps";
import { dualBound } from "./dual-bound";
import { termwiseMinorant } from "./minorants";
import { inRowSlices } from "./sparse-matrix";

/**
 * A quick bound for a program with finite bounds. Each row in turn gets the best multiplier, given those
 * of the rows before it. That counts the cheapest option of each choice, and a price for each cover.
 */
export function* ascentBound(program: Program): Steps<number> {
  const { rows } = program;
  const { start, column, weight } = rows;
  const box = columnBounds(program, program);
  const minorant = yield* termwiseMinorant(program, box);
  const reduced = new Float64Array(box.lower.length);
  reduced.set(minorant.linear);
  const multipliers = new Float64Array(rows.count);
  yield* inRowSlices(rows, (from, to) => {
    for (let row = from; row < to; row++) {
      const multiplier =
        bestStep(rows, row, 1, box, reduced) || -bestStep(rows, row, -1, box, reduced);
      if (multiplier === 0) continue;
      multipliers[row] = multiplier;
      for (let k = start[row]; k < start[row + 1]; k++)
        reduced[column[k]] -= multiplier * weight[k];
    }
  });
  return (yield* dualBound(rows, box, minorant, multipliers)).safe;
}

/** The price at which enough variables leave their cheaper bounds to meet a row's low side (1) or high one (−1). */
function bestStep(
  { start, column, weight, low, high }: SparseRows,
  row: number,
  sign: number,
  { lower, upper }: Box,
  reduced: Float64Array,
): number {
  let shortfall = sign > 0 ? low[row] : -high[row];
  if (shortfall === -Infinity) return 0;
  const priceOf = (k: number): number => reduced[column[k]] / (sign * weight[k]);
  const reliefOf = (k: number): number =>
    Math.abs(weight[k]) * (upper[column[k]] - lower[column[k]]);
  const movable: number[] = [];
  let cheapest = -1;
  for (let k = start[row]; k < start[row + 1]; k++) {
    const own = sign * weight[k];
    shortfall -= own * (own > 0 ? upper : lower)[column[k]];
    if (!(priceOf(k) > 0)) continue;
    shortfall += reliefOf(k);
    movable.push(k);
    if (cheapest < 0 || priceOf(k) < priceOf(cheapest)) cheapest = k;
  }
  if (shortfall <= 0 || cheapest < 0) return 0;
  if (reliefOf(cheapest) >= shortfall) return priceOf(cheapest);
  for (const k of movable.sort((a, b) => priceOf(a) - priceOf(b))) {
    shortfall -= reliefOf(k);
    if (shortfall <= 0) return priceOf(k);
  }
  return 0;
}
