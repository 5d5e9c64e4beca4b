import { Reals, record, vector } from "../constrained/vector";

/**
 * A symmetric matrix that is turned into its Cholesky factor in place. If that ends, the factor is exact
 * for a matrix whose entry (i, j) is off by at most (n + 1)·ε/2·√(aᵢᵢ·aⱼⱼ).
 */
@unmanaged
export class Cholesky {
  /** The size, rounded up to whole blocks of four rows. */
  stride: i32;
  diagonal: Reals;
  private below: Reals;

  static create(mostStride: i32): Cholesky {
    const own = record<Cholesky>();
    own.below = vector<f64>(mostStride * mostStride);
    own.diagonal = vector<f64>(mostStride);
    return own;
  }

  /** The entries left of the diagonal. */
  @inline row(i: i32): Reals {
    return this.below.from(i * this.stride);
  }

  /** Makes a row that of the identity, and returns it. The rows that fill up the last block stay so. */
  clearRow(i: i32): Reals {
    this.diagonal[i] = 1;
    return this.row(i).fill(0, (i + 4) & ~3);
  }

  /** Factors these blocks, and says whether every pivot was positive. */
  factor(fromBlock: i32, toBlock: i32): bool {
    const rowBytes = <usize>this.stride * 8;
    for (let first = 4 * fromBlock; first < 4 * toBlock; first += 4) {
      const block = changetype<usize>(this.row(first));
      for (let j = 0; j < first + 4; j++) {
        let a = f64x2.splat(0);
        let b = a;
        let c = a;
        let d = a;
        // A row holds 0 in the diagonal's place, so an odd length may take one term more.
        let other = changetype<usize>(this.row(j));
        for (let at = block, end = at + <usize>j * 8; at < end; at += 16, other += 16) {
          const values = v128.load(other);
          a = f64x2.add(a, f64x2.mul(values, v128.load(at)));
          b = f64x2.add(b, f64x2.mul(values, v128.load(at + rowBytes)));
          c = f64x2.add(c, f64x2.mul(values, v128.load(at + 2 * rowBytes)));
          d = f64x2.add(d, f64x2.mul(values, v128.load(at + 3 * rowBytes)));
        }
        const isPositive =
          this.finish(first, j, a) &&
          this.finish(first + 1, j, b) &&
          this.finish(first + 2, j, c) &&
          this.finish(first + 3, j, d);
        if (!isPositive) return false;
      }
    }
    return true;
  }

  /** Divides a vector by the factor, in place. Its entries before `from` must be 0. */
  solveLower(values: Reals, from: i32, size: i32): void {
    for (let i = from; i < size; i++)
      values[i] = (values[i] - productOf(this.row(i), values, from, i)) / this.diagonal[i];
  }

  /** The same by its transpose. */
  solveUpper(values: Reals, size: i32): void {
    for (let i = size - 1; i >= 0; i--) {
      values[i] /= this.diagonal[i];
      for (let j = 0; j < i; j++) values[j] -= this.row(i)[j] * values[i];
    }
  }

  /** Works out entry (i, j), given the products of the entries before it. */
  @inline private finish(i: i32, j: i32, products: v128): bool {
    const sum = f64x2.extract_lane(products, 0) + f64x2.extract_lane(products, 1);
    if (j < i) this.row(i)[j] = (this.row(i)[j] - sum) / this.diagonal[j];
    else if (j === i) this.diagonal[i] = sqrt(this.diagonal[i] - sum);
    return j !== i || this.diagonal[i] > 0;
  }
}

export function productOf(a: Reals, b: Reals, from: i32, to: i32): f64 {
  let sums = f64x2.splat(0);
  let k = from;
  for (; k + 1 < to; k += 2) {
    const pair = v128.load(changetype<usize>(a.from(k)));
    sums = f64x2.add(sums, f64x2.mul(pair, v128.load(changetype<usize>(b.from(k)))));
  }
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1) + (k < to ? a[k] * b[k] : 0);
}
