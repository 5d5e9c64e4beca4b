import { inSlices, type Steps } from "../../support/steps";

/** A matrix by rows. */
export interface SparseMatrix {
  /** Where each row's entries begin, and then where the last ends. */
  readonly start: Int32Array;
  readonly column: Int32Array;
  readonly weight: Float64Array;
}

/** Counts work as tasks do: a unit is about a nanosecond. */
export interface Meter {
  work: number;
}

const ENTRIES_PER_SLICE = 2 ** 17;

/** Visits a matrix's rows in ranges that each make a slice of work. */
export function inRowSlices(
  { start, column }: SparseMatrix,
  visit: (from: number, to: number) => void,
): Steps<void> {
  const count = start.length - 1;
  return inSlices(count, visit, Math.ceil(ENTRIES_PER_SLICE / (2 + column.length / (count || 1))));
}

/** Writes `matrix · vector` to `product`. */
export function multiply(
  matrix: SparseMatrix,
  vector: Float64Array,
  product: Float64Array,
): Steps<void> {
  return inRowSlices(matrix, (from, to) => multiplyRows(matrix, vector, product, from, to));
}

function multiplyRows(
  { start, column, weight }: SparseMatrix,
  vector: Float64Array,
  product: Float64Array,
  from: number,
  to: number,
): void {
  for (let row = from; row < to; row++) {
    let sum = 0;
    for (let k = start[row], end = start[row + 1]; k < end; k++)
      sum += weight[k] * vector[column[k]];
    product[row] = sum;
  }
}

export function* transposed(matrix: SparseMatrix, columnCount: number): Steps<SparseMatrix> {
  const { start: rowStart, column: columnOf, weight: weightOf } = matrix;
  const start = new Int32Array(columnCount + 1);
  yield* inRowSlices(matrix, (from, to) => {
    for (let k = rowStart[from]; k < rowStart[to]; k++) start[columnOf[k] + 1]++;
  });
  for (let j = 0; j < columnCount; j++) start[j + 1] += start[j];
  const next = start.slice();
  const [column, weight] = [new Int32Array(columnOf.length), new Float64Array(columnOf.length)];
  yield* inRowSlices(matrix, (from, to) => {
    for (let row = from; row < to; row++) {
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
        const place = next[columnOf[k]]++;
        column[place] = row;
        weight[place] = weightOf[k];
      }
    }
  });
  return { start, column, weight };
}

/** Gathers a matrix entry by entry. */
export class MatrixBuilder {
  readonly #start: Int32Array;
  readonly #column: Int32Array;
  readonly #weight: Float64Array;
  #rows: number = 0;
  #entries: number = 0;

  constructor(mostRows: number, mostEntries: number) {
    this.#start = new Int32Array(mostRows + 1);
    this.#column = new Int32Array(mostEntries);
    this.#weight = new Float64Array(mostEntries);
  }

  add(column: number, weight: number): void {
    this.#column[this.#entries] = column;
    this.#weight[this.#entries++] = weight;
  }

  /** Returns the row's number. */
  endRow(): number {
    this.#start[++this.#rows] = this.#entries;
    return this.#rows - 1;
  }

  build(): SparseMatrix {
    return {
      start: this.#start.subarray(0, this.#rows + 1),
      column: this.#column.subarray(0, this.#entries),
      weight: this.#weight.subarray(0, this.#entries),
    };
  }
}
