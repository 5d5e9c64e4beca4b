import { NONE } from "../../constants";
import { RowRoles } from "../constrained/compound-move";
import { Program } from "../constrained/program";
import { Flags, IndexSet, Indices, record, Vector, vector } from "../constrained/vector";
import { PartSearch } from "./part-search";

/** Weights are scaled down by this once their mean passes half the number of vertices. */
const WEIGHT_DECAY: f32 = 0.3;
/** On larger graphs, only this many vertices are looked at for the next to add. */
const SCAN_UP_TO: i32 = 5000;
const SAMPLE: i32 = 100;

/**
 * Looks for a heavy independent set, in a program whose rows each forbid two binary variables to
 * have their cheaper values together. Edges gain weight while both their ends are in the set, and a
 * vertex is added and one removed as two steps (Cai, Su, Luo and Sattar, 2013).
 */
@unmanaged
export class ConflictSearch extends PartSearch {
  /** A variable that has no cost in it is no vertex. */
  graph: Program;
  /** By the graph's column entries: the other end, and the edge's weight. */
  neighbour: Indices;
  edgeWeight: Vector<f32>;
  /** The two column entries of each row. */
  ends: Indices;
  isIn: Flags;
  /** The weight of the edges from a vertex into the set. */
  conflictWeight: Vector<f32>;
  /** In proportion to 1 / the vertex's gain. */
  inverseGain: Vector<f32>;
  /** Infinity while a vertex may not be added, and else 0. It is added to the vertex's key. */
  exclusion: Vector<f32>;
  movedAt: Indices;
  /** Configuration checking: whether a neighbour has moved since the vertex was last added. */
  neighbourhoodChanged: Flags;
  conflicts: IndexSet;
  /** The vertices that have moved since the variables were last assigned. */
  moved: IndexSet;
  clock: i32;
  gain: f64;
  /** That of the best set that the rest allowed. */
  bestGain: f64;
  totalWeight: f64;

  static create(graph: Program, rest: Program, roles: RowRoles): ConflictSearch {
    const search = record<ConflictSearch>();
    const size = graph.size;
    search.reserveRest(rest, roles);
    search.graph = graph;
    search.neighbour = vector<i32>(graph.entryCount);
    search.edgeWeight = vector<f32>(graph.entryCount);
    search.ends = vector<i32>(graph.entryCount);
    search.isIn = vector<bool>(size);
    search.conflictWeight = vector<f32>(size + 4).fill(0, size + 4);
    search.inverseGain = vector<f32>(size + 4).fill(0, size + 4);
    search.exclusion = vector<f32>(size + 4).fill(<f32>Infinity, size + 4);
    search.movedAt = vector<i32>(size);
    search.neighbourhoodChanged = vector<bool>(size);
    search.conflicts = IndexSet.create(graph.rowCount);
    search.moved = IndexSet.create(size);
    const unit = abs(graph.cost[graph.rowColumn[0]]);
    for (let j = 0; j < size; j++) {
      if (graph.cost[j] !== 0) search.inverseGain[j] = <f32>(unit / abs(graph.cost[j]));
      for (let k = graph.columnStart[j]; k < graph.columnStart[j + 1]; k++) {
        const first = 2 * graph.columnRow[k];
        const side = <i32>(graph.rowColumn[first] !== j);
        search.neighbour[k] = graph.rowColumn[first + 1 - side];
        search.ends[first + side] = k;
      }
    }
    return search;
  }

  /** Starts from as much of `value` as has no conflict. */
  begin(): void {
    const graph = this.graph;
    const size = graph.size;
    this.gain = 0;
    this.bestGain = -Infinity;
    this.clock = 0;
    this.totalWeight = <f64>graph.rowCount;
    this.edgeWeight.fill(1, graph.entryCount);
    this.isIn.fill(false, size);
    this.conflictWeight.fill(0, size);
    this.movedAt.fill(0, size);
    this.conflicts.clear();
    for (let j = 0; j < size; j++) {
      if (graph.cost[j] === 0) continue;
      this.exclusion[j] = 0;
      this.moved.add(j);
      if (this.value[j] === <f64>(graph.cost[j] < 0) && this.conflictWeight[j] === 0) this.add(j);
    }
    for (let k = 0, first = this.below(size); k < size; k++) {
      const j = (first + k) % size;
      if (this.exclusion[j] === 0 && this.conflictWeight[j] === 0) this.add(j);
    }
    this.neighbourhoodChanged.fill(true, size);
    const removed = this.record();
    if (removed !== NONE) this.exclusion[removed] = 0;
  }

  advance(workLimit: f64): void {
    while (this.work < workLimit) {
      this.clock++;
      this.moves += 1;
      const removed = this.conflicts.count > 0 ? this.removeOne() : NONE;
      const refused = this.conflicts.count === 0 && this.isAhead ? this.record() : NONE;
      while (!this.isAhead) {
        const j = this.cheapestToAdd();
        if (j === NONE) break;
        this.add(j);
        this.neighbourhoodChanged[j] = false;
      }
      if (removed !== NONE) this.exclusion[removed] = 0;
      if (refused !== NONE) this.exclusion[refused] = 0;
      this.raiseWeights();
    }
  }

  @inline private get isAhead(): bool {
    return this.gain - this.bestGain >= this.leastGain;
  }

