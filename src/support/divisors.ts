export function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : greatestCommonDivisor(b, a % b);
}

/** Whether a product or quotient would be whole but for its rounding. */
export function isNearlyWhole(value: number): boolean {
  return Math.abs(value - Math.round(value)) <= 8 * Number.EPSILON * Math.abs(value);
}

/** Finds the largest decimal of which some numbers are all whole multiples, but for rounding. */
export class DecimalUnit {
  /** The power of ten that makes them whole. */
  scale: number = 1;
  /** Their greatest common divisor, once they are. */
  divisor: number = 0;
  #largest: number = 0;

  add(value: number): void {
    const magnitude = Math.abs(value);
    if (magnitude > this.#largest) this.#largest = magnitude;
    if (this.scale === 1 && Number.isInteger(magnitude)) {
      if (this.divisor !== 1) this.divisor = greatestCommonDivisor(this.divisor, magnitude);
      return;
    }
    while (this.exists && !isNearlyWhole(magnitude * this.scale)) {
      this.scale *= 10;
      this.divisor *= 10;
    }
    if (this.exists)
      this.divisor = greatestCommonDivisor(this.divisor, Math.round(magnitude * this.scale));
  }

  /** With more digits than these, any number is nearly whole. */
  get exists(): boolean {
    return this.scale === 1 || (this.scale < 1e22 && this.#largest * this.scale <= 2 ** 30);
  }

  /** 1 if all the numbers were 0. */
  get value(): number {
    return (this.divisor || 1) / this.scale;
  }
}
