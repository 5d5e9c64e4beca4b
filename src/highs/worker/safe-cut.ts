import { type Box, REAL } from "../../problem/program";
import type { SparseRows } from "../../problem/sparse-rows";

/** A cut is made only where the right side's fraction is this far from whole. */
const LEAST_FRACTION = 0.01;
/** A weight below this share of a cut's largest is dropped, or rounded away from 0. */
const LEAST_WEIGHT_SHARE = 1e-6;
/** What one product or quotient, and the rounding of the numbers in it, may be off by. */
const ROUNDING = 16 * Number.EPSILON;
/** A row whose range is narrower than this counts as an equality. */
const THIN_RANGE = 1e-6;

/** `Σ weight·column ≤ high`. */
export interface Cut {
  readonly columns: number[];
  readonly weights: number[];
  readonly high: number;
}

/** The rows and bounds that every feasible point keeps, and the point that is to be cut off. */
export interface CutSetting extends Box {
  readonly rows: SparseRows;
  readonly traits: Int32Array;
  readonly point: Float64Array;
  readonly activities: Float64Array;
}

/** A sum, and the most that rounding may have changed it by. */
class Rounded {
  value: number = 0;
  error: number = 0;

  add(term: number): void {
    this.value += term;
    this.error += ROUNDING * Math.abs(term) + Number.EPSILON * Math.abs(this.value);
  }

  get most(): number {
    return this.value + this.error;
  }
}

class Form extends Map<number, Rounded> {
  add(j: number, term: number): void {
    const sum = this.get(j) ?? new Rounded();
    sum.add(term);
    this.set(j, sum);
  }

  addRow({ start, column, weight }: SparseRows, row: number, factor: number): void {
    for (let k = start[row]; k < start[row + 1]; k++) this.add(column[k], factor * weight[k]);
  }
}

/**
 * The mixed-integer rounding of a sum of rows. Every rounding error is put on the safe side (Cook, Dash,
 * Fukasawa and Goycoolea, 2009), so it holds at every feasible point whatever the multipliers are.
 */
export function safeCut(
  setting: CutSetting,
  multipliers: Iterable<[row: number, multiplier: number]>,
): Cut | undefined {
  const { rows, traits, activities } = setting;
  // The sum is written as `Σ weight·distance ≤ right`, in each variable's and row's distance from a bound.
  const [sum, right] = [new Form(), new Rounded()];
  const slacks: { row: number; weight: number; sign: number; side: number }[] = [];
  for (const [row, multiplier] of multipliers) {
    const [low, high] = [rows.low[row] - rows.tolerance[row], rows.high[row] + rows.tolerance[row]];
    const isThin = rows.high[row] - rows.low[row] < THIN_RANGE;
    const isLow = isThin ? multiplier < 0 : activities[row] - low < high - activities[row];
    const [sign, side] = isLow ? [1, low] : [-1, high];
    if (!Number.isFinite(side)) continue;
    sum.addRow(rows, row, multiplier);
    right.add(multiplier * side);
    if (sign * multiplier > 0) slacks.push({ row, weight: -sign * multiplier, sign, side });
  }
  const distances: { j: number; weight: number; sign: number; bound: number }[] = [];
  for (const [j, { value, error }] of sum) {
    const [sign, bound] = nearerBound(setting, j);
    if (!Number.isFinite(bound)) return undefined;
    right.add(-value * bound);
    right.error += error * Math.abs(bound);
    distances.push({ j, weight: sign * value - error, sign, bound });
  }
  right.error += Number.EPSILON;
  const whole = Math.floor(right.most);
  const fraction = right.most - whole;
  if (!(Math.min(fraction, 1 - fraction) >= LEAST_FRACTION && Math.abs(whole) < 1e9))
    return undefined;

  const [cut, high] = [new Form(), new Rounded()];
  high.add(whole);
  for (const { j, weight, sign, bound } of distances) {
    const rounded = roundedWeight(weight, fraction, !(traits[j] & REAL) && Number.isInteger(bound));
    if (rounded === 0) continue;
    cut.add(j, sign * rounded);
    high.add(sign * rounded * bound);
  }
  for (const { row, weight, sign, side } of slacks) {
    const rounded = roundedWeight(weight, fraction, false);
    cut.addRow(rows, row, sign * rounded);
    high.add(sign * rounded * side);
  }
  return tidied(setting, cut, high);
}

/** No more than a distance's weight after the rounding. */
function roundedWeight(weight: number, fraction: number, isWhole: boolean): number {
  if (!isWhole) return (Math.min(0, weight) / (1 - fraction)) * (1 + ROUNDING);
  const floor = Math.floor(weight);
  const rise = (weight - floor - fraction) / (1 - fraction);
  return rise > 0 ? floor + rise - ROUNDING * (Math.abs(floor) + 1 / LEAST_FRACTION) : floor;
}

/** The cut with plain numbers. Each weight is moved by its error, and a tiny one to 0 or away from it. */
function tidied(setting: CutSetting, form: Form, high: Rounded): Cut | undefined {
  const { lower, upper } = setting;
  let largest = 0;
  for (const { value } of form.values()) largest = Math.max(largest, Math.abs(value));
  const least = LEAST_WEIGHT_SHARE * largest;
  const [columns, weights]: number[][] = [[], []];
  for (const [j, { value, error }] of form) {
    const isTiny = Math.abs(value) < least;
    const leastTerm = Math.min(
      ...[value - error, value + error].flatMap((own) => [own * lower[j], own * upper[j]]),
    );
    if (isTiny && Number.isFinite(leastTerm)) {
      high.add(-leastTerm);
      continue;
    }
    const [sign, bound] = nearerBound(setting, j);
    if (!Number.isFinite(bound)) return undefined;
    const weight = isTiny ? -sign * (least + error) : value - sign * error;
    high.add((weight - value) * bound);
    high.error += error * Math.abs(bound);
    columns.push(j);
    weights.push(weight);
  }
  if (columns.length === 0) return undefined;
  // A power of two changes no digit.
  const scale = 2 ** -Math.round(Math.log2(largest));
  return { columns, weights: weights.map((own) => own * scale), high: high.most * scale };
}

/** The bound that a variable is nearer to, and the direction in which it leaves that. */
function nearerBound(
  { lower, upper, point }: CutSetting,
  j: number,
): [sign: number, bound: number] {
  return point[j] - lower[j] <= upper[j] - point[j] ? [1, lower[j]] : [-1, upper[j]];
}
