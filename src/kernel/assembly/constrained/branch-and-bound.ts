import { NONE, TreeStatus } from "../../constants";
import { CoverCuts } from "./cover-cuts";
import { Domain } from "./domain";
import { DualSimplex, EXCLUDED, SOLVED, UNFINISHED } from "./dual-simplex";
import { Heap } from "./heap";
import { clamp, excess, greater, Search } from "./numbers";
import { Program } from "./program";
import { Restriction } from "./restriction";
import { List, Reals, record, vector } from "./vector";

const CUT_ROUNDS: i32 = 12;
const CUT_ROWS: i32 = 300;
const INTEGRALITY: f64 = 1e-6;

/**
 * Branch and bound on the LP relaxation of a restriction. It dives from the open node with the
 * least bound, and branches by pseudo-costs, which it keeps from one restriction to the next.
 */
@unmanaged
export class BranchAndBound extends Search {
  restriction: Restriction;
  domain: Domain;
  simplex: DualSimplex;
  cuts: CoverCuts;
  /**
   * In the whole program's variables: the last point found, and the one that guided dives prefer.
   */
  best: Reals;
  guide: Reals;
  /** The LP optimum with its integers rounded. */
  point: Reals;
  /** At `2j` for a step down and `2j + 1` for one up: the gains seen per unit, and their number. */
  gains: Reals;
  trials: Reals;
  allGains: f64;
  allTrials: f64;

  // Each node: its parent, depth, branch (`2j` or `2j + 1`), new bound, and distance from the parent.
  parents: List<i32>;
  depths: List<i32>;
  branches: List<i32>;
  limits: List<f64>;
  distances: List<f64>;
  /** Its parent's bound. */
  bounds: List<f64>;
  open: Heap;
  /** The nodes from the root to the present one, and the trail's length before each. */
  path: List<i32>;
  marks: List<i32>;
  replay: List<i32>;

  cutoff: f64;
  /**
   * Points that are feasible only within the tolerance must cost this much less than the cutoff.
   */
  gap: f64;
  /** The current node, or `NONE`. */
  node: i32;
  hasLoadedBounds: bool;
  /** Whether the node's point has been reported at this cutoff, and solved a second time. */
  isReported: bool;
  isRefined: bool;
  isGuided: bool;
  stopsAtRoot: bool;
  /** Whether every node was closed by a proof. */
  isSound: bool;
  originalRows: i32;
  cutRounds: i32;

  static create(whole: Program): BranchAndBound {
    const tree = record<BranchAndBound>();
    const size = whole.size;
    const rows = whole.rowCount + CUT_ROWS;
    const entries = 2 * whole.entryCount + 10 * CUT_ROWS;
    const part = Program.create(size, rows, entries);
    tree.restriction = Restriction.create(whole, part);
    tree.domain = Domain.create(part, size, rows);
    tree.simplex = DualSimplex.create(part, size, rows);
    tree.cuts = CoverCuts.create(tree.domain, size, entries);
    tree.best = vector<f64>(size);
    tree.guide = vector<f64>(size);
    tree.point = vector<f64>(size);
    tree.gains = vector<f64>(2 * size);
    tree.trials = vector<f64>(2 * size);
    tree.parents = record<List<i32>>();
    tree.depths = record<List<i32>>();
    tree.branches = record<List<i32>>();
    tree.limits = record<List<f64>>();
    tree.distances = record<List<f64>>();
    tree.bounds = record<List<f64>>();
    tree.open = Heap.create();
    tree.path = record<List<i32>>();
    tree.marks = record<List<i32>>();
    tree.replay = record<List<i32>>();
    return tree;
  }

  reset(seed: f64): void {
    this.restart(seed);
    this.simplex.restart(seed);
    this.simplex.nextRow = 0;
    this.simplex.inverse.work = 0;
    this.restriction.domain.work = 0;
    this.domain.work = 0;
    this.cuts.work = 0;
    this.gains.fill(0, 2 * this.restriction.whole.size);
    this.trials.fill(0, 2 * this.restriction.whole.size);
    this.allGains = 0;
    this.allTrials = 0;
  }

