import { NONE } from "../../../kernel/constants";
import { forEachNeighbour } from "../../../problem/couplings";
import { type Box, nearestIn, type Program, withProducts } from "../../../problem/program";
import {
  EXACT_BELOW,
  RowsBuilder,
  roundingShare,
  rowsPerSlice,
  type SparseRows,
} from "../../../problem/sparse-rows";
import { couplingsAmong } from "../../../problem/sub-couplings";
import type { Terms } from "../../../problem/terms";
import { TermsBuilder } from "../../../problem/terms-builder";
import { inSlices, type Steps } from "../../../support/steps";
import { Bounds } from "./bounds";
import { costWithinLimit, limited, searchLimit } from "./limits";
import { fillSlack, findSlacks, type Slack } from "./slacks";

const COPIED_FROM_PAIRS = 10_000;

/** A program with finite bounds that stands for another. */
export interface Presolved {
  readonly program: Program;
  /** A feasible point that costs less than this, if the other has any, is not lost to a limit. */
  readonly coversCostsBelow: number;
  /** Whether it has all feasible points, and not just a best one. */
  readonly keepsAll: boolean;
  /** The most by which rounding has changed a cost in the reduction. */
  readonly costError: number;
  /** The other's point that one of this program stands for. */
  lift(values: Float64Array): Float64Array;
  /** The point of this program that is nearest to one of the other. */
  project(values: Float64Array): Float64Array;
}

/** The program as it is, but for limits in place of infinite bounds. */
export function unreduced(whole: Program): Presolved {
  const limit = searchLimit(whole);
  const program = { ...whole, ...limited(whole, limit) };
  return {
    program,
    coversCostsBelow: costWithinLimit(whole, whole, limit),
    keepsAll: true,
    costError: 0,
    lift: (values) => values,
    project: (values) => nearestIn(program, values),
  };
}

/**
 * Tightens bounds, and removes fixed variables, slacks and rows that always hold. It gives nothing
 * if no point is feasible. Without `keepsAll`, it may keep only one of the best points.
 */
export function* presolve(whole: Program, keepsAll: boolean): Steps<Presolved | undefined> {
  const bounds = new Bounds(whole);
  yield* bounds.tighten(keepsAll);
  if (bounds.isEmpty) return undefined;
  const { size } = whole.objective;
  const limit = searchLimit(whole);
  const open: Box = { lower: bounds.lower.slice(0, size), upper: bounds.upper.slice(0, size) };
  const { lower, upper } = limited(open, limit);
  bounds.lower.set(lower);
  bounds.upper.set(upper);
  const slacks = keepsAll ? [] : yield* findSlacks(whole, bounds);

  // Removed variables stand in `settled`, and slacks as 0.
  const placeOf = new Int32Array(size + whole.first.length);
  const settled = new Float64Array(size);
  for (let j = 0; j < size; j++) if (lower[j] === upper[j]) placeOf[j] = NONE;
  for (const factors of [whole.first, whole.second]) for (const j of factors) placeOf[j] = 0;
  for (let j = 0; j < size; j++) if (placeOf[j] === NONE) settled[j] = lower[j];
  for (const { entries } of slacks) for (const k of entries) placeOf[whole.rows.column[k]] = NONE;
  let columnCount = 0;
  for (let j = 0; j < placeOf.length; j++) if (placeOf[j] !== NONE) placeOf[j] = columnCount++;
  const kept = (values: Float64Array): Float64Array => {
    const part = new Float64Array(columnCount - whole.first.length);
    for (let j = 0; j < size; j++) if (placeOf[j] !== NONE) part[placeOf[j]] = values[j];
    return part;
  };
  yield;
  const box = { lower: kept(lower), upper: kept(upper) };
  const { objective, costError } = yield* reducedObjective(whole, placeOf, settled, slacks, box);
  const program: Program = {
    ...box,
    traits: whole.traits.filter((_, j) => placeOf[j] !== NONE),
    squares: kept(whole.squares),
    objective,
    rows: yield* reducedRows(whole.rows, bounds, placeOf, settled, slacks),
    first: whole.first.map((j) => placeOf[j]),
    second: whole.second.map((j) => placeOf[j]),
  };
  return {
    program,
    coversCostsBelow: costWithinLimit(whole, open, limit),
    keepsAll,
    costError,
    project: (values) => nearestIn(program, kept(values)),
    lift(values: Float64Array): Float64Array {
      const lifted = settled.slice();
      for (let j = 0; j < size; j++) if (placeOf[j] !== NONE) lifted[j] = values[placeOf[j]];
      const columns = withProducts(whole, lifted);
      for (const slack of slacks) fillSlack(whole, bounds, slack, columns);
      return columns.subarray(0, size);
    },
  };
}

