import { GrowingArray } from "../support/growing-array";
import { inSlices, type Steps } from "../support/steps";

/** `low ≤ Σ weight·column ≤ high` for each row. A side with no bound is infinite. */
export interface SparseRows {
  readonly count: number;
  /** Where each row's entries begin, and then where the last ends. No row has a column twice. */
  readonly start: Int32Array;
  readonly column: Int32Array;
  readonly weight: Float64Array;
  readonly low: Float64Array;
  readonly high: Float64Array;
  /** What one step of a row is in the user's terms. */
  readonly unit: Float64Array;
  /** What a step of violation costs, where the user has fixed that. Otherwise 0. */
  readonly penalty: Float64Array;
  /**
   * How far outside its range a row may be at a point that the user's own test accepts, apart from
   * rounding. The search aims at the range. Whatever rules points out must allow for this too.
   * It is 0 only if the row's numbers are exact.
   */
  readonly tolerance: Float64Array;
}

/** Gathers rows entry by entry. */
export class RowsBuilder {
  readonly #start: GrowingArray<Int32Array>;
  readonly #column: GrowingArray<Int32Array>;
  readonly #weight: GrowingArray<Float64Array>;
  readonly #low: GrowingArray<Float64Array>;
  readonly #high: GrowingArray<Float64Array>;
  readonly #unit: GrowingArray<Float64Array>;
  readonly #penalty: GrowingArray<Float64Array>;
  readonly #tolerance: GrowingArray<Float64Array>;

  /** With room for this many rows and entries at first. */
  constructor(rows: number = 0, entries: number = 0) {
    this.#start = new GrowingArray<Int32Array>(Int32Array, rows + 1);
    this.#column = new GrowingArray<Int32Array>(Int32Array, entries);
    this.#weight = new GrowingArray<Float64Array>(Float64Array, entries);
    [this.#low, this.#high, this.#unit, this.#penalty, this.#tolerance] = [0, 1, 2, 3, 4].map(
      () => new GrowingArray<Float64Array>(Float64Array, rows),
    );
    this.#start.push(0);
  }

  add(column: number, weight: number): void {
    this.#column.push(column);
    this.#weight.push(weight);
  }

  endRow(low: number, high: number, unit: number, penalty: number, tolerance: number = 0): void {
    this.#start.push(this.#column.length);
    this.#low.push(low);
    this.#high.push(high);
    this.#unit.push(unit);
    this.#penalty.push(penalty);
    this.#tolerance.push(tolerance);
  }

  /** The rows so far. Later ones do not reach them. */
  build(): SparseRows {
    return {
      count: this.#low.length,
      start: this.#start.view(),
      column: this.#column.view(),
      weight: this.#weight.view(),
      low: this.#low.view(),
      high: this.#high.view(),
      unit: this.#unit.view(),
      penalty: this.#penalty.view(),
      tolerance: this.#tolerance.view(),
    };
  }
}

/** The rows that are `chosen`, in that order. */
export function* selectRows(rows: SparseRows, chosen: Int32Array): Steps<SparseRows> {
  const { start, column, weight, low, high, unit, penalty, tolerance } = rows;
  const builder = new RowsBuilder(chosen.length);
  const copy = (from: number, to: number): void => {
    for (const row of chosen.subarray(from, to)) {
      for (let k = start[row]; k < start[row + 1]; k++) builder.add(column[k], weight[k]);
      builder.endRow(low[row], high[row], unit[row], penalty[row], tolerance[row]);
    }
  };
  yield* inSlices(chosen.length, copy, rowsPerSlice(rows));
  return builder.build();
}

export function activityOf(rows: SparseRows, row: number, values: Float64Array): number {
  const { start, column, weight } = rows;
  let activity = 0;
  for (let k = start[row]; k < start[row + 1]; k++) activity += weight[k] * values[column[k]];
  return activity;
}

/** How far `activity` lies outside the row's range. */
export function excessOf({ low, high }: SparseRows, row: number, activity: number): number {
  return Math.max(low[row] - activity, activity - high[row], 0);
}

/** Sums and products of whole numbers are exact below this. */
export const EXACT_BELOW: number = 2 ** 52;

/**
 * The share of its terms' magnitudes by which a row that is not exact can be off in doubles: by
 * the rounding of its weights and values, and of each addition.
 */
export function roundingShare({ start }: SparseRows, row: number): number {
  return (8 + start[row + 1] - start[row]) * Number.EPSILON;
}

/** The number of rows that make a slice of work. */
export function rowsPerSlice({ count, column }: SparseRows): number {
  return Math.ceil(2 ** 15 / (1 + column.length / (count || 1)));
}
