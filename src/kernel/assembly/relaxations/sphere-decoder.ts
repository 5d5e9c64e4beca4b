// With W + Diag(y) = L·Lᵀ, twice a state's energy is |Lᵀs|² − Σy. The last k terms of that sum of squares
// depend on only the last k spins. So spins are set from the last to the first, and a branch ends as
// soon as its squares pass the room that the cutoff leaves.
import { lesser } from "../constrained/numbers";
import { Indices, Reals, record, vector } from "../constrained/vector";
import { Barrier } from "./barrier";
import { productOf } from "./cholesky";
import { ContractedGraph } from "./relaxation";

const WORK_PER_BRANCH: f64 = 8;

@unmanaged
export class SphereDecoder extends Barrier {
  /** The vertex of each level. Row k of `scratch` is column k of L, in this order. */
  private order: Indices;
  private spins: Reals;
  /** Entry (k, j) is the part of term k that the spins from level j on make. */
  private parts: Reals;
  /** From place 1 on, for each level, the highest one whose spin has changed since its parts were summed. */
  private stale: Indices;
  /** For each level, the squares with its other spin, or infinity once that has been tried. */
  private alternatives: Reals;
  private state: Reals;
  private level: i32;
  private squares: f64;
  private room: f64;
  /** That of `rounded`, if the search has reached a state. */
  private bestEnergy: f64;

  static create(graph: ContractedGraph): SphereDecoder {
    const own = record<SphereDecoder>();
    const most = graph.wholeSize;
    own.reserveBarrier(graph);
    own.order = vector<i32>(most);
    own.spins = vector<f64>(most);
    own.parts = vector<f64>(most * (most + 1));
    own.stale = vector<i32>(most + 1);
    own.alternatives = vector<f64>(most);
    own.state = vector<f64>(most);
    return own;
  }

  load(): void {
    this.beginBarrier();
    this.bestEnergy = Infinity;
  }

  /** Prepares a search for the best state below `cutoff`. Returns false if rounding spoilt the factor. */
  begin(cutoff: f64): bool {
    const size = this.graph.size;
    this.level = size - 1;
    this.squares = 0;
    this.room = lesser(2 * (cutoff - this.bound()), f64.MAX_VALUE);
    this.stale.fill(size - 1, size + 1);
    this.work += size * size * (5 + size / 3);
    return this.factorInOrder();
  }

  /** Searches for about this much work, and says whether it has come to the end. */
  advance(work: f64): bool {
    const size = this.graph.size;
    const spins = this.spins;
    const stale = this.stale.from(1);
    const alternatives = this.alternatives;
    let level = this.level;
    let squares = this.squares;
    const limit = this.work + work;
    for (; this.work < limit; this.work += WORK_PER_BRANCH, level--) {
      if (level < 0) {
        this.visitState();
      } else {
        const column = this.scratch.from(level * size);
        const parts = this.parts.from(level * (size + 1));
        const changed = stale[level];
        let part = parts[changed + 1];
        for (let j = changed; j > level; j--) parts[j] = part += column[j] * spins[j];
        this.stale[level] = max(this.stale[level], changed);
        stale[level] = min(level + 1, size - 1);
        const near = abs(part) - column[level];
        const far = abs(part) + column[level];
        if (squares + near * near <= this.room) {
          spins[level] = copysign<f64>(1, -part);
          // A state has the energy of its complement, so the first spin has no other value.
          alternatives[level] = level === size - 1 ? Infinity : squares + far * far;
          squares += near * near;
          continue;
        }
      }
      level++;
      while (level < size && alternatives[level] > this.room) level++;
      if (level === size) return true;
      spins[level] = -spins[level];
      squares = alternatives[level];
      alternatives[level] = Infinity;
    }
    this.level = level;
    this.squares = squares;
    return false;
  }

  /** Gives each vertex the side that it takes of the last, unless the search has reached a state. */
  round(): void {
    const last = this.graph.size - 1;
    for (let i = 0; i <= last && this.bestEnergy === Infinity; i++)
      this.rounded[i] = u8(this.inverse[last * (last + 1) + i] > 0);
  }

  private visitState(): void {
    const size = this.graph.size;
    let energy: f64 = 0;
    for (let k = 0; k < size; k++) this.state[this.order[k]] = this.spins[k];
    for (let i = 0; i < size; i++)
      energy += this.state[i] * productOf(this.weights.from(i * size), this.state, 0, i);
    this.work += size * (size / 4 + 5);
    if (energy >= this.bestEnergy) return;
    this.bestEnergy = energy;
    this.room = lesser(this.room, 2 * (energy - this.bound()));
    for (let i = 0; i < size; i++) this.rounded[i] = u8(this.state[i] > 0);
  }

  /** Takes the least pivot first. That leaves the large ones to the levels that are set first, where they end branches early. */
  private factorInOrder(): bool {
    const size = this.graph.size;
    const order = this.order;
    const pivots = this.state.copy(this.duals, size);
    // Until the order is known, each vertex's entries of L stand in its own row.
    const rows = this.parts;
    for (let k = 0; k < size; k++) order[k] = k;
    for (let k = 0; k < size; k++) {
      for (let other = k + 1; other < size; other++) {
        const vertex = order[other];
        if (pivots[vertex] >= pivots[order[k]]) continue;
        order[other] = order[k];
        order[k] = vertex;
      }
      const own = rows.from(order[k] * size);
      own[k] = sqrt(pivots[order[k]]);
      if (!(own[k] > 0)) return false;
      for (let other = k + 1; other < size; other++) {
        const row = rows.from(order[other] * size);
        const weight = this.weights[order[k] * size + order[other]];
        row[k] = (weight - productOf(own, row, 0, k)) / own[k];
        pivots[order[other]] -= row[k] * row[k];
      }
    }
    for (let k = 0; k < size; k++)
      for (let j = k; j < size; j++) this.scratch[k * size + j] = rows[order[j] * size + k];
    rows.fill(0, size * (size + 1));
    return true;
  }
}
