import type { WeightArray } from "../problem/couplings";
import { SLICE_MASK, type Steps } from "../support/steps";
import { addressOf } from "./address";
import type { Arena } from "./arena";
import type { Image } from "./image";
import { Lanes, padded } from "./lanes";

/** 256 rows of 8-bit weights sum within 16 bits. */
const ROWS_PER_BATCH = 256;

/** A state and the local field of each variable, in the image's units. */
export class Fields {
  readonly bits: Uint8Array;
  /** Σⱼ weight(i, j)·bits[j]. */
  readonly #couplingSums: Float64Array;
  readonly #linear: Float64Array;
  readonly #arena: Arena;
  readonly #image: Image;
  readonly #batch: Int32Array;
  readonly #sums: WeightArray;

  constructor(arena: Arena, image: Image) {
    const { size, lanes } = image;
    this.#arena = arena;
    this.#image = image;
    this.bits = new Uint8Array(size);
    this.#couplingSums = new Float64Array(size);
    this.#linear = arena.doubles(image.linear, size);
    this.#batch = arena.allocate<Int32Array>(Int32Array, ROWS_PER_BATCH);
    const Sums =
      lanes === Lanes.bytes ? Int16Array : lanes === Lanes.doubles ? Float64Array : Int32Array;
    this.#sums = arena.allocate<WeightArray>(Sums, lanes === Lanes.sparse ? 0 : padded(size));
  }

  gainOf(i: number): number {
    return (1 - 2 * this.bits[i]) * (this.#linear[i] + this.#couplingSums[i]);
  }

  /** The state's energy in the problem's own units: an estimate, if the image is rounded. */
  energy(): number {
    const { bits } = this;
    let sum = 0;
    for (let i = 0; i < bits.length; i++)
      sum += bits[i] * (this.#linear[i] + this.#couplingSums[i] / 2);
    return this.#image.offset + this.#image.unit * sum;
  }

  /** As `moveTo`, but the outcome does not depend on earlier states, as float sums would. */
  *startAt(target: Uint8Array): Steps<void> {
    if (this.#image.lanes >= Lanes.doubles) {
      this.bits.fill(0);
      this.#couplingSums.fill(0);
    }
    yield* this.moveTo(target);
  }

  /** Takes time in proportion to the number of bits that change. */
  *moveTo(target: Uint8Array): Steps<void> {
    const { size, lanes } = this.#image;
    if (lanes === Lanes.sparse) {
      for (let from = 0; from < size; from += SLICE_MASK) {
        if (from > 0) yield;
        this.#moveSparse(target, from, Math.min(size, from + SLICE_MASK));
      }
      return;
    }
    for (const bit of [0, 1]) {
      for (let next = 0; next < size; ) {
        next = this.#moveBatch(target, bit, next);
        if (next < size) yield;
      }
    }
  }

  /** Sets the next batch of bits from `from` on that must become `bit`. Returns the next index. */
  #moveBatch(target: Uint8Array, bit: number, from: number): number {
    const { size, lanes, weights } = this.#image;
    const [bits, couplingSums, batch, sums] = [
      this.bits,
      this.#couplingSums,
      this.#batch,
      this.#sums,
    ];
    let count = 0;
    let i = from;
    for (; i < size && count < ROWS_PER_BATCH; i++) {
      if (bits[i] === target[i] || target[i] !== bit) continue;
      bits[i] = bit;
      batch[count++] = i;
    }
    if (count === 0) return i;
    this.#arena.kernel.sum(lanes, addressOf(sums), weights, sums.length, addressOf(batch), count);
    const sign = 2 * bit - 1;
    for (let j = 0; j < size; j++) couplingSums[j] += sign * sums[j];
    return i;
  }

  #moveSparse(target: Uint8Array, from: number, to: number): void {
    const [arena, image, bits, couplingSums] = [
      this.#arena,
      this.#image,
      this.bits,
      this.#couplingSums,
    ];
    const rowStart = arena.view<Uint32Array>(Uint32Array, image.rowStart, image.size + 1);
    const columns = arena.view<Uint32Array>(Uint32Array, image.columns, rowStart[image.size]);
    const weights = arena.view<WeightArray>(Float64Array, image.weights, columns.length);
    for (let i = from; i < to; i++) {
      const sign = target[i] - bits[i];
      if (sign === 0) continue;
      bits[i] = target[i];
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
        couplingSums[columns[k]] += sign * weights[k];
    }
  }
}
