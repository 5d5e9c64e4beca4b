import type { ArrayType } from "../support/shared-array";
import type { WeightArray } from "./couplings";

const INT8_MAX = 127;
const INT16_MAX = 32_767;
const INT32_MAX = 2_147_483_647;

/**
 * The largest number of which `unit` and every value are whole multiples, or `undefined` if the
 * multiples would not fit 32 bits. Euclid's algorithm serves fractions too, as `%` never rounds.
 */
export function commonUnit(values: ArrayLike<number>, unit: number = 0): number | undefined {
  let largest = unit;
  for (let k = 0; k < values.length; k++) {
    let magnitude = Math.abs(values[k]);
    if (magnitude > largest) largest = magnitude;
    if (magnitude === 0 || Math.floor(magnitude / unit + 0.5) * unit === magnitude) continue;
    while (magnitude > 0) [unit, magnitude] = [magnitude, unit % magnitude];
    if (largest / unit > INT32_MAX) return undefined;
  }
  if (unit === 0) return 1;
  return largest / unit > INT32_MAX ? undefined : unit;
}

/** The narrowest integer array for magnitudes up to `largest`. */
export function integerArrayType(largest: number): ArrayType<WeightArray> {
  if (largest <= INT8_MAX) return Int8Array;
  return largest <= INT16_MAX ? Int16Array : Int32Array;
}

export function largestMagnitude(values: ArrayLike<number>): number {
  let largest = 0;
  for (let k = 0; k < values.length; k++) {
    const magnitude = Math.abs(values[k]);
    if (magnitude > largest) largest = magnitude;
  }
  return largest;
}

/** How to store a set of weights exactly in the least room. */
export interface Narrowing {
  readonly Type: ArrayType<WeightArray>;
  readonly scale: number;
  readonly largest: number;
  /** The value to store for a weight. */
  store(weight: number): number;
}

export function narrowingFor(weights: ArrayLike<number>): Narrowing {
  const unit = commonUnit(weights);
  const magnitude = largestMagnitude(weights);
  if (unit === undefined) {
    return { Type: Float64Array, scale: 1, largest: magnitude, store: (weight) => weight };
  }
  const store = (weight: number): number => Math.floor(weight / unit + 0.5);
  const largest = store(magnitude);
  return { Type: integerArrayType(largest), scale: unit, largest, store };
}
