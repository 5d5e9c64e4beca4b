import type { Arithmetic } from "./arithmetic";
import { digitsOf, placesOf } from "./decimal";

/** A number that is the result of rounding is taken to be right to this share. */
export const ROUNDED_SHARE: number = 4 * Number.EPSILON;
/** A product with more places than these is rounded, or compound interest would grow without end. */
const MOST_PLACES = 200;

/** A decimal of any length, `digits / 10 ** places`. What it stands for lies within `error` of it. */
export class ExactNumber {
  readonly digits: bigint;
  readonly places: number;
  readonly error: number;

  constructor(digits: bigint, places: number = 0, error: number = 0) {
    this.digits = digits;
    this.places = places;
    this.error = error;
  }

  /** What a finite double means. By default only a rounded one has an error. */
  static of(value: number, error?: number): ExactNumber {
    if (Number.isSafeInteger(value)) return new ExactNumber(BigInt(value), 0, error);
    const places = placesOf(value);
    if (places > 0 && places < Infinity)
      return new ExactNumber(BigInt(digitsOf(value, places)), places, error);
    // 2 ** 70 means itself, and 1e23 means the power of ten that it is nearest to.
    if (places === 0 && Number(value.toPrecision(15)) !== value)
      return new ExactNumber(BigInt(value), 0, error);
    const [mantissa, exponent] = value.toExponential().split("e");
    const [whole, fraction = ""] = mantissa.split(".");
    const shift = fraction.length - Number(exponent);
    return new ExactNumber(
      BigInt(whole + fraction) * 10n ** BigInt(Math.max(0, -shift)),
      Math.max(0, shift),
      error ?? (places === 0 ? 0 : ROUNDED_SHARE * Math.abs(value)),
    );
  }

  plus(other: ExactNumber): ExactNumber {
    const places = Math.max(this.places, other.places);
    const digits = this.digitsAt(places) + other.digitsAt(places);
    return new ExactNumber(digits, places, this.error + other.error);
  }

  minus({ digits, places, error }: ExactNumber): ExactNumber {
    return this.plus(new ExactNumber(-digits, places, error));
  }

  times(other: ExactNumber): ExactNumber {
    const error =
      (other.error && other.error * (Math.abs(this.toNumber()) + this.error)) +
      (this.error && this.error * Math.abs(other.toNumber()));
    const product = new ExactNumber(this.digits * other.digits, this.places + other.places, error);
    if (product.places <= MOST_PLACES) return product;
    const nearest = product.toNumber();
    if (!Number.isFinite(nearest)) return product;
    return ExactNumber.of(nearest, error + ROUNDED_SHARE * Math.abs(nearest));
  }

  /** The digits with the point at `places`, which is at least this number's own. */
  digitsAt(places: number): bigint {
    return places === this.places ? this.digits : this.digits * 10n ** BigInt(places - this.places);
  }

  /** The nearest double. */
  toNumber(): number {
    return Number(this.places === 0 ? this.digits : `${this.digits}e-${this.places}`);
  }

  /** Whether the nearest double means just this number. */
  get fitsDouble(): boolean {
    const nearest = this.toNumber();
    return Number.isFinite(nearest) && this.minus(ExactNumber.of(nearest)).digits === 0n;
  }
}

export const EXACT: Arithmetic<ExactNumber> = {
  of: (number) => ExactNumber.of(number),
  plus: (a, b) => a.plus(b),
  times: (a, b) => a.times(b),
};
