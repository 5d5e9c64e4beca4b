import { TreeStatus } from "../../constants";
import { Domain } from "./domain";
import { clamp, lesser, Search } from "./numbers";
import { Program } from "./program";
import { Indices, List, Reals, record, vector } from "./vector";

/** Depth-first search with propagation, for any program. It visits every point below the cutoff. */
@unmanaged
export class Backtracking extends Search {
  program: Program;
  domain: Domain;
  /** The values to try first. */
  guide: Reals;
  slope: Reals;
  free: Indices;
  // For each open branch: its variable, the trail's length before it, and its two bounds.
  variables: List<i32>;
  marks: List<i32>;
  ranges: List<f64>;
  /** No variable before this one is free. */
  next: i32;
  isClosed: bool;

  static create(program: Program): Backtracking {
    const search = record<Backtracking>();
    search.program = program;
    search.domain = Domain.create(program, program.columnCount, program.rowCount);
    search.guide = vector<f64>(program.size);
    search.slope = vector<f64>(program.size);
    search.free = vector<i32>(program.size);
    search.variables = record<List<i32>>();
    search.marks = record<List<i32>>();
    search.ranges = record<List<f64>>();
    return search;
  }

  begin(): void {
    this.restart(0);
    this.domain.work = 0;
    this.domain.reset();
    this.variables.length = 0;
    this.marks.length = 0;
    this.ranges.length = 0;
    this.next = 0;
    this.isClosed = false;
  }

  /**
   * After `found`, the domain's lower bounds are a point that no row excludes. The caller checks
   * it.
   */
  advance(workLimit: f64, cutoff: f64): TreeStatus {
    const domain = this.domain;
    while (this.work + domain.work < workLimit) {
      this.work += 30;
      this.moves += 1;
      if (this.isClosed && !this.takeOpenBranch()) return TreeStatus.exhausted;
      this.isClosed = !domain.propagate() || (isFinite(cutoff) && this.bound() > cutoff);
      if (this.isClosed) continue;
      while (this.next < this.program.size && domain.isFixed(this.next)) this.next++;
      if (this.next < this.program.size) this.branch(this.next);
      else {
        this.isClosed = true;
        return TreeStatus.found;
      }
    }
    return TreeStatus.paused;
  }

  private branch(j: i32): void {
    const lower = this.domain.lower[j];
    const upper = this.domain.upper[j];
    const middle = lower + floor((upper - lower) / 2);
    const isUp = this.guide[j] > middle;
    this.variables.push(j);
    this.marks.push(this.domain.trail.length);
    this.ranges.push(isUp ? lower : middle + 1);
    this.ranges.push(isUp ? middle : upper);
    this.domain.narrow(j, isUp ? middle + 1 : lower, isUp ? upper : middle);
  }

  private takeOpenBranch(): bool {
    if (this.variables.length === 0) return false;
    const upper = this.ranges.pop();
    this.next = this.variables.pop();
    this.domain.undo(this.marks.pop());
    this.domain.narrow(this.next, this.ranges.pop(), upper);
    return true;
  }

  /**
   * A lower bound: the objective at the lower bounds, plus the best change from each free variable.
   */
  private bound(): f64 {
    const program = this.program;
    const lower = this.domain.lower;
    const upper = this.domain.upper;
    const slope = this.slope.copy(program.cost, program.size);
    let bound = program.offset;
    let count = 0;
    for (let j = 0; j < program.size; j++) {
      if (lower[j] < upper[j]) this.free[count++] = j;
      if (lower[j] === 0) continue;
      bound += lower[j] * (slope[j] + program.square[j] * lower[j]);
      this.work += <f64>(5 + program.addCouplings(slope, j, lower[j]));
    }
    for (let k = 0; k < count; k++) {
      const j = this.free[k];
      const square = program.square[j];
      const range = upper[j] - lower[j];
      let gain = slope[j] + 2 * square * lower[j];
      for (let l = program.isCoupled(j) ? k + 1 : count; l < count; l++) {
        const i = this.free[l];
        gain += lesser(0, program.coupling(j, i)) * (upper[i] - lower[i]);
      }
      const step = square > 0 ? clamp(nearest(-gain / (2 * square)), 0, range) : range;
      bound += lesser(0, step * (gain + square * step));
      if (program.isCoupled(j)) this.work += <f64>(3 * (count - k));
    }
    this.work += <f64>(6 * program.size);
    return bound;
  }
}
