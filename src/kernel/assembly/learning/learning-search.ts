import { NONE, TreeStatus } from "../../constants";
import { clamp, greater, Search } from "../constrained/numbers";
import { Program } from "../constrained/program";
import { Restriction } from "../constrained/restriction";
import { Reals, record, vector } from "../constrained/vector";
import { Analysis } from "./analysis";
import { absorbDefinedReals } from "./defined-reals";
import { Propagator } from "./propagator";
import { Trail } from "./trail";
import { VariableOrder } from "./variable-order";

const ACTIVITY_DECAY: f64 = 0.95;
/** Restarts come after multiples of this many conflicts. */
const RESTART_UNIT: i32 = 100;
const MOST_BOLDNESS: f64 = 0.3;
/** The conflicts between two rounds of forgetting. */
const FORGET_EVERY: i32 = 2000;
/** An integer with more values follows from the others, as a flow or a time does, and is set last. */
const WIDE_RANGE: f64 = 100;

/**
 * Conflict-driven search of a restriction, which learns clauses over the variables' bounds
 * (Ohrimenko, Stuckey and Codish, 2009). It takes some reals for integers and allows for no
 * rounding, so running out of points proves nothing.
 */
@unmanaged
export class LearningSearch extends Search {
  restriction: Restriction;
  propagator: Propagator;
  trail: Trail;
  order: VariableOrder;
  analysis: Analysis;
  // In the whole program's variables.
  /** The values to try first, and from 0 to 1, how soon each variable is to be set. */
  guide: Reals;
  priority: Reals;
  found: Reals;
  /** The value to try for each variable of the part. */
  phase: Reals;
  /** Whether a variable goes back to the value that it last had, and not to the guide's. */
  savesPhases: bool;
  /** Whether variables with a cost are set first, and always to their cheapest values (Nadel, 2019). */
  isOptimistic: bool;
  /** The cutoff falls by this share of the gains so far, beyond what a new point calls for. */
  boldness: f64;
  firstCutoff: f64;
  /** No wide variable before this one is free. */
  nextWide: i32;
  restarts: i32;
  restartAt: i32;
  forgetAt: i32;
  isExhausted: bool;
  isAtPoint: bool;

  static create(whole: Program): LearningSearch {
    const search = record<LearningSearch>();
    const part = Program.create(whole.size, whole.rowCount, whole.entryCount);
    search.restriction = Restriction.create(whole, part);
    search.propagator = Propagator.create(part, whole);
    search.trail = search.propagator.trail;
    search.order = VariableOrder.create(whole.size);
    search.analysis = Analysis.create(search.propagator, search.order, whole.size);
    search.guide = vector<f64>(whole.size);
    search.priority = vector<f64>(whole.size);
    search.found = vector<f64>(whole.size);
    search.phase = vector<f64>(whole.size);
    return search;
  }

  reset(seed: f64): void {
    this.restart(seed);
    this.isAtPoint = false;
    this.trail.work = 0;
    this.restriction.domain.work = 0;
  }

  get totalWork(): f64 {
    return this.work + 1.5 * this.trail.work + this.restriction.domain.work;
  }

  /** Starts on the bounds in the restriction's domain, for points that cost at most `cutoff`. */
  begin(cutoff: f64, savesPhases: bool, isOptimistic: bool): void {
    const restriction = this.restriction;
    this.isAtPoint = false;
    this.isExhausted = !restriction.build();
    if (this.isExhausted) return;
    absorbDefinedReals(restriction.part);
    this.isExhausted = !this.propagator.load(cutoff);
    if (this.isExhausted) return;
    this.savesPhases = savesPhases;
    this.isOptimistic = isOptimistic;
    this.boldness = MOST_BOLDNESS * greater(0, 1.5 * this.fraction() - 0.5);
    this.firstCutoff = cutoff;
    this.restarts = 0;
    this.restartAt = RESTART_UNIT;
    this.forgetAt = FORGET_EVERY;
    this.nextWide = 0;
    this.order.clear(restriction.part.size);
    for (let j = 0; j < restriction.part.size; j++) {
      this.phase[j] = this.guide[restriction.origin[j]];
      this.order.activity[j] = this.priority[restriction.origin[j]] + 1e-3 * this.fraction();
      if (this.seeksCheapest(j)) this.order.activity[j] += 1;
      if (this.isOrdered(j)) this.order.insert(j);
    }
  }

  /** Accepts the point that was just found. Any other is ruled out by the next `advance`. */
  lowerCutoff(cutoff: f64): void {
    if (!this.isAtPoint) return;
    for (let j = 0; j < this.restriction.part.size; j++) this.phase[j] = this.trail.bound[2 * j];
    this.isAtPoint = false;
    this.backtrackToRoot();
    if (!isFinite(this.firstCutoff)) this.firstCutoff = cutoff;
    this.propagator.lowerCutoff(cutoff - this.boldness * (this.firstCutoff - cutoff));
  }

