import type { DenseCouplings, WeightArray } from "../problem/couplings";
import { commonUnit, largestMagnitude } from "../problem/narrowing";
import type { ArrayType } from "./arena";
import { BLOCK, Lanes, WIDE_TABU_PENALTY } from "./constants";
import { sampleWeights, toleratesRounding } from "./rounding";

export { Lanes };

const WEIGHT_ARRAYS: Record<Lanes, ArrayType<WeightArray>> = {
  [Lanes.narrow]: Int8Array,
  [Lanes.bytes]: Int8Array,
  [Lanes.shorts]: Int16Array,
  [Lanes.integers]: Int32Array,
  [Lanes.doubles]: Float64Array,
  [Lanes.sparse]: Float64Array,
};

export function weightArrayType(lanes: Lanes): ArrayType<WeightArray> {
  return WEIGHT_ARRAYS[lanes];
}

/** The length of a dense row with its padding. */
export function padded(size: number): number {
  return Math.max(1, Math.ceil(size / BLOCK)) * BLOCK;
}

/** The tabu penalty must exceed the difference of any two gains. */
const LARGEST_INTEGER_GAIN = WIDE_TABU_PENALTY / 2 - 1;

/** The lanes for a problem, and the energy that one step of a lane stands for. */
export interface LaneChoice {
  readonly lanes: Lanes;
  readonly unit: number;
  /** Whether the weights lose digits, so that the kernel's energies are estimates. */
  readonly rounded: boolean;
}

/** The narrowest lanes that are exact, or whose rounding does not affect the search. */
export function chooseLanes(linear: Float64Array, couplings: DenseCouplings): LaneChoice {
  const scale = Math.abs(couplings.scale);
  const largest = scale * couplings.largest;
  const bound = largestGain(linear, couplings);
  const lanesIn = (unit: number | undefined, rounded: boolean): LaneChoice | undefined => {
    if (!unit || bound / unit > LARGEST_INTEGER_GAIN) return undefined;
    const steps = Math.round(largest / unit);
    const lanes = steps <= 127 ? Lanes.bytes : steps <= 32_767 ? Lanes.shorts : Lanes.integers;
    return { lanes, unit, rounded };
  };

  const isWhole = !(couplings.values instanceof Float64Array);
  const exact = isWhole ? lanesIn(commonUnit(linear, scale), false) : undefined;
  const fallback = exact ?? { lanes: Lanes.doubles, unit: powerOfTwoNear(bound), rounded: false };
  if (exact?.lanes === Lanes.bytes || !toleratesRounding(linear, couplings)) return fallback;

  // A symmetric matrix has even pair weights, but its diagonal may be odd. Lanes in the pairs' unit
  // are still exact, as the walk stores the gains' fractional parts separately.
  const narrowed =
    (isWhole && couplings.largest <= 32_767 ? lanesIn(scale, false) : undefined) ??
    lanesIn(largest / (decimalSteps(couplings) ?? 32_767), true);
  return narrowed && narrowed.lanes < fallback.lanes ? narrowed : fallback;
}

export function largestGain(
  linear: Float64Array,
  { scale, rowMagnitudes }: Pick<DenseCouplings, "scale" | "rowMagnitudes">,
): number {
  return largestMagnitude(linear) + Math.abs(scale) * largestMagnitude(rowMagnitudes);
}

/** A power of two, so that dividing by it is exact. It scales gains to near 1, against overflow. */
export function powerOfTwoNear(bound: number): number {
  return bound === 0 ? 1 : 2 ** Math.max(-1000, Math.min(1000, Math.floor(Math.log2(bound))));
}

/**
 * Decimals such as tenths are not exact multiples of any float, but may be very close to 8-bit
 * multiples of one.
 */
function decimalSteps(couplings: DenseCouplings): number | undefined {
  const shares = sampleWeights(couplings).map((weight) => weight / couplings.largest);
  for (let steps = 1; steps <= 127; steps++) {
    if (shares.every((share) => Math.abs(share * steps - Math.round(share * steps)) < 1e-4))
      return steps;
  }
  return undefined;
}
