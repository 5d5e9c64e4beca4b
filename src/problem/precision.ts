import { DecimalUnit } from "../support/divisors";
import { inSlices, type Steps } from "../support/steps";
import { columnBounds, hasTrait, isRealColumn, type Program, REAL } from "./program";
import { rowsPerSlice } from "./sparse-rows";

/** Sums of whole numbers are exact below this. */
export const EXACT_BELOW: number = 2 ** 52;
/** Where costs have no common unit, two that differ by this share of all coefficients are equal. */
const ROUNDING = 1e-12;
/** That share would hide real gains in a wider range. */
const WIDEST_INEXACT_RANGE = 1000;
/** A real is optimised to within this much. */
const REAL_STEP = 1e-6;

/** How far doubles can be trusted with a program. */
export interface Precision {
  /** A better solution is better by more than this. */
  readonly leastGain: number;
  /** The most that rounding can change a cost by. 0 if every cost is exact. */
  readonly costError: number;
  /** Whether rounding is too small to spoil a proof. */
  readonly allowsProof: boolean;
}

export function* precisionOf(program: Program): Steps<Precision> {
  const { leastGain, costError } = yield* costPrecisionOf(program);
  const realGain = REAL_STEP * dearestReal(program);
  if (realGain > 0) {
    const gain = Math.min(realGain, Math.max(leastGain, 1e-3 * realGain));
    return { leastGain: gain, costError: gain, allowsProof: yield* areRowsExact(program) };
  }
  return {
    leastGain,
    costError,
    allowsProof: costError <= 0.01 * leastGain && (yield* areRowsExact(program)),
  };
}

/** The largest weight that a real has in the objective. */
function dearestReal({ traits, objective: { linear, couplings }, squares }: Program): number {
  const weightOf = (j: number): number =>
    Math.abs(linear[j]) +
    Math.abs(squares[j]) +
    Math.abs(couplings.scale) * couplings.rowMagnitudes[j];
  return linear.reduce((most, _, j) => (traits[j] & REAL ? Math.max(most, weightOf(j)) : most), 0);
}

export function* costPrecisionOf(program: Program): Steps<Omit<Precision, "allowsProof">> {
  const { objective, squares, lower, upper } = program;
  const { linear, couplings } = objective;
  const unit = new DecimalUnit();
  let [magnitude, modest] = [Math.abs(objective.offset), Math.abs(objective.offset)];
  yield* inSlices(linear.length, (from, to) => {
    for (let j = from; j < to; j++) {
      unit.add(linear[j]);
      unit.add(squares[j]);
      const curved = Math.abs(squares[j]) + Math.abs(couplings.scale) * couplings.rowMagnitudes[j];
      const reach = Math.max(-lower[j], upper[j]);
      const capped = Math.min(reach, WIDEST_INEXACT_RANGE);
      // |xy| is at most the mean of the two squares.
      magnitude += reach * (Math.abs(linear[j]) + curved * reach);
      modest += capped * (Math.abs(linear[j]) + curved * capped);
    }
  });
  const { values, scale } = couplings;
  const isSettled = (): boolean =>
    !unit.exists ||
    (!(values instanceof Float64Array) && Number.isInteger(scale) && unit.divisor === 1);
  yield* inSlices(values.length, (from, to) => {
    for (let k = isSettled() ? to : from; k < to; k++)
      if (values[k] !== 0) unit.add(scale * values[k]);
  });
  const isWhole = unit.scale === 1 && Number.isInteger(objective.offset) && magnitude < EXACT_BELOW;
  const costError = isWhole ? 0 : 16 * Number.EPSILON * magnitude;
  const leastGain = unit.exists ? 0.99 * unit.value : ROUNDING * modest;
  return { leastGain, costError };
}

/** A row of fractions has bounds that were widened for rounding, but only for modest values. */
function* areRowsExact(program: Program): Steps<boolean> {
  const { count, start, column, weight } = program.rows;
  const { lower, upper } = columnBounds(program, program);
  const hasReals = hasTrait(program, REAL);
  const isReal = (j: number): boolean => isRealColumn(program, j);
  let areExact = true;
  const check = (from: number, to: number): void => {
    for (let row = from; row < to; row++) {
      // Such a row is judged to a tolerance.
      if (hasReals && column.subarray(start[row], start[row + 1]).some(isReal)) continue;
      let magnitude = 0;
      let fractions = 0;
      for (let k = start[row]; k < start[row + 1]; k++) {
        const reach = Math.max(-lower[column[k]], upper[column[k]]);
        magnitude += Math.abs(weight[k]) * reach;
        if (Number.isInteger(weight[k])) continue;
        fractions += Math.abs(weight[k]) * reach;
        if (reach > WIDEST_INEXACT_RANGE) areExact = false;
      }
      if (!(magnitude < (fractions > 0 ? 100 * fractions : EXACT_BELOW))) areExact = false;
    }
  };
  yield* inSlices(count, check, rowsPerSlice(program.rows));
  return areExact;
}

/** The magnitude of a variable, as far as a row's tolerance counts it. */
export function modestReach(lower: number, upper: number): number {
  return Math.min(Math.max(-lower, upper), WIDEST_INEXACT_RANGE);
}
