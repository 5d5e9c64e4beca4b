// Turns the state of a semidefinite relaxation into a bound that holds whatever that state is. Let C
// be the weights less the cuts times their multipliers. If C + Diag(y) is positive semidefinite, the
// pairs of C sum to at least −Σy / 2 for all spins. A Cholesky factorisation in doubles shows that.
import { Semidefinite } from "./semidefinite";

/** Writes these rows of the weights. Rows past the last vertex make up a block of four, and are 0. */
export function writeWeights(own: Semidefinite, from: i32, to: i32): void {
  const graph = own.graph;
  for (let i = from; i < to; i++) {
    const row = own.factor.from(i * own.stride).fill(0, (i + 4) & ~3);
    own.work += i;
    if (i >= graph.size) continue;
    for (let j = 0; own.exclusion > 0 && j < i; j++) row[j] = own.exclusionOn(i, j);
    for (let k = graph.rowStart[i]; k < graph.rowStart[i + 1] && graph.columns[k] < i; k++)
      row[graph.columns[k]] += graph.scale * graph.weights[k];
  }
}

/**
 * Completes the matrix, with each pull and `shift` as y. Returns the bound that holds if all of
 * `factorRows` then succeed.
 */
export function subtractCuts(own: Semidefinite, shift: f64): f64 {
  const size = own.graph.size;
  let trace: f64 = 0;
  for (let i = 0; i < own.stride; i++) {
    own.diagonal[i] = i < size ? own.pulls[i] + shift : 1;
    if (i < size) trace += own.diagonal[i];
  }
  let rightSides = own.exclusionLimit;
  let magnitude = own.graph.magnitude + trace + own.exclusion * size * size;
  for (let c = 0; c < own.cuts.count; c++) {
    const cut = own.cuts.at(c);
    const literals = own.cuts.literalsOf(cut);
    for (let a = 1; a < cut.length; a++) {
      for (let b = 0; b < a; b++) {
        const i = max(literals[a], literals[b]) >> 1;
        const j = min(literals[a], literals[b]) >> 1;
        own.factor[i * own.stride + j] +=
          (literals[a] ^ literals[b]) & 1 ? cut.settled : -cut.settled;
      }
    }
    rightSides += cut.settled * (cut.length >> 1);
    magnitude += cut.settled * cut.length * cut.length;
  }
  own.work += 5 * own.cuts.literals.length;
  // A factorisation that ends is exact for a matrix whose entry (i, j) is off by at most
  // (n + 1)·ε/2·√(yᵢ·yⱼ). The other term is for the sums above.
  const error = <f64>(size + 2) * size * trace + <f64>(own.cuts.count + size + 8) * magnitude;
  return -trace / 2 - rightSides - f64.EPSILON * error;
}

/** Factors these blocks of four rows, and says whether every pivot was positive. */
export function factorRows(own: Semidefinite, fromBlock: i32, toBlock: i32): bool {
  const stride = own.stride;
  const rowBytes = <usize>stride * 8;
  for (let first = 4 * fromBlock; first < 4 * toBlock; first += 4) {
    const block = own.factor.from(first * stride);
    own.work += 0.3 * first * first + 30 * first;
    for (let j = 0; j < first + 4; j++) {
      let a = f64x2.splat(0);
      let b = a;
      let c = a;
      let d = a;
      // The diagonal of `factor` holds 0, so an odd length may take one term more.
      let other = changetype<usize>(own.factor.from(j * stride));
      for (let at = changetype<usize>(block), end = at + <usize>j * 8; at < end; at += 16) {
        const values = v128.load(other);
        a = f64x2.add(a, f64x2.mul(values, v128.load(at)));
        b = f64x2.add(b, f64x2.mul(values, v128.load(at + rowBytes)));
        c = f64x2.add(c, f64x2.mul(values, v128.load(at + 2 * rowBytes)));
        d = f64x2.add(d, f64x2.mul(values, v128.load(at + 3 * rowBytes)));
        other += 16;
      }
      const isPositive =
        settle(own, first, j, a) &&
        settle(own, first + 1, j, b) &&
        settle(own, first + 2, j, c) &&
        settle(own, first + 3, j, d);
      if (!isPositive) return false;
    }
  }
  return true;
}

/** Finishes entry (i, j) of the factor, given the products of the entries before it. */
function settle(own: Semidefinite, i: i32, j: i32, products: v128): bool {
  const sum = f64x2.extract_lane(products, 0) + f64x2.extract_lane(products, 1);
  const entry = i * own.stride + j;
  if (j < i) own.factor[entry] = (own.factor[entry] - sum) / own.diagonal[j];
  else if (j === i) own.diagonal[i] = sqrt(own.diagonal[i] - sum);
  return j !== i || own.diagonal[i] > 0;
}
