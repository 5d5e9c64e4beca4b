import { largestMagnitude } from "../../problem/narrowing";
import type { Terms } from "../../problem/terms";

/** The largest magnitudes that an analogue device realises. */
export interface Range {
  readonly maxField: number;
  readonly maxCoupling: number;
}

/** What a problem's coefficients are divided by, so that they just fill the range. */
export function divisorFor({ linear, couplings }: Terms, { maxField, maxCoupling }: Range): number {
  const largestCoupling = Math.abs(couplings.scale) * couplings.largest;
  return Math.max(largestMagnitude(linear) / maxField, largestCoupling / maxCoupling) || 1;
}
