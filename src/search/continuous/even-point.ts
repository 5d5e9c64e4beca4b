import type { Box } from "../../problem/program";
import { activityOf, excessOf, rowsPerSlice, type SparseRows } from "../../problem/sparse-rows";
import { inSlices, type Steps } from "../../support/steps";

/** Room for the rounding of shares such as a third. */
const SLACK = 1e-9;

/**
 * Whether the rows hold at the point that spreads each one-hot row evenly over its columns, and has
 * every other column nearest to 0. It is a quick sign that a relaxation is feasible, as a colouring's is.
 */
export function* holdsAtEvenPoint(rows: SparseRows, { lower, upper }: Box): Steps<boolean> {
  const { count, start, column, low, high } = rows;
  const inBox = (j: number, value: number): number => Math.min(Math.max(value, lower[j]), upper[j]);
  const point = lower.map((_, j) => inBox(j, 0));
  const spread = (from: number, to: number): void => {
    for (let row = from; row < to; row++) {
      if (low[row] !== 1 || high[row] !== 1) continue;
      const columns = column.subarray(start[row], start[row + 1]);
      const open = columns.filter((j) => upper[j] > 0);
      for (const j of open) point[j] = inBox(j, 1 / open.length);
    }
  };
  let holds = true;
  const check = (from: number, to: number): void => {
    for (let row = from; holds && row < to; row++)
      holds = excessOf(rows, row, activityOf(rows, row, point)) <= SLACK;
  };
  yield* inSlices(count, spread, rowsPerSlice(rows));
  yield* inSlices(count, check, rowsPerSlice(rows));
  return holds;
}
