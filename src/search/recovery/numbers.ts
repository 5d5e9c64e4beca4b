import { largestMagnitude } from "../../problem/narrowing";

/** Numbers that differ by less than this share count as equal. */
const ROUNDING = 1e-9;
/** With larger factors allowed, any numbers would pass as multiples of some unit. */
const LARGEST_INEXACT_FACTOR = 1e7;
const LARGEST_NOISY_FACTOR = 1000;
const MOST_NOISE = 0.15;

export function isClose(a: number, b: number, share: number = ROUNDING): boolean {
  return Math.abs(a - b) <= share * Math.max(Math.abs(a), Math.abs(b));
}

export function median(values: ArrayLike<number>): number {
  return Float64Array.from(values).sort()[values.length >> 1];
}

/** The largest number of which all `values` are whole multiples, but for rounding. */
export function exactUnit(values: readonly number[]): number | undefined {
  const largest = largestMagnitude(values);
  const floor = values.every(Number.isSafeInteger) ? 0 : largest / LARGEST_INEXACT_FACTOR;
  let unit = largest;
  for (const value of values) {
    for (let rest = Math.abs(value); rest > floor / 4; ) {
      [unit, rest] = [rest, Math.abs(unit - rest * Math.round(unit / rest))];
    }
    // Euclid's algorithm magnifies rounding errors, so the unit is derived from `largest` again.
    unit = largest / Math.round(largest / unit);
  }
  const isMultiple = (value: number): boolean => isClose(value, unit * Math.round(value / unit));
  return unit > floor && values.every(isMultiple) ? unit : undefined;
}

/** The largest number of which all `values` are roughly whole multiples. */
export function noisyUnit(values: readonly number[]): number | undefined {
  const largest = largestMagnitude(values);
  for (let factor = 1; factor <= LARGEST_NOISY_FACTOR; factor++) {
    const unit = largest / factor;
    const fits = (value: number): boolean =>
      Math.abs(value / unit - Math.round(value / unit)) <= MOST_NOISE;
    if (values.every(fits)) return unit;
  }
  return undefined;
}

/** The places of the `count` least scores, the least first. */
export function placesOfLeast(scores: ArrayLike<number>, count: number): number[] {
  const places: number[] = [];
  for (let k = 0; k < scores.length; k++) {
    if (places.length === count && scores[k] >= scores[places[count - 1]]) continue;
    let rank = places.length;
    while (rank > 0 && scores[k] < scores[places[rank - 1]]) rank--;
    places.splice(rank, 0, k);
    places.length = Math.min(places.length, count);
  }
  return places;
}
