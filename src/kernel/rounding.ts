import type { DenseCouplings } from "../problem/couplings";
import { Random } from "../support/random";

const SAMPLES = 2048;
/** Smaller problems fit the cache in any lanes, so rounding would gain little. */
const ROUND_FROM_SIZE = 256;

/** A repeatable sample of the stored weights that are not 0. */
export function sampleWeights({ values }: DenseCouplings): number[] {
  const random = new Random(0);
  const sample: number[] = [];
  while (sample.length < SAMPLES) {
    const value = values[random.below(values.length)];
    if (value !== 0) sample.push(value);
  }
  return sample;
}

/**
 * Whether the search may ignore the coefficients' last digits. With penalties, many states differ
 * only in those digits. So the weights must show no sign of a penalty: one sign, few values, very
 * unequal sizes, or low rank.
 */
export function toleratesRounding(linear: Float64Array, couplings: DenseCouplings): boolean {
  if (couplings.size < ROUND_FROM_SIZE) return false;
  const shares = sampleWeights(couplings).map((weight) => weight / couplings.largest);
  const negatives = shares.filter((share) => share < 0).length / SAMPLES;
  const levels = new Set(shares.map((share) => Math.round(share * 127))).size;
  const largest = Math.abs(couplings.scale) * couplings.largest;
  const diagonal = linear.filter(Boolean);
  return (
    Math.abs(negatives - 0.5) < 0.25 &&
    levels >= 48 &&
    medianMagnitude(shares) > 1 / 32 &&
    (diagonal.length === 0 || medianMagnitude(diagonal) > largest / 128) &&
    Math.abs(fourCycleSign(couplings)) < 0.1
  );
}

function medianMagnitude(values: ArrayLike<number>): number {
  return new Float64Array(values).map(Math.abs).sort()[values.length >> 1];
}

/** The mean sign of wᵢⱼ·wⱼₖ·wₖₗ·wₗᵢ: 1 for a matrix of rank one, and near 0 for a random one. */
function fourCycleSign({ size, values }: DenseCouplings): number {
  const random = new Random(1);
  const sign = (i: number, j: number): number => Math.sign(values[i * size + j]);
  let sum = 0;
  for (let sample = 0; sample < SAMPLES; sample++) {
    const i = random.below(size);
    const j = random.below(size);
    const k = random.below(size);
    const l = random.below(size);
    sum += sign(i, j) * sign(j, k) * sign(k, l) * sign(l, i);
  }
  return sum / SAMPLES;
}
