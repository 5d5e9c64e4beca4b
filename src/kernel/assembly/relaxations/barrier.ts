// The dual of the plain semidefinite relaxation, by a barrier method in doubles: the least Σy for which
// W + Diag(y) is positive definite. Newton's steps do not mind a few directions that are far stiffer
// than the rest, as squared rows are. Each y on the way gives the bound −Σy / 2.
import { Reals, vector } from "../constrained/vector";
import { Cholesky, productOf } from "./cholesky";
import { ContractedGraph, Relaxation } from "./relaxation";

/** Once y is near the centre, the barrier's weight shrinks by this factor. */
const SHRINKING: f64 = 0.25;
/** Far from the centre, a step goes this share of the longest way that was found to stay inside. */
const DAMPING: f64 = 0.6;
const MOST_HALVINGS: i32 = 30;

@unmanaged
export class Barrier extends Relaxation {
  /** The scaled weights, in full rows. */
  weights: Reals;
  duals: Reals;
  /** The lower triangle of the inverse of W + Diag(y), as of the last step. It is in step with the products of spins. */
  inverse: Reals;
  scratch: Reals;
  private direction: Reals;
  private cholesky: Cholesky;
  private barrierWeight: f64;

  reserveBarrier(graph: ContractedGraph): void {
    const most = (graph.wholeSize + 3) & ~3;
    this.reserve(graph);
    this.weights = vector<f64>(most * most);
    this.inverse = vector<f64>(most * most);
    this.scratch = vector<f64>(most * most);
    this.duals = vector<f64>(most);
    this.direction = vector<f64>(most);
    this.cholesky = Cholesky.create(most);
  }

  /** Starts from a matrix whose diagonal outweighs its rows. */
  beginBarrier(): void {
    const graph = this.graph;
    const size = graph.size;
    this.cholesky.stride = (size + 3) & ~3;
    this.weights.fill(0, size * size);
    this.inverse.fill(0, size * size);
    this.direction.fill(0, size);
    this.duals.fill(0, size);
    for (let i = 0; i < size; i++) {
      for (let k = graph.rowStart[i]; k < graph.rowStart[i + 1]; k++) {
        this.weights[i * size + graph.columns[k]] = graph.scale * graph.weights[k];
        this.duals[i] += abs(graph.scale * graph.weights[k]);
      }
    }
    this.barrierWeight = this.trace() / size;
    for (let i = 0; i < size; i++) this.duals[i] += this.barrierWeight;
    this.isInside(0);
  }

  /** Takes one of Newton's steps. Returns false once the bound is above `target`, or has gone all but `share` of the way that it can. */
  step(target: f64, share: f64): bool {
    const size = this.graph.size;
    const room = target - this.bound();
    if (!(room > 0)) return false;
    const decrement = this.findDirection();
    if (!(decrement >= 0)) return false;
    if (decrement < 1) {
      if (this.barrierWeight * size < 2 * share * room) return false;
      this.barrierWeight *= SHRINKING;
    }
    let length: f64 = 1;
    for (let halvings = 0; !this.isInside(length); length /= 2)
      if (++halvings > MOST_HALVINGS) return false;
    if (decrement >= 1) {
      length *= DAMPING;
      if (!this.isInside(length)) return false;
    }
    for (let i = 0; i < size; i++) this.duals[i] += length * this.direction[i];
    return true;
  }

  /** It allows for the rounding of a factor of the matrix, and of sums with that. */
  bound(): f64 {
    const size = <f64>this.graph.size;
    return -this.trace() * (0.5 + 2 * f64.EPSILON * (size + 2) * size);
  }

  /** Proposes the pair of heavy vertices whose product is most open. */
  choosePair(): void {
    const size = this.graph.size;
    const inverse = this.inverse;
    let bestScore: f64 = -1;
    for (let i = 1; i < size; i++) {
      for (let j = 0; j < i; j++) {
        const scale = sqrt(inverse[i * size + i] * inverse[j * size + j]);
        const product = scale > 0 ? inverse[i * size + j] / scale : 0;
        const score = (1 - abs(product)) / (1 / this.duals[i] + 1 / this.duals[j]);
        if (i > 1 && !(score > bestScore)) continue;
        bestScore = score;
        this.ties.length = 0;
        this.pushTie(i, 2 * j + i32(product < 0));
      }
    }
  }

  private trace(): f64 {
    let trace: f64 = 0;
    for (let i = 0; i < this.graph.size; i++) trace += this.duals[i];
    return trace;
  }

  /** Factors the matrix as it is after a step of this length, and says whether that is positive definite. */
  private isInside(length: f64): bool {
    const size = this.graph.size;
    const cholesky = this.cholesky;
    for (let i = 0; i < cholesky.stride; i++) {
      const row = cholesky.clearRow(i);
      if (i >= size) continue;
      row.copy(this.weights.from(i * size), i);
      cholesky.diagonal[i] = this.duals[i] + length * this.direction[i];
    }
    this.work += size * size * (3 + size / 20);
    return cholesky.factor(0, cholesky.stride / 4);
  }

  /** Follows a factorisation at y. Returns the square of Newton's decrement, or −1 if rounding leaves no direction. */
  private findDirection(): f64 {
    const size = this.graph.size;
    const cholesky = this.cholesky;
    const columns = this.scratch.fill(0, size * size);
    for (let i = 0; i < size; i++) {
      columns[i * size + i] = 1;
      cholesky.solveLower(columns.from(i * size), i, size);
    }
    for (let i = 0; i < cholesky.stride; i++) {
      const row = cholesky.clearRow(i);
      for (let j = 0; j <= i && i < size; j++) {
        const entry = productOf(columns.from(i * size), columns.from(j * size), i, size);
        this.inverse[i * size + j] = entry;
        if (j < i) row[j] = entry * entry;
        else cholesky.diagonal[i] = entry * entry;
        this.direction[i] = entry - 1 / this.barrierWeight;
      }
    }
    this.work += size * size * (10 + size / 5);
    if (!cholesky.factor(0, cholesky.stride / 4)) return -1;
    cholesky.solveLower(this.direction, 0, size);
    const decrement = productOf(this.direction, this.direction, 0, size);
    cholesky.solveUpper(this.direction, size);
    return decrement;
  }
}
