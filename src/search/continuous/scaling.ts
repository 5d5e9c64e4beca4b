import type { Steps } from "../../support/steps";
import type { ConvexProblem } from "./convex-problem";
import { inRowSlices, type Meter, type SparseMatrix, transposed } from "./sparse-matrix";

const EQUILIBRATION_ROUNDS = 4;
const WORK_PER_ENTRY = 8;
/** A bound this large is taken to stand for none, and says nothing of the usual amounts. */
const LARGEST_USUAL = 1e7;

/** A problem in units in which its matrix has a norm of at most 1, and its costs and amounts are near 1. */
export interface ScaledProblem extends ConvexProblem {
  readonly columns: SparseMatrix;
  /** The factors that turn values and multipliers into those of the given problem. */
  readonly valueUnit: Float64Array;
  readonly multiplierUnit: Float64Array;
}

/** Ruiz's equilibration, and then the diagonal scaling of Pock and Chambolle (2011). */
export function* scaled(problem: ConvexProblem, meter: Meter): Steps<ScaledProblem> {
  const size = problem.lower.length;
  const rows = { ...problem.rows, weight: problem.rows.weight.slice() };
  const rowFactor = new Float64Array(problem.low.length).fill(1);
  const columnFactor = new Float64Array(size).fill(1);
  for (let round = 0; round <= EQUILIBRATION_ROUNDS; round++) {
    const [ofRows, ofColumns] = yield* inverseRootsOfNorms(
      rows,
      size,
      round === EQUILIBRATION_ROUNDS,
    );
    yield* scale(rows, ofRows, ofColumns);
    for (let row = 0; row < ofRows.length; row++) rowFactor[row] *= ofRows[row];
    for (let j = 0; j < size; j++) columnFactor[j] *= ofColumns[j];
    meter.work += WORK_PER_ENTRY * (rows.column.length + size + ofRows.length);
  }
  const sides = [problem.low, problem.high].map((side) => side.map((v, i) => v * rowFactor[i]));
  const bounds = [problem.lower, problem.upper].map((side) =>
    side.map((value, j) => value / columnFactor[j]),
  );
  const amount = usualMagnitude(sides, LARGEST_USUAL) ?? usualMagnitude(bounds, LARGEST_USUAL) ?? 1;
  const [low, high, lower, upper] = [...sides, ...bounds].map((own) => own.map((v) => v / amount));
  yield;
  const valueUnit = columnFactor.map((factor) => factor * amount);
  const linear = problem.linear.map((value, j) => value * valueUnit[j]);
  const curvature = problem.curvature.map((value, j) => value * valueUnit[j] ** 2);
  const cost = usualMagnitude([linear, curvature], Infinity) ?? 1;
  const pairs = { ...problem.pairs, weight: problem.pairs.weight.map((value) => value / cost) };
  yield* scale(pairs, valueUnit, valueUnit);
  meter.work += WORK_PER_ENTRY * (rows.column.length + 20 * (size + low.length));
  return {
    lower,
    upper,
    low,
    high,
    rows,
    pairs,
    linear: linear.map((value) => value / cost),
    curvature: curvature.map((value) => value / cost),
    columns: yield* transposed(rows, size),
    valueUnit,
    multiplierUnit: rowFactor.map((factor) => (factor * cost) / amount),
  };
}

/** For the rows and the columns. A norm is the largest magnitude, or the sum of them. */
function* inverseRootsOfNorms(
  matrix: SparseMatrix,
  size: number,
  isSum: boolean,
): Steps<Float64Array[]> {
  const { start, column, weight } = matrix;
  const [ofRows, ofColumns] = [new Float64Array(start.length - 1), new Float64Array(size)];
  yield* inRowSlices(matrix, (from, to) => {
    for (let row = from; row < to; row++) {
      for (let k = start[row]; k < start[row + 1]; k++) {
        const [j, magnitude] = [column[k], Math.abs(weight[k])];
        ofRows[row] = isSum ? ofRows[row] + magnitude : Math.max(ofRows[row], magnitude);
        ofColumns[j] = isSum ? ofColumns[j] + magnitude : Math.max(ofColumns[j], magnitude);
      }
    }
  });
  for (const norms of [ofRows, ofColumns])
    for (let k = 0; k < norms.length; k++) norms[k] = 1 / Math.sqrt(norms[k] || 1);
  return [ofRows, ofColumns];
}

function scale(matrix: SparseMatrix, ofRows: Float64Array, ofColumns: Float64Array): Steps<void> {
  const { start, column, weight } = matrix;
  return inRowSlices(matrix, (from, to) => {
    for (let row = from; row < to; row++)
      for (let k = start[row]; k < start[row + 1]; k++)
        weight[k] *= ofRows[row] * ofColumns[column[k]];
  });
}

/** The geometric mean of the magnitudes that are not next to 0, and are below `limit`. */
function usualMagnitude(lists: readonly Float64Array[], limit: number): number | undefined {
  let [sum, count] = [0, 0];
  for (const list of lists) {
    for (let k = 0; k < list.length; k++) {
      const magnitude = Math.abs(list[k]);
      if (!(magnitude > 1e-12 && magnitude < limit)) continue;
      sum += Math.log(magnitude);
      count++;
    }
  }
  return count > 0 ? Math.exp(sum / count) : undefined;
}
