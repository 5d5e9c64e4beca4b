import { NONE } from "../../kernel/constants";
import { type Box, type Program, REAL } from "../../problem/program";
import { RowsBuilder, type SparseRows } from "../../problem/sparse-rows";
import type { Steps } from "../../support/steps";
import { openPartOf, statedRange } from "./convex-problem";
import { curvatureFloor } from "./convexity";
import { dualBound, NO_COST } from "./dual-bound";
import { type Effort, solveConvex } from "./solve-convex";
import { inRowSlices, type Meter } from "./sparse-matrix";

const EFFORT: Effort = { error: 1e-13, firstRounds: 0, mostRounds: 1000, products: 2e9 };
/** An iterate with a larger error is not worth judging. */
const LARGEST_ERROR = 1e-5;
const SET_UP_WORK = 60;

/**
 * The point with the integers of `values` and the cheapest reals, which the caller has yet to judge.
 * It is `"unsuited"` if the reals' rows are not linear, or their objective is not convex.
 */
export function* withBestAmounts(
  program: Program,
  values: Float64Array,
  meter: Meter,
): Steps<Float64Array | "unsuited" | undefined> {
  const { traits, objective } = program;
  const [lower, upper] = [program.lower, program.upper].map((bounds) =>
    bounds.map((bound, j) => (traits[j] & REAL ? bound : values[j])),
  );
  const box = { lower, upper };
  meter.work +=
    SET_UP_WORK * (program.rows.column.length + lower.length + objective.couplings.pairs);
  const rows = yield* rowsOfReals(program, box);
  if (rows === "unsuited" || !rows) return rows;
  const part = yield* openPartOf(rows, box, program);
  if (part.curvature.some((own) => own < 0) || !(yield* curvatureFloor(part, meter)))
    return "unsuited";
  const best = yield* solveConvex(part, EFFORT, meter, function* ({ ray }): Steps<boolean> {
    return (yield* dualBound(rows, box, NO_COST, part.multipliersAt(ray))).safe > 0;
  });
  return best && best.error <= LARGEST_ERROR ? part.pointAt(best.values) : undefined;
}

/**
 * The rows over the variables that `box` leaves open. One with a single variable narrows `box` instead.
 * It gives nothing if one is plainly broken.
 */
function* rowsOfReals(program: Program, box: Box): Steps<SparseRows | "unsuited" | undefined> {
  const { rows } = program;
  const { start, column, weight, tolerance } = rows;
  const columns = columnsWithin(program, box);
  if (!columns) return "unsuited";
  const builder = new RowsBuilder();
  const weights = new Map<number, number>();
  let isBroken = false;
  yield* inRowSlices(rows, (from, to) => {
    for (let row = from; row < to && !isBroken; row++) {
      let [shift, size] = [0, 0];
      weights.clear();
      for (let k = start[row]; k < start[row + 1]; k++) {
        const [j, term] = [columns.variable[column[k]], weight[k] * columns.factor[column[k]]];
        if (j === NONE) [shift, size] = [shift + term, size + Math.abs(term)];
        else if (term !== 0) weights.set(j, (weights.get(j) ?? 0) + term);
      }
      const [low, high] = statedRange(rows, row).map((side) => side - shift);
      const room = tolerance[row] + 1e-12 * size;
      if (weights.size > 1) {
        for (const [j, own] of weights) builder.add(j, own);
        builder.endRow(low, high, 1, 0, room);
        continue;
      }
      const [[j, own] = [NONE, 0]] = weights;
      isBroken = own === 0 ? low > room || high < -room : narrow(box, j, own, low, high) > room;
    }
  });
  return isBroken ? undefined : builder.build();
}

/** Narrows a variable to `low ≤ weight·x ≤ high`. Returns by how much that is still broken. */
function narrow(box: Box, j: number, weight: number, low: number, high: number): number {
  const { lower, upper } = box;
  const [from, to] = weight > 0 ? [low / weight, high / weight] : [high / weight, low / weight];
  const within = (value: number): number => Math.min(Math.max(value, lower[j]), upper[j]);
  [lower[j], upper[j]] = [within(from), within(to)];
  return Math.abs(weight) * Math.max(from - lower[j], upper[j] - to);
}

/** Each column as a factor times an open variable or `NONE`. Nothing if one is a product of two. */
function columnsWithin(
  { first, second }: Program,
  { lower, upper }: Box,
): { variable: Int32Array; factor: Float64Array } | undefined {
  const size = lower.length;
  const variable = new Int32Array(size + first.length);
  const factor = new Float64Array(size + first.length);
  for (let j = 0; j < size; j++) {
    variable[j] = lower[j] < upper[j] ? j : NONE;
    factor[j] = lower[j] < upper[j] ? 1 : lower[j];
  }
  for (let k = 0; k < first.length; k++) {
    const [a, b] = [variable[first[k]], variable[second[k]]];
    if (a !== NONE && b !== NONE) return undefined;
    variable[size + k] = a === NONE ? b : a;
    factor[size + k] = factor[first[k]] * factor[second[k]];
  }
  return { variable, factor };
}
