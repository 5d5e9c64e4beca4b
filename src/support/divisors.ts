import { placesOf } from "./decimal";

const ROUNDING_SHARE = 8 * Number.EPSILON;
/** The most steps of a unit that is no decimal, such as a third. */
const MOST_STEPS = 2 ** 16;
/** Up to this size, a number that is nearly whole is so for a reason. */
const NEARLY_WHOLE_UP_TO = 2 ** 30;
/** Above it, only numbers that are spelled with this many places have a unit. */
const MOST_SPELLED_PLACES = 9;

export function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : greatestCommonDivisor(b, a % b);
}

/** Whether a product or quotient would be whole but for its rounding. */
function isNearlyWhole(value: number, share: number = ROUNDING_SHARE): boolean {
  return Math.abs(value - Math.round(value)) <= share * Math.abs(value);
}

/** Finds the largest decimal of which some numbers are all whole multiples, but for rounding. */
export class DecimalUnit {
  /** The power of ten that makes them whole. */
  scale: number = 1;
  /** Their greatest common divisor, once they are. */
  divisor: number = 0;
  #largest: number = 0;
  #areSpelled: boolean = true;

  add(value: number): void {
    const magnitude = Math.abs(value);
    if (magnitude > this.#largest) this.#largest = magnitude;
    if (this.scale === 1 && Number.isInteger(magnitude)) {
      if (this.divisor !== 1) this.divisor = greatestCommonDivisor(this.divisor, magnitude);
      return;
    }
    this.#areSpelled &&= placesOf(magnitude) <= MOST_SPELLED_PLACES;
    while (this.exists && !isNearlyWhole(magnitude * this.scale)) {
      this.scale *= 10;
      this.divisor *= 10;
    }
    if (this.exists)
      this.divisor = greatestCommonDivisor(this.divisor, Math.round(magnitude * this.scale));
  }

  get exists(): boolean {
    if (this.scale === 1 || this.#areSpelled) return true;
    return this.scale < 1e22 && this.#largest * this.scale <= NEARLY_WHOLE_UP_TO;
  }

  /** 1 if all the numbers were 0. */
  get value(): number {
    return (this.divisor || 1) / this.scale;
  }
}

/** The largest number of which all weights are whole multiples to this share, if it is not tiny. */
export function commonUnit(
  weights: readonly number[],
  share: number = ROUNDING_SHARE,
): number | undefined {
  const decimal = new DecimalUnit();
  for (const weight of weights) decimal.add(weight);
  const largest = weights.reduce((most, weight) => Math.max(most, Math.abs(weight)), 0);
  if (decimal.exists && (decimal.scale === 1 || largest <= NEARLY_WHOLE_UP_TO * decimal.value))
    return decimal.value;
  let steps = 1;
  for (const weight of weights) {
    const denominator = denominatorOf(Math.abs(weight) / largest, share);
    steps *= denominator / greatestCommonDivisor(steps, denominator);
    if (!(steps <= MOST_STEPS)) return undefined;
  }
  return largest / steps;
}

/** By continued fractions. Gives up with a number past the most steps. */
function denominatorOf(ratio: number, share: number): number {
  let [previous, denominator, rest] = [0, 1, ratio];
  while (denominator <= MOST_STEPS && !isNearlyWhole(ratio * denominator, share)) {
    rest = 1 / (rest % 1);
    [previous, denominator] = [denominator, Math.floor(rest) * denominator + previous];
  }
  return Math.min(denominator, MOST_STEPS + 1);
}
