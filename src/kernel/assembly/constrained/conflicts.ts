import { NONE } from "../../constants";
import { Search } from "./numbers";
import { Program } from "./program";
import { Flags, IndexSet, Indices, Reals, record, Vector, vector } from "./vector";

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
export class ConflictSearch extends Search {
  program: Program;
  /** By the program's column entries: the other end, and the edge's weight. */
  neighbour: Indices;
  weight: Vector<f32>;
  /** The two column entries of each row. */
  ends: Indices;
  value: Reals;
  best: Reals;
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
  changed: IndexSet;
  clock: i32;
  /** The set's gain less that of the best. */
  gainOverBest: f64;
  leastGain: f64;
  totalWeight: f64;

  static create(program: Program): ConflictSearch {
    const search = record<ConflictSearch>();
    const size = program.size;
    search.program = program;
    search.neighbour = vector<i32>(program.entryCount);
    search.weight = vector<f32>(program.entryCount);
    search.ends = vector<i32>(program.entryCount);
    search.value = vector<f64>(size);
    search.best = vector<f64>(size);
    search.isIn = vector<bool>(size);
    search.conflictWeight = vector<f32>(size + 4).fill(0, size + 4);
    search.inverseGain = vector<f32>(size + 4).fill(0, size + 4);
    search.exclusion = vector<f32>(size + 4).fill(<f32>Infinity, size + 4);
    search.movedAt = vector<i32>(size);
    search.neighbourhoodChanged = vector<bool>(size);
    search.conflicts = IndexSet.create(program.rowCount);
    search.changed = IndexSet.create(size);
    for (let j = 0; j < size; j++) {
      search.inverseGain[j] = <f32>(abs(program.cost[0]) / abs(program.cost[j]));
      for (let k = program.columnStart[j]; k < program.columnStart[j + 1]; k++) {
        const first = 2 * program.columnRow[k];
        const side = <i32>(program.rowColumn[first] !== j);
        search.neighbour[k] = program.rowColumn[first + 1 - side];
        search.ends[first + side] = k;
      }
    }
    return search;
  }

  /** Starts from as much of `value` as has no conflict. */
  begin(leastGain: f64): void {
    const program = this.program;
    const size = program.size;
    this.leastGain = leastGain;
    this.clock = 0;
    this.totalWeight = <f64>program.rowCount;
    this.weight.fill(1, program.entryCount);
    this.isIn.fill(false, size);
    this.conflictWeight.fill(0, size);
    this.exclusion.fill(0, size);
    this.movedAt.fill(0, size);
    this.conflicts.clear();
    for (let j = 0; j < size; j++) {
      this.best[j] = <f64>(program.cost[j] > 0);
      if (this.value[j] !== this.best[j] && this.conflictWeight[j] === 0) this.add(j);
    }
    for (let k = 0, first = this.below(size); k < size; k++) {
      const j = (first + k) % size;
      if (!this.isIn[j] && this.conflictWeight[j] === 0) this.add(j);
    }
    this.neighbourhoodChanged.fill(true, size);
    this.keepAsBest();
  }

  advance(workLimit: f64): void {
    while (this.work < workLimit) {
      this.clock++;
      this.moves += 1;
      const removed = this.conflicts.count > 0 ? this.removeOne() : NONE;
      if (this.conflicts.count === 0 && this.gainOverBest >= this.leastGain) this.keepAsBest();
      while (this.gainOverBest < this.leastGain) {
        const j = this.cheapestToAdd();
        if (j === NONE) break;
        this.add(j);
        this.neighbourhoodChanged[j] = false;
      }
      if (removed !== NONE) this.exclusion[removed] = 0;
      this.raiseWeights();
    }
  }

  private keepAsBest(): void {
    for (let k = 0; k < this.changed.count; k++) {
      const j = this.changed.members[k];
      this.best[j] = <f64>(this.isIn[j] === this.program.cost[j] < 0);
    }
    this.changed.clear();
    this.gainOverBest = 0;
  }

  /** Removes one end of a random conflict from the set. The caller ends its exclusion. */
  private removeOne(): i32 {
    const program = this.program;
    const row = this.conflicts.members[this.below(this.conflicts.count)];
    const a = program.rowColumn[2 * row];
    const b = program.rowColumn[2 * row + 1];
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
    const program = this.program;
    const neighbour = this.neighbour;
    const weight = this.weight;
    const conflictWeight = this.conflictWeight;
    const neighbourhoodChanged = this.neighbourhoodChanged;
    const isIn = this.isIn;
    const end = program.columnStart[j + 1];
    for (let k = program.columnStart[j]; k < end; k++) {
      const other = neighbour[k];
      conflictWeight[other] += sign * weight[k];
      neighbourhoodChanged[other] = true;
      if (!isIn[other]) continue;
      if (sign > 0) this.conflicts.add(program.columnRow[k]);
      else this.conflicts.remove(program.columnRow[k]);
    }
    isIn[j] = sign > 0;
    this.movedAt[j] = this.clock;
    this.gainOverBest += <f64>sign * abs(program.cost[j]);
    this.changed.add(j);
    this.work += <f64>(40 + end - program.columnStart[j]);
  }

  /**
   * The vertex with the least conflict weight for its gain. Ties go to the least recently moved.
   */
  private cheapestToAdd(): i32 {
    const size = this.program.size;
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
    const program = this.program;
    for (let k = 0; k < 2 * this.conflicts.count; k++) {
      const entry = 2 * this.conflicts.members[k >> 1] + (k & 1);
      this.weight[this.ends[entry]] += 1;
      this.conflictWeight[program.rowColumn[entry]] += 1;
    }
    this.totalWeight += <f64>this.conflicts.count;
    this.work += <f64>(10 * this.conflicts.count);
    if (2 * this.totalWeight < <f64>program.rowCount * <f64>max(20, program.size)) return;
    this.totalWeight *= WEIGHT_DECAY;
    this.conflictWeight.fill(0, program.size);
    for (let j = 0; j < program.size; j++) {
      for (let k = program.columnStart[j]; k < program.columnStart[j + 1]; k++) {
        this.weight[k] = ceil(WEIGHT_DECAY * this.weight[k]);
        if (this.isIn[this.neighbour[k]]) this.conflictWeight[j] += this.weight[k];
      }
    }
  }
}
