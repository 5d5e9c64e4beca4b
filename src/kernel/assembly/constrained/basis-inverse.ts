import { greater } from "./numbers";
import { Indices, Reals, record, vector } from "./vector";

/** Smaller entries are rounding errors, and count as 0. */
export const DROP_TOLERANCE: f64 = 1e-12;

/**
 * The explicit, dense inverse of a simplex basis. Rows enter the LP relaxation only when they are
 * violated, so it stays small, and its rows give exact steepest-edge weights.
 */
@unmanaged
export class BasisInverse {
  entries: Reals;
  /** Each row's squared length. */
  norm: Reals;
  size: i32;
  stride: i32;
  /** The places at which the vector last given to `listSupport` is not 0. */
  support: Indices;
  supportCount: i32;
  work: f64;

  static create(capacity: i32): BasisInverse {
    const inverse = record<BasisInverse>();
    inverse.entries = vector<f64>(capacity * (capacity + 16));
    inverse.norm = vector<f64>(capacity);
    inverse.support = vector<i32>(capacity);
    return inverse;
  }

  clear(capacity: i32): void {
    this.size = 0;
    // An odd number of cache lines, so that a column's entries map to different cache sets.
    this.stride = (((capacity + 7) >> 3) | 1) << 3;
  }

  @inline row(position: i32): Reals {
    return this.entries.from(position * this.stride);
  }

  /** Adds a row and a column for a basic slack. Returns the row, for the caller to finish. */
  grow(): Reals {
    const last = this.size++;
    for (let position = 0; position < last; position++) this.row(position)[last] = 0;
    const row = this.row(last).fill(0, last);
    row[last] = -1;
    this.norm[last] = 1;
    this.work += <f64>(4 * last);
    return row;
  }

  /** Drops the row and column of a basic slack. The last of each takes its place. */
  shrink(position: i32, slot: i32): void {
    const last = --this.size;
    this.row(position).copy(this.row(last), last + 1);
    this.norm[position] = this.norm[last];
    for (let p = 0; p < last; p++) this.row(p)[slot] = this.row(p)[last];
    this.work += <f64>(6 * last);
  }

  listSupport(values: Reals): void {
    let count = 0;
    for (let i = 0, size = this.size; i < size; i++) {
      if (abs(values[i]) > DROP_TOLERANCE) this.support[count++] = i;
      else values[i] = 0;
    }
    this.supportCount = count;
    this.work += <f64>(2 * this.size);
  }

  /** Sets `result` to the inverse times `values`. */
  multiply(result: Reals, values: Reals): void {
    this.listSupport(values);
    const support = this.support;
    const count = this.supportCount;
    for (let position = 0, size = this.size; position < size; position++) {
      const row = this.row(position);
      let sum: f64 = 0;
      for (let k = 0; k < count; k++) sum += row[support[k]] * values[support[k]];
      result[position] = sum;
    }
    this.work += <f64>this.size * <f64>(count === 0 ? 2 : 6 + count);
  }

  /** Updates the inverse for an entering column, whose product with the inverse is `column`. */
  pivot(position: i32, column: Reals): void {
    const source = this.row(position);
    const scale = 1 / column[position];
    this.listSupport(source);
    const support = this.support;
    const count = this.supportCount;
    let norm: f64 = 0;
    for (let k = 0; k < count; k++) {
      const entry = source[support[k]] * scale;
      source[support[k]] = entry;
      norm += entry * entry;
    }
    this.norm[position] = norm;
    const isSparse = 5 * count < this.size;
    for (let p = 0, size = this.size; p < size; p++) {
      const factor = -column[p];
      if (p === position || abs(factor) <= DROP_TOLERANCE) continue;
      if (!isSparse) {
        this.addRow(p, source, factor);
        continue;
      }
      const row = this.row(p);
      let growth: f64 = 0;
      for (let k = 0; k < count; k++) {
        const i = support[k];
        const before = row[i];
        const after = before + factor * source[i];
        row[i] = after;
        growth += after * after - before * before;
      }
      this.norm[p] = greater(1e-6, this.norm[p] + growth);
      this.work += <f64>(8 + 3 * count);
    }
  }

  addRow(position: i32, source: Reals, factor: f64): void {
    const row = this.row(position);
    const factors = f64x2.splat(factor);
    const whole = this.size & ~3;
    const end = changetype<usize>(row.from(whole));
    let from = changetype<usize>(source);
    let even = f64x2.splat(0);
    let odd = f64x2.splat(0);
    for (let to = changetype<usize>(row); to < end; to += 32) {
      const a = f64x2.add(v128.load(to), f64x2.mul(factors, v128.load(from)));
      const b = f64x2.add(v128.load(to, 16), f64x2.mul(factors, v128.load(from, 16)));
      v128.store(to, a);
      v128.store(to, b, 16);
      even = f64x2.add(even, f64x2.mul(a, a));
      odd = f64x2.add(odd, f64x2.mul(b, b));
      from += 32;
    }
    const sums = f64x2.add(even, odd);
    let norm = f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
    for (let i = whole; i < this.size; i++) {
      row[i] += factor * source[i];
      norm += row[i] * row[i];
    }
    this.norm[position] = greater(1e-6, norm);
    this.work += <f64>(12 + (this.size >> 1));
  }
}