  /** After `found`, the integers of that point are set, and its reals are still to be solved for. */
  advance(workLimit: f64): TreeStatus {
    const clauses = this.propagator.clauses;
    if (this.isAtPoint) this.rejectPoint();
    while (!this.isExhausted) {
      if (this.totalWork >= workLimit) return TreeStatus.paused;
      if (!this.propagator.propagate()) this.resolveConflict();
      else if (clauses.clock >= this.restartAt) this.startOver();
      else if (!this.decide()) {
        this.reportPoint();
        return TreeStatus.found;
      }
    }
    return TreeStatus.exhausted;
  }

  @inline private isNarrow(j: i32): bool {
    const part = this.restriction.part;
    return !part.isReal[j] && part.upper[j] - part.lower[j] <= WIDE_RANGE;
  }

  @inline private seeksCheapest(j: i32): bool {
    return (
      this.isOptimistic && this.restriction.part.cost[j] !== 0 && this.trail.isWhole[2 * j] !== 0
    );
  }

  /** Whether the conflicts decide when a variable is set. The others come last. */
  @inline private isOrdered(j: i32): bool {
    return this.isNarrow(j) || this.seeksCheapest(j);
  }

  /** Returns false if every integer is set. */
  private decide(): bool {
    const j = this.freeVariable();
    if (j === NONE) return false;
    const lower = this.trail.bound[2 * j];
    const upper = -this.trail.bound[2 * j + 1];
    const cost = this.restriction.part.cost[j];
    const followsPhase = cost === 0 || (this.isNarrow(j) && !this.isOptimistic);
    const wanted = followsPhase ? nearest(this.phase[j]) : -cost * Infinity;
    const value = clamp(wanted, lower, upper);
    if (value > lower) this.propagator.decide(2 * j, value);
    else this.propagator.decide(2 * j + 1, -value);
    return true;
  }

  private freeVariable(): i32 {
    const order = this.order;
    for (; order.count > 0; order.removeTop()) {
      if (this.trail.rangeOf(2 * order.heap[0]) > 0) return order.heap[0];
      this.work += 60;
    }
    for (; this.nextWide < order.size; this.nextWide++) {
      const view = 2 * this.nextWide;
      if (this.trail.isWhole[view] && this.trail.rangeOf(view) > 0) return this.nextWide;
      this.work += 2;
    }
    return NONE;
  }

  private resolveConflict(): void {
    this.moves += 1;
    this.propagator.clauses.clock++;
    this.isExhausted = !this.analysis.analyse();
    if (this.isExhausted) return;
    this.release(this.analysis.level);
    this.analysis.learn();
    this.order.decay(ACTIVITY_DECAY);
  }

  /** Readies the variables that were set above `level` to be chosen again. */
  private release(level: i32): void {
    const trail = this.trail;
    for (let entry = trail.decisions[level]; entry < trail.length; entry++) {
      const j = trail.views[entry] >> 1;
      if (this.savesPhases && trail.rangeOf(2 * j) === 0) this.phase[j] = trail.bound[2 * j];
      if (this.isOrdered(j)) this.order.insert(j);
    }
    this.nextWide = 0;
  }

  private backtrackToRoot(): void {
    if (this.trail.level === 0) return;
    this.release(0);
    this.propagator.backtrackTo(0);
  }

  private startOver(): void {
    const clauses = this.propagator.clauses;
    this.backtrackToRoot();
    this.restartAt = clauses.clock + RESTART_UNIT * luby(++this.restarts);
    if (clauses.clock < this.forgetAt) return;
    clauses.forget(FORGET_EVERY / 2);
    this.forgetAt = clauses.clock + FORGET_EVERY;
  }

  private rejectPoint(): void {
    const trail = this.trail;
    this.isAtPoint = false;
    for (let level = 0; level < trail.level; level++) {
      const entry = trail.decisions[level];
      trail.addCause(trail.views[entry], trail.after[entry]);
    }
    this.resolveConflict();
  }

  private reportPoint(): void {
    const restriction = this.restriction;
    const bound = this.trail.bound;
    for (let j = 0; j < restriction.whole.size; j++) {
      const place = restriction.placeOf[j];
      if (place === NONE) this.found[j] = restriction.domain.lower[j];
      else this.found[j] = restriction.whole.cost[j] < 0 ? -bound[2 * place + 1] : bound[2 * place];
    }
    this.isAtPoint = true;
    this.work += <f64>(4 * restriction.whole.size);
  }
}

/** 1, 1, 2, 1, 1, 2, 4, … from index 1 on (Luby, Sinclair and Zuckerman, 1993). */
function luby(index: i32): i32 {
  const half = 1 << (31 - clz(index));
  return index === 2 * half - 1 ? half : luby(index - half + 1);
}
