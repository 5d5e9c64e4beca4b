import type { Terms } from "../../problem/terms";
import type { RowSample } from "../row-sample";

/** On smaller problems tabu search alone is as quick as bifurcation. */
const LEAST_SIZE = 200;
/** A stiffer matrix, such as one with a penalty on a sum, needs time steps too short to pay. */
const MOST_STIFFNESS = 50;
/** Up to this stiffness, positive and negative weights roughly cancel. */
const BALANCED_BELOW = 4;

/** What sets the scale of the oscillators' forces and time steps. */
export interface Spectrum {
  /** The root of a typical row's squared deviations. */
  readonly field: number;
  /** The largest eigenvalue over that: 2 for a random matrix, more if weights are mostly positive. */
  readonly stiffness: number;
  readonly isBalanced: boolean;
}

/** An estimate from a sample of rows. Nothing if the matrix does not suit simulated bifurcation. */
export function spectrumOf(
  { size, couplings }: Terms,
  { unit, sum, squares }: RowSample,
): Spectrum | undefined {
  const variance = squares - sum ** 2 / (size - 1);
  if (couplings.kind !== "dense" || size < LEAST_SIZE || variance < 1e-9) return undefined;
  const skew = Math.max(1, sum / Math.sqrt(variance));
  const stiffness = skew + 1 / skew;
  if (stiffness > MOST_STIFFNESS) return undefined;
  return { field: Math.sqrt(variance) * unit, stiffness, isBalanced: stiffness < BALANCED_BELOW };
}
