import type { Box } from "./program";

/** Stands in for an infinite bound. Checkpoints depend on it, so it may never change. */
export const WIDEST_BOUND: number = 2 ** 52;

/**
 * Writes the points of a box as bit vectors, which is how runs keep, compare and send solutions.
 * Each variable takes the binary digits of its distance from its lower bound, the lowest first.
 */
export class IntegerCode {
  readonly bitCount: number = 0;
  readonly #least: Float64Array;
  readonly #upper: Float64Array;
  readonly #widths: Uint8Array;

  constructor({ lower, upper }: Box) {
    this.#least = lower.map((bound) => Math.max(bound, -WIDEST_BOUND));
    this.#upper = upper;
    this.#widths = new Uint8Array(lower.length);
    for (let j = 0; j < lower.length; j++) {
      const range = Math.min(upper[j], WIDEST_BOUND) - this.#least[j];
      for (let reach = 1; reach <= range; reach *= 2) this.#widths[j]++;
      this.bitCount += this.#widths[j];
    }
  }

  encode(values: Float64Array): Uint8Array {
    const bits = new Uint8Array(this.bitCount);
    const widths = this.#widths;
    for (let j = 0, place = 0; j < widths.length; place += widths[j++]) {
      if (widths[j] === 1) bits[place] = values[j] - this.#least[j];
      else
        for (
          let rest = values[j] - this.#least[j], k = place;
          rest > 0;
          rest = Math.floor(rest / 2)
        ) {
          bits[k++] = rest % 2;
        }
    }
    return bits;
  }

  /** Any bits give a point of the box. */
  decode(bits: Uint8Array): Float64Array {
    const widths = this.#widths;
    const values = new Float64Array(widths.length);
    for (let j = 0, place = 0; j < widths.length; place += widths[j++]) {
      let distance = 0;
      for (let k = place + widths[j] - 1; k >= place; k--) distance = 2 * distance + bits[k];
      values[j] = Math.min(this.#least[j] + distance, this.#upper[j]);
    }
    return values;
  }
}
