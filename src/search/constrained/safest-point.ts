import { type Box, nearestIn } from "../../problem/program";
import { rowsPerSlice, type SparseRows } from "../../problem/sparse-rows";
import { inSlices, type Steps } from "../../support/steps";

/** Each variable at the bound that fewer rows object to. That is feasible for coverings and packings. */
export function* safestPoint(box: Box, rows: SparseRows): Steps<Float64Array> {
  const { lower, upper } = box;
  const { start, column, weight, low, high } = rows;
  const votes = new Int32Array(lower.length);
  const count = (from: number, to: number): void => {
    for (let row = from; row < to; row++) {
      const side = Number(low[row] > -Infinity) - Number(high[row] < Infinity);
      for (let k = start[row]; k < start[row + 1]; k++)
        if (column[k] < votes.length) votes[column[k]] += weight[k] > 0 ? side : -side;
    }
  };
  yield* inSlices(rows.count, count, rowsPerSlice(rows));
  const point = nearestIn(box);
  for (let j = 0; j < point.length; j++) {
    const bound = votes[j] > 0 ? upper[j] : lower[j];
    if (votes[j] !== 0 && Number.isFinite(bound)) point[j] = bound;
  }
  return point;
}
