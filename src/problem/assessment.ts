import { COMPUTED, costAt, isRealColumn, type Program, withProducts } from "./program";
import { EXACT_BELOW, excessOf, roundingShare } from "./sparse-rows";

/** A row with reals uses this share of its tolerance, so that the user's own test agrees. */
const TOLERANCE_SHARE = 0.95;
/** A computed real is updated move by move, and drifts by less than this share. */
const DRIFT_SHARE = 1e-9;

/** What a program makes of a point. */
export interface Assessment {
  readonly energy: number;
  /** The sum of the amounts by which rows are broken. */
  readonly violation: number;
}

/**
 * Ranks a point for the search. Where a row has no reals, it counts as broken only if the user's
 * own test would say so too, so a proof may rule such a point out.
 */
export function assess(program: Program, values: Float64Array): Assessment {
  const { rows } = program;
  const { start, column, weight } = rows;
  const columns = withProducts(program, values);
  let violation = 0;
  for (let row = 0; row < rows.count; row++) {
    let activity = 0;
    let magnitude = 0;
    for (let k = start[row]; k < start[row + 1]; k++) {
      const term = weight[k] * columns[column[k]];
      activity += term;
      magnitude += Math.abs(term);
    }
    const excess = excessOf(rows, row, activity);
    if (excess > 0 || magnitude >= EXACT_BELOW)
      violation += rows.unit[row] * brokenBy(program, row, columns, excess, magnitude);
  }
  return { energy: costAt(program, values), violation };
}

/** `excess` and `magnitude` were worked out in doubles. */
function brokenBy(
  program: Program,
  row: number,
  columns: Float64Array,
  excess: number,
  magnitude: number,
): number {
  const { rows, traits } = program;
  const { start, column, weight, tolerance } = rows;
  const rounding = roundingShare(rows, row) * magnitude;
  if (excess > tolerance[row] + rounding + DRIFT_SHARE * (1 + magnitude)) return excess;
  let [isWhole, hasReals, realRounding] = [tolerance[row] === 0, false, 0];
  for (let k = start[row]; k < start[row + 1]; k++) {
    const value = columns[column[k]];
    isWhole &&= Number.isInteger(weight[k]) && Number.isSafeInteger(value);
    if (!isRealColumn(program, column[k])) continue;
    hasReals = true;
    const term = Math.abs(weight[k] * value);
    realRounding +=
      traits[column[k]] & COMPUTED
        ? rounding + DRIFT_SHARE * (1 + term)
        : 2 * Number.EPSILON * term;
  }
  if (isWhole && !hasReals)
    return magnitude < EXACT_BELOW ? excess : exactExcess(program, row, columns);
  const allowed = hasReals
    ? TOLERANCE_SHARE * tolerance[row] + realRounding
    : tolerance[row] + rounding;
  return excess > allowed ? excess : 0;
}

function exactExcess({ rows }: Program, row: number, columns: Float64Array): number {
  const { start, column, weight, low, high } = rows;
  let activity = 0n;
  for (let k = start[row]; k < start[row + 1]; k++)
    activity += BigInt(weight[k]) * BigInt(columns[column[k]]);
  if (activity < low[row]) return Number(BigInt(Math.ceil(low[row])) - activity);
  return activity > high[row] ? Number(activity - BigInt(Math.floor(high[row]))) : 0;
}
