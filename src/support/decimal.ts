// A double that is whole, or is spelled with at most 15 significant digits, is taken to mean that
// decimal. Any other is taken to be the result of rounding, such as 1 / 3.

/** No two decimals with fewer digits than this number share a double. */
const DISTINCT_BELOW = 1e15;
/** The powers of ten that a double holds exactly. */
const POWERS_OF_TEN: readonly number[] = Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));

/** The digits after the point of the decimal that `value` means, or Infinity if it was rounded. */
export function placesOf(value: number): number {
  if (Number.isInteger(value)) return 0;
  for (let places = 1; places < POWERS_OF_TEN.length; places++) {
    const digits = digitsOf(value, places);
    if (Math.abs(digits) >= DISTINCT_BELOW) break;
    if (digits / POWERS_OF_TEN[places] === value) return places;
  }
  return Infinity;
}

export function isRounded(value: number): boolean {
  return Number.isFinite(value) && placesOf(value) === Infinity;
}

/** A decimal with its point moved `places` to the right. */
export function digitsOf(value: number, places: number): number {
  return Math.round(value * POWERS_OF_TEN[places]);
}

/** The double that means the sum of two decimals, if there is one. */
export function exactSum(a: number, b: number): number | undefined {
  if (a === 0 || b === 0) return a + b;
  const places = Math.max(placesOf(a), placesOf(b));
  if (places === 0) return Number.isSafeInteger(Math.abs(a) + Math.abs(b)) ? a + b : undefined;
  return decimalOf(digitsOf(a, places) + digitsOf(b, places), places);
}

/** The double that means the product of two decimals, if there is one. */
export function exactProduct(a: number, b: number): number | undefined {
  if (Math.abs(a) === 1 || Math.abs(b) === 1 || a === 0 || b === 0) return a * b;
  const [m, n] = [placesOf(a), placesOf(b)];
  if (m + n === 0) return Number.isSafeInteger(a * b) ? a * b : undefined;
  return decimalOf(digitsOf(a, m) * digitsOf(b, n), m + n);
}

/** 0.1 + 0.2 is 0.3. A sum with too many digits is rounded as usual. */
export function addDecimals(a: number, b: number): number {
  return exactSum(a, b) ?? a + b;
}

/** 0.1 · 3 is 0.3. A product with too many digits is rounded as usual. */
export function multiplyDecimals(a: number, b: number): number {
  return exactProduct(a, b) ?? a * b;
}

function decimalOf(digits: number, places: number): number | undefined {
  const fits = places < POWERS_OF_TEN.length && Math.abs(digits) < DISTINCT_BELOW;
  return fits ? digits / POWERS_OF_TEN[places] : undefined;
}
