import { excess, Search } from "./numbers";
import { Program } from "./program";
import { IndexSet, Reals, vector } from "./vector";

/** A point that moves within a program's bounds, and the best point so far. */
@unmanaged
export class LocalSearch extends Search {
  program: Program;
  value: Reals;
  activity: Reals;
  /** The penalty for a unit of violation in each row. */
  weight: Reals;
  violated: IndexSet;
  best: Reals;
  /** The variables in which `value` may differ from `best`. */
  changed: IndexSet;
  /** The objective less that of the best point, so that small gains are not lost to rounding. */
  cost: f64;
  /** In the user's terms. */
  violation: f64;
  bestViolation: f64;
  /** Smaller gains are rounding errors. */
  leastGain: f64;

  reserve(program: Program): void {
    this.program = program;
    this.value = vector<f64>(program.columnCount);
    this.best = vector<f64>(program.size);
    this.activity = vector<f64>(program.rowCount);
    this.weight = vector<f64>(program.rowCount);
    this.violated = IndexSet.create(program.rowCount);
    this.changed = IndexSet.create(program.size);
  }

  /** Takes `value` as the first point, and so as the best. */
  measure(leastGain: f64): void {
    const program = this.program;
    for (let j = program.size; j < program.columnCount; j++) {
      this.value[j] = program.productAt(this.value, j);
    }
    this.violated.clear();
    this.changed.clear();
    this.violation = 0;
    for (let row = 0; row < program.rowCount; row++) {
      this.activity[row] = program.activityAt(this.value, row);
      this.noteExcess(row, 0, this.excessOf(row));
    }
    this.best.copy(this.value, program.size);
    this.bestViolation = this.violation;
    this.cost = 0;
    this.leastGain = leastGain;
    this.work += 6 * <f64>(program.entryCount + program.size);
  }

  @inline excessOf(row: i32): f64 {
    return excess(this.activity[row], this.program.low[row], this.program.high[row]);
  }

  @inline noteExcess(row: i32, before: f64, after: f64): void {
    if (before === after) return;
    this.violation += (after - before) * this.program.unit[row];
    if (after > 0) this.violated.add(row);
    else this.violated.remove(row);
  }

  /** The least step of an entry's column that brings a violated row back in range. */
  @inline stepToSatisfy(row: i32, k: i32): f64 {
    const program = this.program;
    const isLow = this.activity[row] < program.low[row];
    const gap = (isLow ? program.low[row] : program.high[row]) - this.activity[row];
    if (program.isReal[program.rowColumn[k]]) {
      // Rounding must not leave it just outside.
      const inset = min(
        (program.high[row] - program.low[row]) / 2,
        1e-10 + 1e-15 * abs(this.activity[row] + gap),
      );
      return (gap + (isLow ? inset : -inset)) / program.rowWeight[k];
    }
    const step = gap / program.rowWeight[k];
    return step > 0 ? ceil(step) : floor(step);
  }

  /** Feasible points come first. The others rank by their violation. */
  saveIfBest(): void {
    if (this.violated.count === 0) this.violation = 0;
    else if (this.bestViolation === 0 || this.violation <= 0) return;
    if (this.violation > this.bestViolation) return;
    if (this.violation === this.bestViolation && this.cost > -this.leastGain) return;
    this.copyToBest();
    this.bestViolation = this.violation;
    this.cost = 0;
  }

  copyToBest(): void {
    const changed = this.changed;
    for (let k = 0; k < changed.count; k++) {
      this.best[changed.members[k]] = this.value[changed.members[k]];
    }
    changed.clear();
  }
}
