import type { Entry } from "../problem/entries";
import type { IsingModel } from "../problem/ising-model";

/** What rounding did to one problem. */
export interface RoundingReport {
  /** The factor by which every coefficient was multiplied. */
  scale: number;
  /** The norm of the changes over that of the coefficients. At 0, the ground states are kept. */
  relativeError: number;
  /** Coefficients that became 0. */
  zeroed: number;
  /** Coefficients that were cut to the device's range. */
  clipped: number;
}

/** A problem in a device's integers. */
export interface Quantized {
  readonly h: number[];
  readonly couplings: Entry[];
  readonly report: RoundingReport;
}

/** Scales by one factor, chosen here unless given, and rounds to integers within ±`limit`. */
export function quantize(problem: IsingModel, limit: number, givenScale?: number): Quantized {
  const couplings = [...problem.couplings()];
  const fields = cappedFields(problem.h, couplings);
  const scale = givenScale ?? scaleFor([...fields, ...couplings.map(([, , J]) => J)], limit);
  const lost = { zeroed: 0, clipped: 0 };
  let squares = 0;
  let squaredChanges = 0;
  const round = (value: number): number => {
    const wanted = Math.abs(value) * scale;
    // Rounding the magnitude treats the halves of both signs alike.
    const given = Math.min(limit, Math.round(wanted));
    if (given === 0 && value !== 0) lost.zeroed++;
    if (Math.round(wanted) > limit) lost.clipped++;
    squares += wanted ** 2;
    squaredChanges += (given - wanted) ** 2;
    return Math.sign(value) * given + 0;
  };
  return {
    h: fields.map(round),
    couplings: couplings.map(([i, j, J]) => [i, j, round(J)]),
    report: { scale, relativeError: Math.sqrt(squaredChanges / (squares || 1)), ...lost },
  };
}

/**
 * A field that outweighs all its spin's couplings settles that spin, however much larger it is.
 * Cutting it down keeps the ground states, and leaves more of the range to the couplings.
 */
function cappedFields(h: Float64Array, couplings: readonly Entry[]): number[] {
  const pulls = new Float64Array(h.length);
  let margin = 0;
  for (const [i, j, J] of couplings) {
    pulls[i] += Math.abs(J);
    pulls[j] += Math.abs(J);
    margin = Math.max(margin, Math.abs(J));
  }
  if (margin === 0) return Array.from(h);
  return Array.from(
    h,
    (field, i) => Math.sign(field) * Math.min(Math.abs(field), pulls[i] + margin),
  );
}

/** The largest factor that makes all values integers in range, or else the one that fills it. */
function scaleFor(values: readonly number[], limit: number): number {
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  if (largest === 0) return 1;
  let unit = largest;
  for (const value of values) {
    unit = commonDivisor(unit, Math.abs(value));
    if (largest / unit > limit) return Math.min(Number.MAX_VALUE, limit / largest);
  }
  return Math.min(Number.MAX_VALUE, Math.floor(limit / (largest / unit)) / unit);
}

/** Euclid's algorithm, which is exact on doubles too. */
function commonDivisor(a: number, b: number): number {
  return b === 0 ? a : commonDivisor(b, a % b);
}