  get totalWork(): f64 {
    const propagation = this.domain.work + this.restriction.domain.work;
    return this.work + propagation + this.cuts.work + this.simplex.work + this.simplex.inverse.work;
  }

  /** Starts on the bounds in the restriction's domain, for points that cost at most `cutoff`. */
  begin(cutoff: f64, gap: f64, isGuided: bool, stopsAtRoot: bool): void {
    this.cutoff = cutoff;
    this.gap = gap;
    this.isGuided = isGuided;
    this.stopsAtRoot = stopsAtRoot;
    this.isSound = true;
    this.open.clear();
    this.parents.length = 0;
    this.depths.length = 0;
    this.branches.length = 0;
    this.limits.length = 0;
    this.distances.length = 0;
    this.bounds.length = 0;
    this.path.length = 0;
    this.marks.length = 0;
    this.node = NONE;
    if (!this.restriction.build()) return;
    this.originalRows = this.restriction.part.rowCount;
    this.cutRounds = 0;
    this.domain.reset();
    this.simplex.load(this.originalRows + CUT_ROWS);
    this.simplex.bound = -Infinity;
    this.node = this.addNode(NONE, 0, 0, 0);
    this.path.push(this.node);
    this.marks.push(0);
    this.hasLoadedBounds = false;
  }

  lowerCutoff(cutoff: f64, gap: f64): void {
    if (cutoff >= this.cutoff) return;
    this.cutoff = cutoff;
    this.gap = gap;
    this.isReported = false;
  }

  advance(workLimit: f64): TreeStatus {
    const simplex = this.simplex;
    while (this.totalWork < workLimit) {
      if (this.node === NONE && !this.takeOpenNode()) return TreeStatus.exhausted;
      if (!this.hasLoadedBounds) {
        this.work += 200;
        if (!this.domain.propagate()) {
          this.node = NONE;
          continue;
        }
        simplex.loadBounds(this.domain);
        this.hasLoadedBounds = true;
        this.isReported = false;
        this.isRefined = false;
      }
      const ownLimit = workLimit - this.totalWork + simplex.work + simplex.inverse.work;
      const status = simplex.solve(this.cutoff, this.gap, ownLimit);
      if (status === UNFINISHED) return TreeStatus.paused;
      this.hasLoadedBounds = false;
      if (status === SOLVED) this.updatePseudoCost(simplex.bound);
      else if (status === EXCLUDED && isFinite(this.cutoff)) this.updatePseudoCost(this.cutoff);
      else simplex.bound = this.bounds[this.node];
      if (status === EXCLUDED) this.node = NONE;
      else if (status === SOLVED && this.node === 0 && this.addCuts()) continue;
      else if (this.stopsAtRoot)
        return status === SOLVED ? TreeStatus.atRoot : TreeStatus.exhausted;
      else {
        const outcome = this.expand(status === SOLVED);
        if (outcome !== TreeStatus.paused) return outcome;
      }
    }
    return TreeStatus.paused;
  }

  /** Writes the LP optimum to `best`, and its reduced costs to `guide`. Returns its bound. */
  reportRoot(): f64 {
    const restriction = this.restriction;
    for (let j = 0; j < restriction.whole.size; j++) {
      const place = restriction.placeOf[j];
      this.best[j] = place === NONE ? restriction.domain.lower[j] : this.simplex.value[place];
      this.guide[j] =
        place === NONE || this.domain.isFixed(place) ? 0 : this.simplex.safeCost[place];
    }
    return this.simplex.bound;
  }

  /** The least bound of the nodes that are still to be searched. */
  get openBound(): f64 {
    const waiting = this.open.length > 0 ? this.open.keys[0] : Infinity;
    return this.node === NONE ? waiting : min(waiting, this.bounds[this.node]);
  }

