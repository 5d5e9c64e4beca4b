/** Exact rational numbers, which share no code with the arithmetic that they check. */
export class Fraction {
  constructor(top, bottom = 1n) {
    [this.top, this.bottom] = bottom < 0n ? [-top, -bottom] : [top, bottom];
  }

  /** The decimal that a number is printed as. */
  static of(number) {
    if (Number.isInteger(number)) return new Fraction(BigInt(number));
    const [mantissa, exponent] = number.toExponential().split("e");
    const [whole, part = ""] = mantissa.split(".");
    return new Fraction(BigInt(whole + part), 10n ** BigInt(part.length - Number(exponent)));
  }

  plus({ top, bottom }) {
    return new Fraction(this.top * bottom + top * this.bottom, this.bottom * bottom);
  }

  minus({ top, bottom }) {
    return this.plus(new Fraction(-top, bottom));
  }

  times({ top, bottom }) {
    return new Fraction(this.top * top, this.bottom * bottom);
  }

  over({ top, bottom }) {
    return new Fraction(this.top * bottom, this.bottom * top);
  }

  floor() {
    const { top, bottom } = this;
    return new Fraction(top / bottom - (top % bottom < 0n ? 1n : 0n));
  }

  isBelow({ top, bottom }) {
    return this.top * bottom < top * this.bottom;
  }

  get isZero() {
    return this.top === 0n;
  }

  toNumber() {
    return Number(`${(this.top * 10n ** 40n) / this.bottom}e-40`);
  }
}

export const ZERO = new Fraction(0n);
export const ONE = new Fraction(1n);