function* reducedObjective(
  { objective, squares, rows }: Program,
  placeOf: Int32Array,
  settled: Float64Array,
  slacks: readonly Slack[],
  { lower, upper }: Box,
): Steps<{ objective: Terms; costError: number }> {
  if (lower.length === objective.size) return { objective, costError: 0 };
  const builder = new TermsBuilder(lower.length);
  let [magnitude, isWhole] = [0, true];
  const addConstant = (value: number): void => {
    builder.offset += value;
    magnitude += Math.abs(value);
    isWhole &&= Number.isInteger(value);
  };
  const addLinear = (j: number, weight: number): void => {
    const place = placeOf[j];
    isWhole &&= Number.isInteger(weight);
    if (place === NONE) addConstant(weight * settled[j]);
    else {
      builder.linear[place] += weight;
      magnitude += Math.abs(weight) * Math.max(-lower[place], upper[place]);
    }
  };
  addConstant(objective.offset);
  const { couplings } = objective;
  // Building many pairs anew takes several times as long as leaving some out.
  const isCopied =
    couplings.kind === "sparse" &&
    couplings.pairs >= COPIED_FROM_PAIRS &&
    lower.length >= 0.9 * objective.size;
  let i = 0;
  const addPair = (j: number, weight: number): void => {
    if (j < i) return;
    if (placeOf[i] === NONE) addLinear(j, weight * settled[i]);
    else if (placeOf[j] === NONE) addLinear(i, weight * settled[j]);
    else if (!isCopied) builder.add(placeOf[i], placeOf[j], weight);
  };
  const addVariables = (_: number, to: number): void => {
    for (; i < to; i++) {
      addLinear(i, objective.linear[i] + squares[i] * settled[i]);
      forEachNeighbour(objective.couplings, i, addPair);
    }
  };
  yield* inSlices(
    objective.size,
    addVariables,
    Math.ceil(2 ** 16 / (1 + objective.couplings.values.length / objective.size)),
  );
  for (const { row, costPerStep } of slacks) {
    if (costPerStep === 0) continue;
    addConstant(costPerStep * rows.low[row]);
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++)
      addLinear(rows.column[k], -costPerStep * rows.weight[k]);
  }
  const costError = isWhole && magnitude < EXACT_BELOW ? 0 : 4 * Number.EPSILON * magnitude;
  const built = yield* builder.buildInSlices();
  if (!isCopied) return { objective: built, costError };
  return {
    objective: { ...built, couplings: yield* couplingsAmong(couplings, placeOf, lower.length) },
    costError,
  };
}

function* reducedRows(
  rows: SparseRows,
  bounds: Bounds,
  placeOf: Int32Array,
  settled: Float64Array,
  slacks: readonly Slack[],
): Steps<SparseRows> {
  const { start, column, weight, unit, penalty, tolerance } = rows;
  const { low, high } = bounds;
  for (const { row, least, most } of slacks) {
    low[row] -= most;
    high[row] -= least;
  }
  if (!placeOf.includes(NONE) && low.every((_, row) => bounds.isLive(row)))
    return { ...rows, low, high };
  const builder = new RowsBuilder(rows.count, column.length);
  const copy = (from: number, to: number): void => {
    for (let row = from; row < to; row++) {
      if (!bounds.isLive(row)) continue;
      let [shift, magnitude, isWhole] = [0, 0, tolerance[row] === 0];
      for (let k = start[row]; k < start[row + 1]; k++) {
        if (placeOf[column[k]] !== NONE) builder.add(placeOf[column[k]], weight[k]);
        else {
          const term = weight[k] * settled[column[k]];
          shift += term;
          magnitude += Math.abs(term);
          isWhole &&= Number.isInteger(term);
        }
      }
      const [from, to] = [low[row] - shift, high[row] - shift];
      const isExact = isWhole && magnitude < EXACT_BELOW && isModest(from) && isModest(to);
      const rounding = isExact ? 0 : roundingShare(rows, row) * magnitude;
      builder.endRow(from, to, unit[row], penalty[row], tolerance[row] + rounding);
    }
  };
  yield* inSlices(rows.count, copy, rowsPerSlice(rows));
  return builder.build();
}

function isModest(bound: number): boolean {
  return Math.abs(bound) < EXACT_BELOW || !Number.isFinite(bound);
}