  private addCuts(): bool {
    if (this.cutRounds++ >= CUT_ROUNDS) return false;
    if (!this.cuts.separate(this.simplex.value, this.originalRows, this.originalRows + CUT_ROWS))
      return false;
    this.restriction.part.index();
    this.domain.measure();
    this.work += <f64>(8 * this.restriction.part.entryCount);
    return true;
  }

  /** Branches, or reports the LP optimum if it may be a better solution. */
  private expand(isSolved: bool): TreeStatus {
    const domain = this.domain;
    if (isSolved) this.fixByReducedCosts();
    let j = this.fractionalVariable();
    if (j === NONE) {
      // The node stays open. If the caller accepts the point, the lower cutoff most likely closes
      // it.
      if (this.roundPoint() && !this.isReported) {
        this.reportPoint();
        this.isReported = true;
        this.hasLoadedBounds = true;
        return TreeStatus.found;
      }
      j = this.freeIntegerVariable();
    }
    if (j === NONE) {
      this.closeLeaf();
      return TreeStatus.paused;
    }
    const value = this.simplex.value[j];
    const below = clamp(floor(value), domain.lower[j], domain.upper[j] - 1);
    const guide = this.guide[this.restriction.origin[j]];
    const isUp = this.isGuided && this.below(4) > 0 ? guide > below : value - below > 0.3;
    const down = this.addNode(this.node, 2 * j, below, value - below);
    const up = this.addNode(this.node, 2 * j + 1, below + 1, below + 1 - value);
    this.open.push(this.simplex.bound, isUp ? down : up);
    this.descend(isUp ? up : down);
    return TreeStatus.paused;
  }

  /** All integers are fixed. Without reals that leaves one point, which has been checked. */
  private closeLeaf(): void {
    const hasReals = this.restriction.part.hasReals !== 0;
    if (hasReals && !this.isRefined) {
      if (this.domain.propagate()) {
        this.simplex.loadBounds(this.domain);
        this.simplex.refine();
        this.hasLoadedBounds = true;
        this.isRefined = true;
        this.isReported = false;
        return;
      }
    } else if (hasReals) this.isSound = false;
    this.node = NONE;
  }

  private fixByReducedCosts(): void {
    const domain = this.domain;
    const simplex = this.simplex;
    const gapToCutoff = this.cutoff - simplex.bound;
    for (let j = 0, size = this.restriction.part.size; j < size; j++) {
      const cost = simplex.safeCost[j];
      if (
        this.restriction.part.isReal[j] ||
        !(abs(cost) * (domain.upper[j] - domain.lower[j]) > gapToCutoff)
      )
        continue;
      const longestStep = floor(gapToCutoff / abs(cost));
      if (cost > 0) domain.imply(j, -Infinity, domain.lower[j] + longestStep);
      else domain.imply(j, domain.upper[j] - longestStep, Infinity);
    }
    this.work += <f64>(3 * this.restriction.part.size);
  }

  /**
   * The variable to branch on: by pseudo-costs, or the one nearest its ceiling while there is no
   * solution. Integers with wide ranges come last.
   */
  private fractionalVariable(): i32 {
    const simplex = this.simplex;
    const part = this.restriction.part;
    const isDiving = !isFinite(this.cutoff);
    let choice = NONE;
    let highest: f64 = -1;
    for (let p = 0; p < simplex.inverse.size; p++) {
      const j = simplex.basic[p];
      if (j >= part.size || this.domain.isFixed(j) || part.isReal[j]) continue;
      const fraction = simplex.value[j] - floor(simplex.value[j]);
      if (fraction < INTEGRALITY || fraction > 1 - INTEGRALITY) continue;
      const branch = 2 * this.restriction.origin[j];
      let score = isDiving
        ? fraction
        : this.pseudoCost(branch) * fraction * this.pseudoCost(branch + 1) * (1 - fraction);
      score *= (1 + 0.1 * this.fraction()) * (part.upper[j] - part.lower[j] > 100 ? 1e-12 : 1);
      if (score <= highest) continue;
      choice = j;
      highest = score;
    }
    this.work += <f64>(10 * simplex.inverse.size);
    return choice;
  }

