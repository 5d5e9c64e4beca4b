import { DecimalUnit } from "../support/divisors";
import { inSlices, type Steps } from "../support/steps";
import { columnBounds, hasTrait, isRealColumn, type Program, REAL } from "./program";
import { EXACT_BELOW, roundingShare, rowsPerSlice } from "./sparse-rows";
import type { Terms } from "./terms";

/** By how much a constraint with reals may be broken, unless the user says otherwise. */
export const DEFAULT_TOLERANCE: number = 1e-6;
/** Where costs have no common unit, two that differ by this share of all coefficients are equal. */
const ROUNDING = 1e-12;
/** That share would hide real gains in a wider range. */
const WIDEST_INEXACT_RANGE = 1000;
/** A real is optimised to within this much. */
const REAL_STEP = 1e-6;
/** A proof with reals leaves open what they gain from the tolerance, up to these amounts. */
const [GAP_IN_TOLERANCES, GAP_SHARE] = [10, 1e-5];

/** How far doubles can be trusted with a program's costs. */
export interface Precision {
  /** A better solution is better by more than this. */
  readonly leastGain: number;
  /** Costs differ by multiples of this, so that `leastGain` hides no gain. 0 if there is no such unit. */
  readonly unit: number;
  /** The most that rounding can change a cost by. 0 if every cost is exact. */
  readonly costError: number;
  /** The least gap that a proof leaves. 0 if no real has a cost. */
  readonly realGap: number;
}

export function* precisionOf(program: Program): Steps<Precision> {
  const precision = yield* wholePrecisionOf(program);
  const dearest = dearestReal(program);
  if (dearest === 0) return precision;
  const { rows, objective } = program;
  const cheapest = objective.linear.reduce(
    (least, cost) => Math.min(least, Math.abs(cost) || least),
    dearest,
  );
  const usual = Math.max(precision.leastGain, 1e-3 * REAL_STEP * dearest);
  const leastGain = Math.min(usual, REAL_STEP * cheapest);
  const tolerance = rows.tolerance.reduce((most, own) => Math.max(most, own), DEFAULT_TOLERANCE);
  return {
    leastGain,
    unit: 0,
    costError: Math.min(usual, REAL_STEP * dearest),
    realGap: GAP_IN_TOLERANCES * tolerance * dearest,
  };
}

/** By how much a point that leans on the tolerance may cost less than a proven optimum of `cost`. */
export function gapAt({ objective }: Program, { realGap }: Precision, cost: number): number {
  if (realGap === 0 || cost === Infinity) return 0;
  return Math.max(realGap, GAP_SHARE * Math.abs(cost - objective.offset));
}

/** The largest weight that a real has in the objective. */
function dearestReal({ traits, objective: { linear, couplings }, squares }: Program): number {
  const weightOf = (j: number): number =>
    Math.abs(linear[j]) +
    Math.abs(squares[j]) +
    Math.abs(couplings.scale) * couplings.rowMagnitudes[j];
  return linear.reduce((most, _, j) => (traits[j] & REAL ? Math.max(most, weightOf(j)) : most), 0);
}

/** The decimal unit of the coefficients, but for the offset. */
export function* unitOfTerms({ linear, couplings: { values, scale } }: Terms): Steps<DecimalUnit> {
  const unit = new DecimalUnit();
  yield* inSlices(linear.length, (from, to) => {
    for (let j = from; j < to; j++) unit.add(linear[j]);
  });
  const isSettled = (): boolean =>
    !unit.exists ||
    (!(values instanceof Float64Array) && Number.isInteger(scale) && unit.divisor === 1);
  yield* inSlices(values.length, (from, to) => {
    for (let k = isSettled() ? to : from; k < to; k++)
      if (values[k] !== 0) unit.add(scale * values[k]);
  });
  return unit;
}

function* wholePrecisionOf(program: Program): Steps<Precision> {
  const { objective, squares, lower, upper } = program;
  const { linear, couplings } = objective;
  const unit = yield* unitOfTerms(objective);
  let [magnitude, modest] = [Math.abs(objective.offset), Math.abs(objective.offset)];
  yield* inSlices(linear.length, (from, to) => {
    for (let j = from; j < to; j++) {
      unit.add(squares[j]);
      const curved = Math.abs(squares[j]) + Math.abs(couplings.scale) * couplings.rowMagnitudes[j];
      const reach = Math.max(-lower[j], upper[j]);
      const capped = Math.min(reach, WIDEST_INEXACT_RANGE);
      // |xy| is at most the mean of the two squares.
      magnitude += reach * (Math.abs(linear[j]) + curved * reach);
      modest += capped * (Math.abs(linear[j]) + curved * capped);
    }
  });
  const isWhole = unit.scale === 1 && Number.isInteger(objective.offset) && magnitude < EXACT_BELOW;
  const costError = isWhole ? 0 : 16 * Number.EPSILON * magnitude;
  const leastGain = unit.exists ? 0.99 * unit.value : ROUNDING * modest;
  return { leastGain, unit: unit.exists ? unit.value : 0, costError, realGap: 0 };
}

/** For each row, its `roundingShare`, or 0 if doubles are exact for it anywhere in the box. */
export function* roundingSharesOf(program: Program): Steps<Float64Array> {
  const { rows } = program;
  const { start, column, weight, tolerance } = rows;
  const { lower, upper } = columnBounds(program, program);
  const hasReals = hasTrait(program, REAL);
  const shares = new Float64Array(rows.count);
  const measure = (from: number, to: number): void => {
    for (let row = from; row < to; row++) {
      let magnitude = 0;
      let isWhole = tolerance[row] === 0;
      for (let k = start[row]; isWhole && k < start[row + 1]; k++) {
        magnitude += Math.abs(weight[k]) * Math.max(-lower[column[k]], upper[column[k]]);
        isWhole = Number.isInteger(weight[k]) && !(hasReals && isRealColumn(program, column[k]));
      }
      if (!isWhole || magnitude >= EXACT_BELOW) shares[row] = roundingShare(rows, row);
    }
  };
  yield* inSlices(rows.count, measure, rowsPerSlice(rows));
  return shares;
}

/** The magnitude of a variable, as far as a row's margin counts it. */
export function modestReach(lower: number, upper: number): number {
  return Math.min(Math.max(-lower, upper), WIDEST_INEXACT_RANGE);
}
