import { REAL, type Variables } from "./program";

/** Stands in for an infinite bound. Checkpoints depend on it, so it may never change. */
export const WIDEST_BOUND: number = 2 ** 52;

const REAL_WIDTH = 64;
const REAL_BYTES = new DataView(new ArrayBuffer(8));

/**
 * Writes the points of a box as bit vectors, which is how checkpoints store a model's solutions.
 * Each variable takes the binary digits of its distance from its lower bound, the lowest first. A real
 * takes the bits of its double.
 */
export class IntegerCode {
  readonly bitCount: number = 0;
  readonly #least: Float64Array;
  readonly #upper: Float64Array;
  readonly #widths: Uint8Array;

  constructor({ lower, upper, traits }: Variables) {
    this.#least = lower.map((bound) => Math.max(bound, -WIDEST_BOUND));
    this.#upper = upper;
    this.#widths = new Uint8Array(lower.length);
    for (let j = 0; j < lower.length; j++) {
      const range = Math.min(upper[j], WIDEST_BOUND) - this.#least[j];
      for (let reach = 1; reach <= range; reach *= 2) this.#widths[j]++;
      if (traits[j] & REAL) this.#widths[j] = REAL_WIDTH;
      this.bitCount += this.#widths[j];
    }
  }

  encode(values: Float64Array): Uint8Array {
    const bits = new Uint8Array(this.bitCount);
    const widths = this.#widths;
    for (let j = 0, place = 0; j < widths.length; place += widths[j++]) {
      if (widths[j] === 1) bits[place] = values[j] - this.#least[j];
      else if (widths[j] === REAL_WIDTH) writeReal(bits, place, values[j]);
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
      if (widths[j] === REAL_WIDTH) {
        const value = Math.max(readReal(bits, place) || 0, this.#least[j]);
        values[j] = Math.min(value, this.#upper[j], WIDEST_BOUND);
        continue;
      }
      let distance = 0;
      for (let k = place + widths[j] - 1; k >= place; k--) distance = 2 * distance + bits[k];
      values[j] = Math.min(this.#least[j] + distance, this.#upper[j]);
    }
    return values;
  }
}

function writeReal(bits: Uint8Array, place: number, value: number): void {
  REAL_BYTES.setFloat64(0, value + 0);
  for (let k = 0; k < REAL_WIDTH; k++)
    bits[place + k] = (REAL_BYTES.getUint8(k >> 3) >> (k & 7)) & 1;
}

function readReal(bits: Uint8Array, place: number): number {
  for (let byte = 0; byte < 8; byte++) {
    let value = 0;
    for (let k = 0; k < 8; k++) value |= bits[place + 8 * byte + k] << k;
    REAL_BYTES.setUint8(byte, value);
  }
  return REAL_BYTES.getFloat64(0);
}
