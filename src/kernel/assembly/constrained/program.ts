import { AnyAddress } from "../memory";
import { Indices, Reals, record, Vector, vector } from "./vector";

/**
 * A program. Its columns are the variables and then the products, which occur only in rows.
 * kernel/program-image.ts writes it.
 */
@unmanaged
export class Program {
  offset: f64;
  /** No pair of variables has a lower weight in the objective. */
  leastCoupling: f64;

  size: i32;
  productCount: i32;
  rowCount: i32;
  /** Whether the objective has squares or couplings. */
  isQuadratic: i32;

  lower: Reals;
  upper: Reals;
  cost: Reals;
  square: Reals;
  /** Without `couplingColumn`, the weights are a full matrix: of floats, if `isNarrow`. */
  couplingStart: Indices;
  couplingColumn: Indices;
  couplingWeight: AnyAddress;
  isNarrow: i32;

  rowStart: Indices;
  rowColumn: Indices;
  rowWeight: Reals;
  low: Reals;
  high: Reals;
  /** What one step of a row is in the user's terms. */
  unit: Reals;
  /** A weight that the user set for a row, or 0. */
  penalty: Reals;
  /** How far outside its range a row may be at a feasible point, apart from rounding. */
  tolerance: Reals;
  /** The share of its terms' magnitudes that rounding can add to that. 0 for an exact row. */
  rounding: Reals;
  first: Indices;
  second: Indices;
  /** For each column, whether it need not be whole. */
  isReal: Indices;
  hasReals: i32;

  // The rest is filled by `index`.
  columnStart: Indices;
  columnRow: Indices;
  columnWeight: Reals;
  /** The most that one column can change each row's activity. */
  largestChange: Reals;
  /** The most that rounding can change a bound by, for each unit of a row's dual value. */
  dualError: Reals;
  /** The products that each column is a factor of. */
  productStart: Indices;
  productColumn: Indices;

  /** Room for a linear program. */
  static create(size: i32, rows: i32, entries: i32): Program {
    const program = record<Program>();
    program.lower = vector<f64>(size);
    program.upper = vector<f64>(size);
    program.cost = vector<f64>(size);
    program.isReal = vector<i32>(size);
    program.rowStart = vector<i32>(rows + 1);
    program.rowColumn = vector<i32>(entries);
    program.rowWeight = vector<f64>(entries);
    program.low = vector<f64>(rows);
    program.high = vector<f64>(rows);
    program.tolerance = vector<f64>(rows);
    program.rounding = vector<f64>(rows);
    program.reserveIndex(size, rows, entries);
    return program;
  }

  @inline get columnCount(): i32 {
    return this.size + this.productCount;
  }

  @inline get entryCount(): i32 {
    return this.rowStart[this.rowCount];
  }

  reserveIndex(columns: i32, rows: i32, entries: i32): void {
    this.columnStart = vector<i32>(columns + 2);
    this.columnRow = vector<i32>(entries);
    this.columnWeight = vector<f64>(entries);
    this.largestChange = vector<f64>(rows);
    this.dualError = vector<f64>(rows);
  }

  /** Lists the entries by column. */
  index(): void {
    const start = this.columnStart.fill(0, this.columnCount + 2);
    for (let k = 0, end = this.entryCount; k < end; k++) start[this.rowColumn[k] + 2] += 1;
    for (let j = 0; j < this.columnCount; j++) start[j + 2] += start[j + 1];
    for (let row = 0; row < this.rowCount; row++) {
      let largestChange: f64 = 0;
      for (let k = this.rowStart[row], end = this.rowStart[row + 1]; k < end; k++) {
        const j = this.rowColumn[k];
        const place = start[j + 1];
        start[j + 1] = place + 1;
        this.columnRow[place] = row;
        this.columnWeight[place] = this.rowWeight[k];
        largestChange = max(
          largestChange,
          abs(this.rowWeight[k]) * (this.upper[j] - this.lower[j]),
        );
      }
      this.largestChange[row] = largestChange;
      this.dualError[row] = 0;
    }
    for (let j = 0; j < this.columnCount; j++) {
      // Each entry of a column is one more addition to its reduced cost.
      const share = <f64>(8 + start[j + 1] - start[j]) * f64.EPSILON;
      const error = share * max(-this.lower[j], this.upper[j]);
      for (let k = start[j], end = start[j + 1]; k < end; k++) {
        this.dualError[this.columnRow[k]] += abs(this.columnWeight[k]) * error;
      }
    }
  }

