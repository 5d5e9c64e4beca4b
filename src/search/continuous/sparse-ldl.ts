import { NONE } from "../../kernel/constants";
import type { Steps } from "../../support/steps";
import { minimumDegreeOrder } from "./ordering";
import type { Meter, SparseMatrix } from "./sparse-matrix";

const SLICE_WORK = 2e6;
const [WORK_PER_PRODUCT, WORK_PER_ENTRY] = [1.5, 10];
/** The factor takes 12 bytes for each entry. */
const MOST_ENTRIES = 1e7;

/**
 * The factors L·D·Lᵀ of a symmetric matrix whose diagonal changes, with no pivoting. L is made row by
 * row along the elimination tree (Liu, 1990).
 */
export class SparseLdl {
  readonly #matrix: SparseMatrix;
  readonly #meter: Meter;
  readonly #order: Int32Array;
  readonly #placeOf: Int32Array;
  readonly #parent: Int32Array;
  readonly #start: Int32Array;
  readonly #end: Int32Array;
  readonly #pivots: Float64Array;
  readonly #values: Float64Array;
  readonly #visitedBy: Int32Array;
  readonly #pattern: Int32Array;
  #row: Int32Array = new Int32Array(0);
  #weight: Float64Array = new Float64Array(0);

  /** `offDiagonal` has both halves. It gives nothing if factoring takes over `mostProducts`. */
  static *analyse(
    offDiagonal: SparseMatrix,
    mostProducts: number,
    meter: Meter,
  ): Steps<SparseLdl | undefined> {
    const order = yield* minimumDegreeOrder(offDiagonal, mostProducts, meter);
    if (!order) return undefined;
    const ldl = new SparseLdl(offDiagonal, order, meter);
    return (yield* ldl.#layOut(mostProducts)) ? ldl : undefined;
  }

  private constructor(matrix: SparseMatrix, order: Int32Array, meter: Meter) {
    const size = order.length;
    this.#matrix = matrix;
    this.#meter = meter;
    this.#order = order;
    this.#placeOf = new Int32Array(size);
    for (let place = 0; place < size; place++) this.#placeOf[order[place]] = place;
    this.#parent = new Int32Array(size).fill(NONE);
    this.#start = new Int32Array(size + 1);
    this.#end = new Int32Array(size);
    this.#pivots = new Float64Array(size);
    this.#values = new Float64Array(size);
    this.#visitedBy = new Int32Array(size);
    this.#pattern = new Int32Array(size);
  }

  /** `mend` is given each pivot with its row's number in the matrix, and returns the pivot to use. */
  *factor(diagonal: Float64Array, mend: (pivot: number, row: number) => number): Steps<void> {
    const [order, meter] = [this.#order, this.#meter];
    this.#end.set(this.#start.subarray(0, order.length));
    this.#values.fill(0);
    for (let place = 0, due = meter.work + SLICE_WORK; place < order.length; place++) {
      const row = order[place];
      this.#pivots[place] = mend(diagonal[row] - this.#addRow(place), row);
      if (meter.work < due) continue;
      yield;
      due = meter.work + SLICE_WORK;
    }
  }

  /** Replaces a right-hand side by the solution. */
  solve(vector: Float64Array): void {
    const [order, start, row, weight] = [this.#order, this.#start, this.#row, this.#weight];
    const [values, pivots, size] = [this.#values, this.#pivots, order.length];
    for (let j = 0; j < size; j++) values[j] = vector[order[j]];
    for (let j = 0; j < size; j++) {
      const value = values[j];
      for (let k = start[j], end = start[j + 1]; k < end; k++) values[row[k]] -= weight[k] * value;
    }
    for (let j = size - 1; j >= 0; j--) {
      let value = values[j] / pivots[j];
      for (let k = start[j], end = start[j + 1]; k < end; k++) value -= weight[k] * values[row[k]];
      values[j] = value;
      vector[order[j]] = value;
    }
    this.#meter.work += 2 * WORK_PER_PRODUCT * row.length + WORK_PER_ENTRY * size;
  }

  /** Finds the tree and the length of each column. Returns whether the factor is small enough. */
  *#layOut(mostProducts: number): Steps<boolean> {
    const [start, counts, meter] = [this.#start, this.#end, this.#meter];
    let [entries, products, due] = [0, 0, meter.work + SLICE_WORK];
    for (let place = 0; place < counts.length; place++) {
      const first = this.#findPattern(place);
      for (let k = first; k < counts.length; k++) products += counts[this.#pattern[k]]++;
      entries += counts.length - first;
      if (entries > MOST_ENTRIES || products > mostProducts) return false;
      if (meter.work < due) continue;
      yield;
      due = meter.work + SLICE_WORK;
    }
    for (let j = 0; j < counts.length; j++) start[j + 1] = start[j] + counts[j];
    this.#row = new Int32Array(entries);
    this.#weight = new Float64Array(entries);
    return true;
  }

  /** Puts the columns of a row of L at the end of `pattern`, children first. Returns where they begin. */
  #findPattern(place: number): number {
    const { start, column } = this.#matrix;
    const [parent, visitedBy, pattern] = [this.#parent, this.#visitedBy, this.#pattern];
    const row = this.#order[place];
    let first = pattern.length;
    visitedBy[place] = place;
    for (let k = start[row]; k < start[row + 1]; k++) {
      let length = 0;
      for (let j = this.#placeOf[column[k]]; j < place && visitedBy[j] !== place; j = parent[j]) {
        if (parent[j] === NONE) parent[j] = place;
        visitedBy[j] = place;
        pattern[length++] = j;
      }
      while (length > 0) pattern[--first] = pattern[--length];
    }
    this.#meter.work += WORK_PER_ENTRY * (2 + start[row + 1] - start[row] + pattern.length - first);
    return first;
  }

  /** Works out a row of L, and returns what it takes from the diagonal. */
  #addRow(place: number): number {
    const { start: rowStart, column, weight: given } = this.#matrix;
    const [start, end, row, weight] = [this.#start, this.#end, this.#row, this.#weight];
    const [values, pattern, own] = [this.#values, this.#pattern, this.#order[place]];
    for (let k = rowStart[own]; k < rowStart[own + 1]; k++) {
      const j = this.#placeOf[column[k]];
      if (j < place) values[j] += given[k];
    }
    let [taken, products] = [0, 0];
    for (let at = this.#findPattern(place); at < pattern.length; at++) {
      const j = pattern[at];
      const [value, last] = [values[j], end[j]++];
      values[j] = 0;
      for (let k = start[j]; k < last; k++) values[row[k]] -= weight[k] * value;
      row[last] = place;
      weight[last] = value / this.#pivots[j];
      taken += weight[last] * value;
      products += last - start[j];
    }
    this.#meter.work += WORK_PER_PRODUCT * products;
    return taken;
  }
}
