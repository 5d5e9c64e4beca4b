import { sharedArray } from "../support/shared-array";
import type { DenseCouplings, WeightArray } from "./couplings";
import { narrowingFor } from "./narrowing";

/** The side of the squares in which a matrix is mirrored, small enough to stay in cache. */
const TILE = 64;

/** Sums pair weights in a packed upper triangle, which widens only when a sum needs it. */
export class PairTriangle {
  readonly #size: number;
  #sums: Int16Array | Float32Array | Float64Array;

  constructor(size: number) {
    this.#size = size;
    this.#sums = new Int16Array(Math.max(0, (size * (size - 1)) / 2));
  }

  /** Adds to the pair `low < high`. */
  add(low: number, high: number, weight: number): void {
    const place = (low * (2 * this.#size - low - 3)) / 2 + high - 1;
    const sum = this.#sums[place] + weight;
    this.#sums[place] = sum;
    if (this.#sums[place] === sum) return;
    this.#sums =
      Math.fround(sum) === sum && this.#sums instanceof Int16Array
        ? new Float32Array(this.#sums)
        : new Float64Array(this.#sums);
    this.#sums[place] = sum;
  }

  countPairs(): number {
    const sums = this.#sums;
    let pairs = 0;
    for (let k = 0; k < sums.length; k++) pairs += Number(sums[k] !== 0);
    return pairs;
  }

  forEachPair(visit: (low: number, high: number, weight: number) => void): void {
    for (let i = 0, k = 0; i < this.#size; i++) {
      for (let j = i + 1; j < this.#size; j++, k++) {
        if (this.#sums[k] !== 0) visit(i, j, this.#sums[k]);
      }
    }
  }

  toCouplings(pairs: number): DenseCouplings {
    const size = this.#size;
    const sums = this.#sums;
    const { Type, scale, largest, store } = narrowingFor(sums);
    const values = sharedArray(Type, size * size);
    const rowMagnitudes = new Float64Array(size);
    for (let i = 0, k = 0; i < size; i++) {
      let magnitude = 0;
      for (let j = i + 1; j < size; j++, k++) {
        const value = store(sums[k]);
        values[i * size + j] = value;
        magnitude += Math.abs(value);
        rowMagnitudes[j] += Math.abs(value);
      }
      rowMagnitudes[i] += magnitude;
    }
    mirrorUpperTriangle(values, size);
    return { kind: "dense", size, scale, values, pairs, largest, rowMagnitudes };
  }
}

function mirrorUpperTriangle(values: WeightArray, size: number): void {
  for (let top = 0; top < size; top += TILE) {
    for (let j = top + 1; j < size; j++) {
      const bottom = Math.min(top + TILE, j);
      for (let i = top; i < bottom; i++) values[j * size + i] = values[i * size + j];
    }
  }
}
