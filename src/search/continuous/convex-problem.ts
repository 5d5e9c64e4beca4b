import { NONE } from "../../kernel/constants";
import { forEachNeighbour } from "../../problem/couplings";
import type { Box, Program } from "../../problem/program";
import type { SparseRows } from "../../problem/sparse-rows";
import { inSlices, type Steps } from "../../support/steps";
import { inRowSlices, MatrixBuilder, type SparseMatrix } from "./sparse-matrix";

/** Minimise `linear·x + Σ curvature·x²/2 + x·pairs·x/2` over reals in a box, within the rows' ranges. */
export interface ConvexProblem extends Box {
  readonly linear: Float64Array;
  readonly curvature: Float64Array;
  /** Symmetric, with no diagonal. */
  readonly pairs: SparseMatrix;
  readonly rows: SparseMatrix;
  readonly low: Float64Array;
  readonly high: Float64Array;
}

/** What is left of a program without its fixed variables, and without rows that then say nothing. */
export interface OpenPart extends ConvexProblem {
  /** The program's value of each variable. */
  pointAt(values: Float64Array): Float64Array;
  /** The other way. */
  valuesAt(point: Float64Array): Float64Array;
  /** The program's multiplier of each row. */
  multipliersAt(values: Float64Array): Float64Array;
}

/** A program's objective. */
export type Costs = Pick<Program, "objective" | "squares">;

/** A program widens a row with reals by at most this much, or this share of its tolerance. */
const [MOST_MARGIN, MARGIN_SHARE] = [3.1e-8, 0.031];
const SIDE_STEPS = 1e6;

/** A row's range without its margin, where that can be told. An equality then has equal sides. */
export function statedRange({ low, high, tolerance }: SparseRows, row: number): [number, number] {
  const margin = Math.min(MOST_MARGIN, MARGIN_SHARE * tolerance[row]);
  const stated = (side: number): number => {
    const round = Math.round(side * SIDE_STEPS) / SIDE_STEPS;
    return Math.abs(round - side) <= margin ? round + 0 : side;
  };
  if (!(high[row] - low[row] <= 2 * margin)) return [stated(low[row]), stated(high[row])];
  const middle = stated((low[row] + high[row]) / 2);
  return [middle, middle];
}

/** `box` has the bounds of every column that the rows use. Columns beyond the objective's cost nothing. */
export function* openPartOf(rows: SparseRows, box: Box, costs?: Costs): Steps<OpenPart> {
  const { lower, upper } = box;
  const placeOf = new Int32Array(lower.length).fill(NONE);
  let size = 0;
  for (let j = 0; j < lower.length; j++) if (lower[j] < upper[j]) placeOf[j] = size++;
  const isOpen = (_: number, j: number): boolean => placeOf[j] !== NONE;
  const { rowOf, ...constraints } = yield* openRows(rows, placeOf, lower);
  return {
    ...constraints,
    ...(yield* openCosts(costs, placeOf, size, lower)),
    lower: lower.filter(isOpen),
    upper: upper.filter(isOpen),
    valuesAt: (point) => point.filter(isOpen),
    pointAt: (values) =>
      lower.map((least, j) =>
        placeOf[j] === NONE ? least : Math.min(Math.max(values[placeOf[j]], least), upper[j]),
      ),
    multipliersAt(values: Float64Array): Float64Array {
      const multipliers = new Float64Array(rows.count);
      for (let row = 0; row < values.length; row++) multipliers[rowOf[row]] = values[row];
      return multipliers;
    },
  };
}

function* openRows(
  rows: SparseRows,
  placeOf: Int32Array,
  fixed: Float64Array,
): Steps<Pick<ConvexProblem, "rows" | "low" | "high"> & { rowOf: Int32Array }> {
  const { count, start, column, weight } = rows;
  const builder = new MatrixBuilder(count, column.length);
  const [low, high] = [new Float64Array(count), new Float64Array(count)];
  const rowOf = new Int32Array(count);
  let kept = 0;
  yield* inRowSlices(rows, (from, to) => {
    for (let row = from; row < to; row++) {
      if (rows.low[row] === -Infinity && rows.high[row] === Infinity) continue;
      let [shift, isEmpty] = [0, true];
      for (let k = start[row]; k < start[row + 1]; k++) {
        if (placeOf[column[k]] === NONE) shift += weight[k] * fixed[column[k]];
        else if (weight[k] !== 0) {
          builder.add(placeOf[column[k]], weight[k]);
          isEmpty = false;
        }
      }
      if (isEmpty) continue;
      const [least, most] = statedRange(rows, row);
      [low[kept], high[kept], rowOf[kept]] = [least - shift, most - shift, row];
      kept = builder.endRow() + 1;
    }
  });
  return { rows: builder.build(), low: low.slice(0, kept), high: high.slice(0, kept), rowOf };
}

function* openCosts(
  costs: Costs | undefined,
  placeOf: Int32Array,
  size: number,
  fixed: Float64Array,
): Steps<Pick<ConvexProblem, "linear" | "curvature" | "pairs">> {
  const [linear, curvature] = [new Float64Array(size), new Float64Array(size)];
  const couplings = costs?.objective.couplings;
  const entries = Math.min(2 * (couplings?.pairs ?? 0), size * size);
  const builder = new MatrixBuilder(size, entries);
  const visit = (from: number, to: number): void => {
    for (let j = from; j < to; j++) {
      const place = placeOf[j];
      if (place === NONE) continue;
      linear[place] = costs?.objective.linear[j] ?? 0;
      curvature[place] = 2 * (costs?.squares[j] ?? 0);
      if (couplings && couplings.rowMagnitudes[j] > 0) {
        forEachNeighbour(couplings, j, (other, weight) => {
          if (placeOf[other] === NONE) linear[place] += weight * fixed[other];
          else builder.add(placeOf[other], weight);
        });
      }
      builder.endRow();
    }
  };
  const entriesPerVariable = (couplings?.values.length ?? 0) / (placeOf.length || 1);
  yield* inSlices(placeOf.length, visit, Math.ceil(2 ** 16 / (2 + entriesPerVariable)));
  return { linear, curvature, pairs: builder.build() };
}