  /**
   * Offers a set that has no conflict. If it violates a row of the rest, one of that row's vertices is
   * removed and returned. The caller ends its exclusion.
   */
  private record(): i32 {
    for (let k = 0; k < this.moved.count; k++) {
      const j = this.moved.members[k];
      this.assign(j, <f64>(this.isIn[j] === this.graph.cost[j] < 0));
    }
    this.moved.clear();
    this.arrive(-this.gain, false);
    const culprit = this.violated.count > 0 ? this.vertexInViolatedRow() : NONE;
    if (culprit === NONE) this.bestGain = this.gain;
    else this.toggle(culprit, -1);
    return culprit;
  }

  /** A random vertex of the set whose removal would help a random violated row, if there is one. */
  private vertexInViolatedRow(): i32 {
    const rest = this.program;
    const row = this.violated.members[this.below(this.violated.count)];
    const isTooHigh = this.activity[row] > rest.high[row];
    let choice = NONE;
    for (let k = rest.rowStart[row], count = 0; k < rest.rowStart[row + 1]; k++) {
      const j = rest.rowColumn[k];
      if (j >= rest.size || !this.isIn[j]) continue;
      const raisesRow = rest.rowWeight[k] * this.graph.cost[j] < 0;
      if (raisesRow === isTooHigh && this.below(++count) === 0) choice = j;
    }
    this.work += <f64>(2 * (rest.rowStart[row + 1] - rest.rowStart[row]));
    return choice;
  }

  /** Removes one end of a random conflict from the set. The caller ends its exclusion. */
  private removeOne(): i32 {
    const graph = this.graph;
    const row = this.conflicts.members[this.below(this.conflicts.count)];
    const a = graph.rowColumn[2 * row];
    const b = graph.rowColumn[2 * row + 1];
    const difference =
      this.conflictWeight[a] * this.inverseGain[a] - this.conflictWeight[b] * this.inverseGain[b];
    const isFirst =
      this.neighbourhoodChanged[a] !== this.neighbourhoodChanged[b]
        ? this.neighbourhoodChanged[a]
        : difference !== 0
          ? difference > 0
          : this.movedAt[a] < this.movedAt[b];
    const j = isFirst ? a : b;
    this.toggle(j, -1);
    return j;
  }

  @inline private add(j: i32): void {
    this.exclusion[j] = <f32>Infinity;
    this.toggle(j, 1);
  }

  private toggle(j: i32, sign: f32): void {
    const graph = this.graph;
    const neighbour = this.neighbour;
    const weight = this.edgeWeight;
    const conflictWeight = this.conflictWeight;
    const neighbourhoodChanged = this.neighbourhoodChanged;
    const isIn = this.isIn;
    const end = graph.columnStart[j + 1];
    for (let k = graph.columnStart[j]; k < end; k++) {
      const other = neighbour[k];
      conflictWeight[other] += sign * weight[k];
      neighbourhoodChanged[other] = true;
      if (!isIn[other]) continue;
      if (sign > 0) this.conflicts.add(graph.columnRow[k]);
      else this.conflicts.remove(graph.columnRow[k]);
    }
    isIn[j] = sign > 0;
    this.movedAt[j] = this.clock;
    this.gain += <f64>sign * abs(graph.cost[j]);
    this.moved.add(j);
    this.work += <f64>(40 + end - graph.columnStart[j]);
  }

  /**
   * The vertex with the least conflict weight for its gain. Ties go to the least recently moved.
   */
  private cheapestToAdd(): i32 {
    const size = this.graph.size;
    const isSampled = size > SCAN_UP_TO;
    let least = <f32>Infinity;
    let choice = NONE;
    const samples = isSampled ? SAMPLE : (size + 3) >> 2;
    for (let k = 0; k < samples; k++) {
      const from = (isSampled ? this.below((size + 3) >> 2) : k) << 2;
      const weights = v128.load(changetype<usize>(this.conflictWeight.from(from)));
      const shares = f32x4.mul(weights, v128.load(changetype<usize>(this.inverseGain.from(from))));
      const keys = f32x4.add(shares, v128.load(changetype<usize>(this.exclusion.from(from))));
      if (!v128.any_true(f32x4.le(keys, f32x4.splat(least)))) continue;
      for (let j = from; j < from + 4; j++) {
        const key = this.conflictWeight[j] * this.inverseGain[j];
        if (this.exclusion[j] !== 0 || key > least) continue;
        if (key === least && choice !== NONE && this.movedAt[j] >= this.movedAt[choice]) continue;
        least = key;
        choice = j;
      }
    }
    this.work += <f64>(100 + (isSampled ? 10 : 1) * samples);
    return choice;
  }

  private raiseWeights(): void {
    const graph = this.graph;
    for (let k = 0; k < 2 * this.conflicts.count; k++) {
      const entry = 2 * this.conflicts.members[k >> 1] + (k & 1);
      this.edgeWeight[this.ends[entry]] += 1;
      this.conflictWeight[graph.rowColumn[entry]] += 1;
    }
    this.totalWeight += <f64>this.conflicts.count;
    this.work += <f64>(10 * this.conflicts.count);
    if (2 * this.totalWeight < <f64>graph.rowCount * <f64>max(20, graph.size)) return;
    this.totalWeight *= WEIGHT_DECAY;
    this.conflictWeight.fill(0, graph.size);
    for (let j = 0; j < graph.size; j++) {
      for (let k = graph.columnStart[j]; k < graph.columnStart[j + 1]; k++) {
        this.edgeWeight[k] = ceil(WEIGHT_DECAY * this.edgeWeight[k]);
        if (this.isIn[this.neighbour[k]]) this.conflictWeight[j] += this.edgeWeight[k];
      }
    }
  }
}
