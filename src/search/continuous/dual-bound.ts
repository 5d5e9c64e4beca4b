// Bounds from multipliers of the rows. They are worked out from the program's own numbers, with room for
// every rounding, so they hold whatever gave the multipliers (Neumaier and Shcherbina, 2004).
import type { Box } from "../../problem/program";
import { EXACT_BELOW, type SparseRows } from "../../problem/sparse-rows";
import { inSlices, type Steps } from "../../support/steps";
import { inRowSlices } from "./sparse-matrix";

/** `constant + Σ linear·x + Σ squares·x²`, which is nowhere above an objective. */
export interface Minorant {
  /** With its own rounding taken off. */
  readonly constant: number;
  readonly linear: Float64Array;
  /** The most by which rounding has changed each of `linear`. Default: nothing. */
  readonly linearError?: Float64Array;
  readonly squares: Float64Array;
}

/** No feasible point costs less than `safe`, and none that meets the rows with no tolerance less than `strict`. */
export interface DualBound {
  readonly safe: number;
  readonly strict: number;
}

export const NO_BOUND: DualBound = { safe: -Infinity, strict: -Infinity };
/** Whatever the cost, so that a bound above 0 says that no point is feasible. */
export const NO_COST: Minorant = {
  constant: 0,
  linear: new Float64Array(0),
  squares: new Float64Array(0),
};

/** What a pass costs for each entry and variable. */
export const BOUND_WORK: number = 8;

/** The least value in `box` of the minorant less the rows, each times its multiplier. */
export function* dualBound(
  rows: SparseRows,
  { lower, upper }: Box,
  minorant: Minorant,
  multipliers: Float64Array,
): Steps<DualBound> {
  const { start, column, weight, low, high, tolerance } = rows;
  const reduced = new Float64Array(lower.length);
  /** For each variable, the magnitudes of its products and partial sums. It is 0 while those are exact. */
  const rounded = new Float64Array(lower.length);
  reduced.set(minorant.linear);
  let [total, magnitude, allowance] = [minorant.constant, 0, 0];
  const add = (term: number): void => {
    total += term;
    if (term !== 0) magnitude += Math.abs(total) + 8 * Math.abs(term);
  };
  const finiteReach = (j: number): number =>
    Math.max(
      lower[j] > -Infinity ? -lower[j] : 0,
      upper[j] < Infinity ? upper[j] : 0,
      lower[j],
      -upper[j],
    );
  const subtractRows = (from: number, to: number): void => {
    for (let row = from; row < to; row++) {
      const multiplier = multipliers[row];
      const side = multiplier > 0 ? low[row] : high[row];
      if (multiplier === 0 || !Number.isFinite(side)) continue;
      add(multiplier * side);
      allowance += Math.abs(multiplier) * tolerance[row];
      const isWhole = Number.isInteger(multiplier);
      for (let k = start[row]; k < start[row + 1]; k++) {
        const j = column[k];
        const term = multiplier * weight[k];
        const size = Math.abs(reduced[j]) + 9 * Math.abs(term);
        const isExact = isWhole && Number.isInteger(weight[k]) && Number.isInteger(reduced[j]);
        if (!isExact || size >= EXACT_BELOW) rounded[j] += size;
        // The user's own test allows a real its rounding.
        else if (tolerance[row] > 0) magnitude += 8 * Math.abs(term) * finiteReach(j);
        reduced[j] -= term;
      }
    }
  };
  if (multipliers.length > 0) yield* inRowSlices(rows, subtractRows);
  const { squares, linearError } = minorant;
  yield* inSlices(lower.length, (from, to) => {
    for (let j = from; j < to; j++) {
      const square = j < squares.length ? squares[j] : 0;
      const error = Number.EPSILON * rounded[j] + (linearError?.[j] ?? 0);
      const steeper = leastValue(square, reduced[j] - error, lower[j], upper[j]);
      add(Math.min(steeper, leastValue(square, reduced[j] + error, lower[j], upper[j])));
    }
  });
  const strict = total - Number.EPSILON * magnitude;
  // NaN, from multipliers that are no numbers, proves nothing.
  if (!Number.isFinite(strict)) return NO_BOUND;
  return { strict, safe: strict - allowance * (1 + (rows.count + 2) * Number.EPSILON) };
}

/** No more than the least of `square·x² + slope·x` in a range, but for the rounding of one product. */
function leastValue(square: number, slope: number, lower: number, upper: number): number {
  if (square === 0) return slope === 0 ? 0 : slope * (slope > 0 ? lower : upper);
  if (square > 0)
    return valueBelow(square, slope, Math.min(Math.max(-slope / (2 * square), lower), upper));
  if (upper - lower === Infinity) return -Infinity;
  return Math.min(valueBelow(square, slope, lower), valueBelow(square, slope, upper));
}

function valueBelow(square: number, slope: number, x: number): number {
  const [curved, straight] = [square * x * x, slope * x];
  return curved + straight - 4 * Number.EPSILON * (Math.abs(curved) + Math.abs(straight));
}
