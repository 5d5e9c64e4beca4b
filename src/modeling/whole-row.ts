import type { Range } from "../problem/program";

/** `low ≤ Σ weights[k]·v[k] ≤ high` in whole numbers of any size. A side with no bound is absent. */
export interface WholeRow {
  readonly weights: readonly bigint[];
  readonly low: bigint | undefined;
  readonly high: bigint | undefined;
}

/** The greatest common divisor, or 1 if all are 0. */
export function divisorOf(numbers: readonly (bigint | undefined)[]): bigint {
  let divisor = 0n;
  for (let k = 0; k < numbers.length && divisor !== 1n; k++)
    divisor = gcd(divisor, numbers[k] ?? 0n);
  return divisor || 1n;
}

/** `divisor` must divide the weights. The bounds move inwards, which loses no whole point. */
export function divided({ weights, low, high }: WholeRow, divisor: bigint): WholeRow {
  return {
    weights: weights.map((weight) => weight / divisor),
    low: low === undefined ? low : -floorOf(-low, divisor),
    high: high === undefined ? high : floorOf(high, divisor),
  };
}

/**
 * The same points, with smaller numbers. Where small terms can never add up to one step of the large
 * ones, that step shrinks: with a binary b, 10¹²x + b − 10¹²y = 0 becomes 2x + b − 2y = 0.
 */
export function withSmallerSteps(given: WholeRow, ranges: readonly Range[]): WholeRow {
  let row = given;
  const shrink = (step: bigint): bigint => {
    const smaller = shrunk(row, ranges, step);
    row = smaller?.row ?? row;
    return smaller?.step ?? step;
  };
  const digits = row.weights.reduce((most, weight) => Math.max(most, `${abs(weight)}`.length), 0);
  for (let place = 0, step = 10n; place < digits; place++) step = 10n * shrink(step);
  // The large terms may also share a factor that is no power of ten.
  const descending = row.weights.map(abs).sort((a, b) => Number(b - a));
  let common = 0n;
  const factors = new Set(descending.map((weight) => (common = gcd(common, weight))));
  for (const step of factors) if (step > 1n) shrink(step);
  return divided(row, divisorOf(row.weights));
}

/** Splits each weight into a multiple of `step` and a rest. Nothing if the rests span a step. */
function shrunk(
  { weights, low, high }: WholeRow,
  ranges: readonly Range[],
  step: bigint,
): { row: WholeRow; step: bigint } | undefined {
  const multiples = weights.map((weight) => floorOf(2n * weight + step, 2n * step));
  const rests = weights.map((weight, k) => weight - multiples[k] * step);
  let [least, most] = [0n, 0n];
  for (const [k, rest] of rests.entries()) {
    if (rest === 0n) continue;
    if (!ranges[k].every(Number.isSafeInteger)) return undefined;
    const [from, to] = ranges[k].map((bound) => rest * BigInt(bound));
    least += rest > 0n ? from : to;
    most += rest > 0n ? to : from;
  }
  const smaller = most - least + 1n;
  if (smaller >= step) return undefined;
  const cap = (bound: bigint, leastRest: bigint, mostRest: bigint): bigint => {
    const steps = floorOf(bound - leastRest, step);
    const rest = bound - steps * step;
    return steps * smaller + (rest < mostRest ? rest : mostRest);
  };
  const row = {
    weights: multiples.map((multiple, k) => multiple * smaller + rests[k]),
    low: low === undefined ? low : -cap(-low, -most, -least),
    high: high === undefined ? high : cap(high, least, most),
  };
  return { row, step: smaller };
}

function floorOf(dividend: bigint, divisor: bigint): bigint {
  return dividend / divisor - (dividend % divisor < 0n ? 1n : 0n);
}

function gcd(a: bigint, b: bigint): bigint {
  return b === 0n ? abs(a) : gcd(b, a % b);
}

function abs(number: bigint): bigint {
  return number < 0n ? -number : number;
}
