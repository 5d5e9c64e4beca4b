import type { DenseCouplings, WeightArray } from "../problem/couplings";
import { commonUnit, largestMagnitude } from "../problem/narrowing";
import type { ArrayType } from "./arena";
import { looksLikeNoise, sampleWeights } from "./rounding";

/** The kinds of walk, numbered as in assembly/index.ts. */
export const Lanes = {
  /** 8-bit rows and 16-bit gains. It is tried first for `bytes`, and watched for overflow. */
  narrow: 0,
  /** 8-bit rows and 32-bit gains. */
  bytes: 1,
  /** 16-bit rows and 32-bit gains. */
  shorts: 2,
  /** 32-bit rows and gains. */
  integers: 3,
  doubles: 4,
  sparse: 5,
} as const;
export type Lanes = (typeof Lanes)[keyof typeof Lanes];

export function weightArrayType(lanes: Lanes): ArrayType<WeightArray> {
  return [Int8Array, Int8Array, Int16Array, Int32Array, Float64Array, Float64Array][lanes];
}

/** Rows are padded to whole blocks of this many variables. */
export function padded(size: number): number {
  return Math.max(1, Math.ceil(size / 64)) * 64;
}

/** Leaves room in 32 bits for the tabu penalty on top of any gain. */
const LARGEST_INTEGER_GAIN = 2 ** 29 - 1;

/** The lanes for a problem, and the energy that one step of a lane stands for. */
export interface LaneChoice {
  readonly lanes: Lanes;
  readonly unit: number;
  /** Whether the weights lose digits, so that the kernel's energies are estimates. */
  readonly rounded: boolean;
}

/** The narrowest lanes that lose nothing a search would notice. */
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
  if (exact?.lanes === Lanes.bytes || !looksLikeNoise(linear, couplings)) return fallback;

  // A symmetric matrix has even pair weights and an odd diagonal. Lanes in the pairs' own unit
  // stay exact, as the walk keeps the diagonal's fractions aside.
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

/** Dividing by this brings gains near 1, clear of overflow, and rounds nothing. */
export function powerOfTwoNear(bound: number): number {
  return bound === 0 ? 1 : 2 ** Math.max(-1000, Math.min(1000, Math.floor(Math.log2(bound))));
}

/** Tenths, say, are no exact multiples of any float, but may be within a hair of 8-bit ones. */
function decimalSteps(couplings: DenseCouplings): number | undefined {
  const shares = sampleWeights(couplings).map((weight) => weight / couplings.largest);
  for (let steps = 1; steps <= 127; steps++) {
    if (shares.every((share) => Math.abs(share * steps - Math.round(share * steps)) < 1e-4))
      return steps;
  }
  return undefined;
}
