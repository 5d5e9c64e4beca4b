import { sharedArray } from "../support/shared-array";
import { inSlices, type Steps } from "../support/steps";
import type { SparseCouplings } from "./couplings";
import { narrowingFor } from "./narrowing";

const FIRST_CAPACITY = 64;

/** Collects pair weights in arrival order, and sorts and sums them once at the end. */
export class PairList {
  readonly #size: number;
  #lows: Uint32Array = new Uint32Array(FIRST_CAPACITY);
  #highs: Uint32Array = new Uint32Array(FIRST_CAPACITY);
  #weights: Float64Array = new Float64Array(FIRST_CAPACITY);
  length: number = 0;

  constructor(size: number) {
    this.#size = size;
  }

  /** Adds to the pair `low < high`. */
  add(low: number, high: number, weight: number): void {
    if (this.length === this.#weights.length) this.#grow();
    this.#lows[this.length] = low;
    this.#highs[this.length] = high;
    this.#weights[this.length++] = weight;
  }

  forEachPair(visit: (low: number, high: number, weight: number) => void): void {
    for (let k = 0; k < this.length; k++) visit(this.#lows[k], this.#highs[k], this.#weights[k]);
  }

  /** Sums repeated pairs and drops those that cancel. Returns how many are left. */
  *countPairs(): Steps<number> {
    if (!this.#isSorted()) {
      yield* this.#sortBy(this.#highs);
      yield* this.#sortBy(this.#lows);
    }
    return this.#sumRepeats();
  }

  #sumRepeats(): number {
    const [lows, highs, weights] = [this.#lows, this.#highs, this.#weights];
    let kept = 0;
    for (let k = 0; k < this.length; ) {
      const low = lows[k];
      const high = highs[k];
      let sum = 0;
      while (k < this.length && lows[k] === low && highs[k] === high) sum += weights[k++];
      if (sum === 0) continue;
      lows[kept] = low;
      highs[kept] = high;
      weights[kept++] = sum;
    }
    this.length = kept;
    return kept;
  }

  /** Takes the result of `countPairs`, which leaves the list in row order. */
  *toCouplings(pairs: number): Steps<SparseCouplings> {
    const size = this.#size;
    const [lows, highs, weights] = [this.#lows, this.#highs, this.#weights];
    const { Type, scale, largest, store } = narrowingFor(weights.subarray(0, pairs));
    const rowStart = sharedArray<Uint32Array>(Uint32Array, size + 1);
    yield* inSlices(pairs, (from, to) => {
      for (let k = from; k < to; k++) {
        rowStart[lows[k] + 1]++;
        rowStart[highs[k] + 1]++;
      }
    });
    for (let i = 0; i < size; i++) rowStart[i + 1] += rowStart[i];

    const columns = sharedArray<Uint32Array>(Uint32Array, 2 * pairs);
    const values = sharedArray(Type, 2 * pairs);
    const rowMagnitudes = sharedArray<Float64Array>(Float64Array, size);
    const next = rowStart.slice();
    const append = (row: number, column: number, value: number): void => {
      columns[next[row]] = column;
      values[next[row]++] = value;
      rowMagnitudes[row] += Math.abs(value);
    };
    yield* inSlices(pairs, (from, to) => {
      for (let k = from; k < to; k++) {
        const value = store(weights[k]);
        append(lows[k], highs[k], value);
        append(highs[k], lows[k], value);
      }
    });
    return {
      kind: "sparse",
      size,
      scale,
      values,
      pairs,
      largest,
      rowMagnitudes,
      rowStart,
      columns,
    };
  }

  #isSorted(): boolean {
    const [lows, highs] = [this.#lows, this.#highs];
    for (let k = 1; k < this.length; k++) {
      if (lows[k - 1] > lows[k] || (lows[k - 1] === lows[k] && highs[k - 1] > highs[k])) {
        return false;
      }
    }
    return true;
  }

  /** A stable counting sort, so repeated pairs are summed in the order they were given. */
  *#sortBy(keys: Uint32Array): Steps<void> {
    const next = new Uint32Array(this.#size + 1);
    yield* inSlices(this.length, (from, to) => {
      for (let k = from; k < to; k++) next[keys[k] + 1]++;
    });
    for (let i = 0; i < this.#size; i++) next[i + 1] += next[i];
    const lows = new Uint32Array(this.length);
    const highs = new Uint32Array(this.length);
    const weights = new Float64Array(this.length);
    yield* inSlices(this.length, (from, to) => {
      for (let k = from; k < to; k++) {
        const place = next[keys[k]]++;
        lows[place] = this.#lows[k];
        highs[place] = this.#highs[k];
        weights[place] = this.#weights[k];
      }
    });
    [this.#lows, this.#highs, this.#weights] = [lows, highs, weights];
  }

  #grow(): void {
    const capacity = 2 * this.length;
    const lows = new Uint32Array(capacity);
    const highs = new Uint32Array(capacity);
    const weights = new Float64Array(capacity);
    lows.set(this.#lows);
    highs.set(this.#highs);
    weights.set(this.#weights);
    [this.#lows, this.#highs, this.#weights] = [lows, highs, weights];
  }
}
