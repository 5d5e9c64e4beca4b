import { DecimalUnit, greatestCommonDivisor, isNearlyWhole } from "../support/divisors";
import type { LinearForm } from "./linear-form";
import { ROUNDING_TOLERANCE } from "./shortfall";

/** The steps for weights with no common unit, such as 1 and π. */
export const ROUNDED_GRID: number = 2 ** 16;

/** A constraint on bits in whole numbers with no common factor: `low ≤ form ≤ high`. */
export interface Row {
  readonly form: LinearForm;
  /** Both lie within the form's reach. */
  readonly low: number;
  readonly high: number;
  /** The least and greatest values that the form can reach. */
  readonly least: number;
  readonly most: number;
}

/** A constraint that nothing meets becomes the nearest that can be met. */
export function toRow({ constant, indices, weights }: LinearForm, low: number, high: number): Row {
  const unit = commonUnit(weights) ?? largestOf(weights) / ROUNDED_GRID;
  const steps = weights.map((weight) => Math.round(weight / unit));
  const least = steps.reduce((sum, step) => sum + Math.min(step, 0), 0);
  const most = steps.reduce((sum, step) => sum + Math.max(step, 0), 0);
  const inReach = (value: number): number => Math.min(Math.max(value, least), most);
  const [from, to] = [
    Math.ceil(inSteps(low, constant, unit)),
    Math.floor(inSteps(high, constant, unit)),
  ];
  return {
    form: { constant: 0, indices, weights: steps },
    low: inReach(Math.min(from, to)),
    high: inReach(Math.max(from, to)),
    least,
    most,
  };
}

/** A bound less a constant, in units. It is whole if only rounding keeps it from that. */
export function inSteps(bound: number, constant: number, unit: number): number {
  const exact = (bound - constant) / unit;
  if (!Number.isFinite(bound)) return bound;
  if (Number.isInteger(bound) && Number.isInteger(constant) && Number.isInteger(unit)) return exact;
  const noise = (ROUNDING_TOLERANCE * (Math.abs(bound) + Math.abs(constant))) / unit;
  return Math.abs(exact - Math.round(exact)) <= noise ? Math.round(exact) : exact;
}

/** The largest number of which all weights are whole multiples, but for rounding. */
export function commonUnit(weights: readonly number[]): number | undefined {
  const decimal = new DecimalUnit();
  for (const weight of weights) decimal.add(weight);
  if (decimal.exists) return decimal.value;
  const largest = largestOf(weights);
  let steps = 1;
  for (const weight of weights) {
    const denominator = denominatorOf(Math.abs(weight) / largest);
    steps *= denominator / greatestCommonDivisor(steps, denominator);
    if (!(steps <= ROUNDED_GRID)) return undefined;
  }
  return largest / steps;
}

function largestOf(weights: readonly number[]): number {
  return weights.reduce((most, weight) => Math.max(most, Math.abs(weight)), 0);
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
