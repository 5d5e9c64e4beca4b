import { ROUNDING_TOLERANCE } from "./evaluation";
import type { LinearForm } from "./linear-form";

/** The most steps into which the largest of a constraint's fractional weights is cut. */
const FINEST_GRID = 2 ** 30;
/** The steps for weights with no common unit, such as 1 and π. */
const ROUNDED_GRID = 2 ** 16;

/** A constraint on bits in whole numbers with no common factor: `low ≤ form ≤ high`. */
export interface Row {
  readonly form: LinearForm;
  /** Both lie within the form's reach. */
  readonly low: number;
  readonly high: number;
  /** The least and greatest values that the form can reach. */
  readonly least: number;
  readonly most: number;
  /** How it matches its constraint. One that nothing meets becomes the nearest that can be met. */
  readonly fit: "exact" | "rounded" | "impossible";
}

export function toRow({ constant, indices, weights }: LinearForm, low: number, high: number): Row {
  const largest = weights.reduce((most, weight) => Math.max(most, Math.abs(weight)), 0);
  const exactUnit = commonUnit(weights, largest);
  const unit = exactUnit ?? largest / ROUNDED_GRID;
  const steps = weights.map((weight) => Math.round(weight / unit));
  const least = steps.reduce((sum, step) => sum + Math.min(step, 0), 0);
  const most = steps.reduce((sum, step) => sum + Math.max(step, 0), 0);
  const inSteps = (bound: number): number => {
    const exact = (bound - constant) / unit;
    if ([bound, constant, unit].every(Number.isInteger)) return exact;
    const noise = (ROUNDING_TOLERANCE * (Math.abs(bound) + Math.abs(constant))) / unit;
    return Math.abs(exact - Math.round(exact)) <= noise ? Math.round(exact) : exact;
  };
  const inReach = (value: number): number => Math.min(Math.max(value, least), most);
  const [from, to] = [Math.ceil(inSteps(low)), Math.floor(inSteps(high))];
  const isPossible = from <= to && from <= most && to >= least;
  return {
    form: { constant: 0, indices, weights: steps },
    low: inReach(Math.min(from, to)),
    high: inReach(Math.max(from, to)),
    least,
    most,
    fit: exactUnit === undefined ? "rounded" : isPossible ? "exact" : "impossible",
  };
}

/** The largest number of which all weights are whole multiples, but for rounding. */
function commonUnit(weights: readonly number[], largest: number): number | undefined {
  if (weights.every(Number.isInteger)) return weights.reduce(greatestCommonDivisor, 0) || 1;
  const inDecimals = decimalUnit(weights, largest);
  if (inDecimals !== undefined) return inDecimals;
  let steps = 1;
  for (const weight of weights) {
    const denominator = denominatorOf(Math.abs(weight) / largest);
    steps *= denominator / greatestCommonDivisor(steps, denominator);
    if (!(steps <= ROUNDED_GRID)) return undefined;
  }
  return largest / steps;
}

function decimalUnit(weights: readonly number[], largest: number): number | undefined {
  for (let scale = 10; largest * scale <= FINEST_GRID && scale < 1e22; scale *= 10) {
    const scaled = weights.map((weight) => weight * scale);
    if (scaled.every(isNearlyWhole)) {
      return scaled.map(Math.round).reduce(greatestCommonDivisor, 0) / scale;
    }
  }
  return undefined;
}

/** By continued fractions. Gives up with a number past the grid. */
function denominatorOf(ratio: number): number {
  let [previous, denominator, rest] = [0, 1, ratio];
  while (denominator <= ROUNDED_GRID && !isNearlyWhole(ratio * denominator)) {
    rest = 1 / (rest % 1);
    [previous, denominator] = [denominator, Math.floor(rest) * denominator + previous];
  }
  return Math.min(denominator, ROUNDED_GRID + 1);
}

function isNearlyWhole(value: number): boolean {
  return Math.abs(value - Math.round(value)) <= 8 * Number.EPSILON * Math.abs(value);
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : greatestCommonDivisor(b, a % b);
}

/** How far `level` lies above the row's range, or below it if negative. */
export function excessOf({ low, high }: Row, level: number): number {
  return level > high ? level - high : Math.min(0, level - low);
}