  @inline private pseudoCost(branch: i32): f64 {
    const mean = (this.allGains + 1e-9) / (this.allTrials + 1);
    return (this.gains[branch] + 0.3 * mean) / (this.trials[branch] + 0.3);
  }

  private updatePseudoCost(bound: f64): void {
    const node = this.node;
    const distance = this.distances[node];
    if (distance < 1e-3 || !isFinite(this.bounds[node])) return;
    const branch =
      2 * this.restriction.origin[this.branches[node] >> 1] + (this.branches[node] & 1);
    const gain = greater(0, bound - this.bounds[node]) / greater(0.05, distance);
    this.gains[branch] += gain;
    this.trials[branch] += 1;
    this.allGains += gain;
    this.allTrials += 1;
    this.distances[node] = 0;
  }

  /** The free integer that is furthest from whole, if any is free. */
  private freeIntegerVariable(): i32 {
    let choice = NONE;
    let furthest: f64 = -1;
    for (let j = 0; j < this.restriction.part.size; j++) {
      const distance = abs(this.simplex.value[j] - this.point[j]);
      if (this.domain.isFixed(j) || this.restriction.part.isReal[j] || distance <= furthest)
        continue;
      choice = j;
      furthest = distance;
    }
    return choice;
  }

  /** Rounds the LP optimum. Returns whether it is within the cutoff, and not clearly infeasible. */
  private roundPoint(): bool {
    const part = this.restriction.part;
    let cost = part.offset;
    for (let j = 0; j < part.size; j++) {
      const value = part.isReal[j] ? this.simplex.value[j] : nearest(this.simplex.value[j]);
      this.point[j] = clamp(value, this.domain.lower[j], this.domain.upper[j]);
      cost += part.cost[j] * this.point[j];
    }
    this.work += <f64>(8 * part.size + 2 * part.entryCount);
    if (!(cost <= this.cutoff)) return false;
    // With reals, a big-M row may be violated by the rounding alone. The caller solves for them
    // again.
    for (let row = 0; !part.hasReals && row < this.originalRows; row++) {
      const amount = excess(part.activityAt(this.point, row), part.low[row], part.high[row]);
      if (amount > 2 * this.domain.toleranceOf(row)) return false;
    }
    return true;
  }

  private reportPoint(): void {
    const restriction = this.restriction;
    for (let j = 0; j < restriction.whole.size; j++) {
      const place = restriction.placeOf[j];
      this.best[j] = place === NONE ? restriction.domain.lower[j] : this.point[place];
    }
  }

  private addNode(parent: i32, branch: i32, limit: f64, distance: f64): i32 {
    this.parents.push(parent);
    this.depths.push(parent === NONE ? 0 : this.depths[parent] + 1);
    this.branches.push(branch);
    this.limits.push(limit);
    this.distances.push(distance);
    this.bounds.push(this.simplex.bound);
    return this.parents.length - 1;
  }

  private descend(node: i32): void {
    const branch = this.branches[node];
    const limit = this.limits[node];
    // Rows still to be propagated would be lost when undoing to this node's sibling.
    this.domain.propagate();
    this.path.push(node);
    this.marks.push(this.domain.trail.length);
    this.domain.narrow(branch >> 1, branch & 1 ? limit : -Infinity, branch & 1 ? Infinity : limit);
    this.node = node;
    this.moves += 1;
  }

  private takeOpenNode(): bool {
    if (this.open.length === 0 || this.open.keys[0] > this.cutoff) return false;
    let node = this.open.pop();
    do {
      this.replay.push(node);
      node = this.parents[node];
    } while (this.depths[node] >= this.path.length || this.path[this.depths[node]] !== node);
    const depth = this.depths[node] + 1;
    this.domain.undo(this.marks[depth]);
    this.path.length = depth;
    this.marks.length = depth;
    this.work += <f64>(100 + 30 * this.replay.length);
    while (this.replay.length > 0) this.descend(this.replay.pop());
    return true;
  }
}