  indexProducts(): void {
    const start = vector<i32>(this.columnCount + 2).fill(0, this.columnCount + 2);
    this.productStart = start;
    this.productColumn = vector<i32>(2 * this.productCount);
    for (let k = 0; k < 2 * this.productCount; k++) start[this.factor(k) + 2] += 1;
    for (let j = 0; j < this.columnCount; j++) start[j + 2] += start[j + 1];
    for (let k = 0; k < 2 * this.productCount; k++) {
      const place = start[this.factor(k) + 1];
      start[this.factor(k) + 1] = place + 1;
      this.productColumn[place] = this.size + (k >> 1);
    }
  }

  @inline private factor(k: i32): i32 {
    return k & 1 ? this.second[k >> 1] : this.first[k >> 1];
  }

  @inline productAt(values: Reals, column: i32): f64 {
    return values[this.first[column - this.size]] * values[this.second[column - this.size]];
  }

  @inline hasTwoValues(j: i32): bool {
    return this.upper[j] - this.lower[j] === 1 && !this.isReal[j];
  }

  activityAt(values: Reals, row: i32): f64 {
    let activity: f64 = 0;
    for (let k = this.rowStart[row], end = this.rowStart[row + 1]; k < end; k++) {
      activity += this.rowWeight[k] * values[this.rowColumn[k]];
    }
    return activity;
  }

  meanMagnitude(row: i32): f64 {
    let total: f64 = 0;
    const end = this.rowStart[row + 1];
    for (let k = this.rowStart[row]; k < end; k++) total += abs(this.rowWeight[k]);
    return total === 0 ? 1 : total / <f64>(end - this.rowStart[row]);
  }

  @inline isCoupled(j: i32): bool {
    return this.couplingStart[j] < this.couplingStart[j + 1];
  }

  @inline coupling(i: i32, j: i32): f64 {
    if (changetype<usize>(this.couplingColumn) !== 0) return this.sparseCoupling(i, j);
    const place = i * this.size + j;
    return this.isNarrow
      ? <f64>changetype<Vector<f32>>(this.couplingWeight)[place]
      : changetype<Reals>(this.couplingWeight)[place];
  }

  private sparseCoupling(i: i32, j: i32): f64 {
    let from = this.couplingStart[i];
    let length = this.couplingStart[i + 1] - from;
    if (length === 0) return 0;
    while (length > 1) {
      const half = length >> 1;
      from += select(half, 0, this.couplingColumn[from + half] <= j);
      length -= half;
    }
    return this.couplingColumn[from] === j ? changetype<Reals>(this.couplingWeight)[from] : 0;
  }

  /** Adds `factor` times the couplings of `i` to `sums`. Returns the work. */
  addCouplings(sums: Reals, i: i32, factor: f64): i32 {
    if (!this.isCoupled(i)) return 0;
    const weights = changetype<Reals>(this.couplingWeight);
    const columns = this.couplingColumn;
    if (changetype<usize>(columns) !== 0) {
      const end = this.couplingStart[i + 1];
      for (let k = this.couplingStart[i]; k < end; k++) sums[columns[k]] += factor * weights[k];
      return 2 * (end - this.couplingStart[i]);
    }
    const size = this.size;
    const factors = f64x2.splat(factor);
    const end = changetype<usize>(sums.from(size & ~1));
    let to = changetype<usize>(sums);
    if (this.isNarrow) {
      for (let from = changetype<usize>(weights) + 4 * <usize>(i * size); to < end; to += 16) {
        const pair = f64x2.promote_low_f32x4(v128.load64_zero(from));
        v128.store(to, f64x2.add(v128.load(to), f64x2.mul(factors, pair)));
        from += 8;
      }
    } else {
      for (let from = changetype<usize>(weights.from(i * size)); to < end; to += 16) {
        v128.store(to, f64x2.add(v128.load(to), f64x2.mul(factors, v128.load(from))));
        from += 16;
      }
    }
    if (size & 1) sums[size - 1] += factor * this.coupling(i, size - 1);
    return size >> 1;
  }
}
