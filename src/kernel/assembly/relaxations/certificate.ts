// Turns the state of a semidefinite relaxation into a bound that holds whatever that state is. Let C
// be the weights less the cuts times their multipliers. If C + Diag(y) is positive semidefinite, the
// pairs of C sum to at least −Σy / 2 for all spins. A Cholesky factorisation in doubles shows that.
import { Semidefinite } from "./semidefinite";

/** Writes these rows of the weights. */
export function writeWeights(own: Semidefinite, from: i32, to: i32): void {
  const graph = own.graph;
  for (let i = from; i < to; i++) {
    const row = own.cholesky.clearRow(i);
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
  for (let i = 0; i < size; i++) trace += own.cholesky.diagonal[i] = own.pulls[i] + shift;
  let rightSides = own.exclusionLimit;
  let magnitude = own.graph.magnitude + trace + own.exclusion * size * size;
  for (let c = 0; c < own.cuts.count; c++) {
    const cut = own.cuts.at(c);
    const literals = own.cuts.literalsOf(cut);
    for (let a = 1; a < cut.length; a++) {
      for (let b = 0; b < a; b++) {
        const i = max(literals[a], literals[b]) >> 1;
        const j = min(literals[a], literals[b]) >> 1;
        own.cholesky.row(i)[j] += (literals[a] ^ literals[b]) & 1 ? cut.settled : -cut.settled;
      }
    }
    rightSides += cut.settled * (cut.length >> 1);
    magnitude += cut.settled * cut.length * cut.length;
  }
  own.work += 5 * own.cuts.literals.length;
  // The first term is for the factorisation, and the second for the sums above.
  const error = <f64>(size + 2) * size * trace + <f64>(own.cuts.count + size + 8) * magnitude;
  return -trace / 2 - rightSides - f64.EPSILON * error;
}

/** Factors these blocks of four rows, and says whether every pivot was positive. */
export function factorRows(own: Semidefinite, fromBlock: i32, toBlock: i32): bool {
  for (let block = fromBlock; block < toBlock; block++) own.work += block * (5 * block + 120);
  return own.cholesky.factor(fromBlock, toBlock);
}
