import { greater, lesser } from "./numbers";
import { Program } from "./program";
import { IndexSet, List, Reals, record, vector } from "./vector";

/** A wide range is narrowed only by this share or more, or propagation might never end. */
const LEAST_NARROWING: f64 = 0.05;
const NARROW_RANGE: f64 = 8;
/** A real's bound stays this far outside what a row implies, so that the row is the binding one. */
const REAL_BOUND_GAP: f64 = 1e-3;

/** The columns' bounds at one node of a tree, with what the rows imply for them. */
@unmanaged
export class Domain {
  program: Program;
  lower: Reals;
  upper: Reals;
  /** The range of each row's activity. */
  least: Reals;
  most: Reals;
  /** A bound on each activity's rounding error, when the row was last measured. */
  rounding: Reals;
  pending: IndexSet;
  /** The columns that were narrowed, in order, and the two bounds that each had before. */
  trail: List<i32>;
  oldBounds: List<f64>;
  isEmpty: bool;
  work: f64;

  static create(program: Program, columns: i32, rows: i32): Domain {
    const domain = record<Domain>();
    domain.program = program;
    domain.lower = vector<f64>(columns);
    domain.upper = vector<f64>(columns);
    domain.least = vector<f64>(rows);
    domain.most = vector<f64>(rows);
    domain.rounding = vector<f64>(rows);
    domain.pending = IndexSet.create(rows);
    domain.trail = record<List<i32>>();
    domain.oldBounds = record<List<f64>>();
    return domain;
  }

  reset(): void {
    this.lower.copy(this.program.lower, this.program.columnCount);
    this.upper.copy(this.program.upper, this.program.columnCount);
    this.measure();
  }

  /** Makes the present bounds the root's. */
  measure(): void {
    const program = this.program;
    this.trail.length = 0;
    this.oldBounds.length = 0;
    this.isEmpty = false;
    this.pending.clear();
    for (let row = 0; row < program.rowCount; row++) {
      this.measureRow(row);
      this.pending.add(row);
    }
    this.work += <f64>(3 * program.entryCount + 8 * program.rowCount + program.size);
  }

  /** How far outside its range a row's computed activity may be at a feasible point. */
  @inline toleranceOf(row: i32): f64 {
    return this.program.tolerance[row] + this.rounding[row];
  }

  @inline isFixed(j: i32): bool {
    return this.lower[j] === this.upper[j];
  }

  narrow(j: i32, lower: f64, upper: f64): void {
    const from = greater(lower, this.lower[j]);
    const to = lesser(upper, this.upper[j]);
    if (from > to) this.isEmpty = true;
    if (this.isEmpty || (from === this.lower[j] && to === this.upper[j])) return;
    this.trail.push(j);
    this.oldBounds.push(this.lower[j]);
    this.oldBounds.push(this.upper[j]);
    this.setBounds(j, from, to, true);
    const program = this.program;
    if (program.productCount === 0) return;
    for (let k = program.productStart[j]; k < program.productStart[j + 1]; k++) {
      this.narrowProduct(program.productColumn[k]);
    }
  }

  /** Narrows a column, unless the change is too small to be worth propagating. */
  @inline imply(j: i32, lower: f64, upper: f64): void {
    const range = this.upper[j] - this.lower[j];
    const left = lesser(upper, this.upper[j]) - greater(lower, this.lower[j]);
    if (
      (range <= NARROW_RANGE && !this.program.isReal[j]) ||
      left <= (1 - LEAST_NARROWING) * range
    ) {
      this.narrow(j, lower, upper);
    }
  }

  /** Returns whether any point may be left. */
  propagate(): bool {
    const pending = this.pending;
    while (pending.count > 0 && !this.isEmpty) {
      const row = pending.members[pending.count - 1];
      pending.remove(row);
      this.propagateRow(row);
    }
    return !this.isEmpty;
  }

  /** Goes back to when the trail had this length. */
  undo(length: i32): void {
    this.pending.clear();
    this.isEmpty = false;
    while (this.trail.length > length) {
      const upper = this.oldBounds.pop();
      this.setBounds(this.trail.pop(), this.oldBounds.pop(), upper, false);
    }
  }

  private measureRow(row: i32): void {
    const program = this.program;
    let least: f64 = 0;
    let most: f64 = 0;
    let magnitude: f64 = 0;
    for (let k = program.rowStart[row], end = program.rowStart[row + 1]; k < end; k++) {
      const atLower = program.rowWeight[k] * this.lower[program.rowColumn[k]];
      const atUpper = program.rowWeight[k] * this.upper[program.rowColumn[k]];
      least += lesser(atLower, atUpper);
      most += greater(atLower, atUpper);
      magnitude += greater(abs(atLower), abs(atUpper));
    }
    this.least[row] = least;
    this.most[row] = most;
    this.rounding[row] = program.rounding[row] * magnitude;
  }

  private propagateRow(row: i32): void {
    const program = this.program;
    this.work += 10;
    const slack = lesser(program.high[row] - this.least[row], this.most[row] - program.low[row]);
    if (slack >= program.largestChange[row]) return;
    // Inexact sums accumulate errors as bounds change, so they are computed again before use.
    if (program.rounding[row] > 0) {
      this.measureRow(row);
      this.work += <f64>(2 * (program.rowStart[row + 1] - program.rowStart[row]));
    }
    const roomUp = program.high[row] - this.least[row] + this.toleranceOf(row);
    const roomDown = this.most[row] - program.low[row] + this.toleranceOf(row);
    if (roomUp < 0 || roomDown < 0) this.isEmpty = true;
    const room = lesser(roomUp, roomDown);
    if (this.isEmpty || room >= program.largestChange[row] || this.least[row] === this.most[row])
      return;
    const end = program.rowStart[row + 1];
    for (let k = program.rowStart[row]; k < end; k++) {
      const j = program.rowColumn[k];
      const entry = program.rowWeight[k];
      const lower = this.lower[j];
      const upper = this.upper[j];
      if (abs(entry) * (upper - lower) <= room) continue;
      const rise = (entry > 0 ? roomUp : roomDown) / abs(entry);
      const fall = (entry > 0 ? roomDown : roomUp) / abs(entry);
      if (program.isReal[j])
        this.imply(j, upper - fall - REAL_BOUND_GAP, lower + rise + REAL_BOUND_GAP);
      else this.imply(j, upper - floor(fall), lower + floor(rise));
    }
    this.work += <f64>(3 * (end - program.rowStart[row]));
  }

  private narrowProduct(column: i32): void {
    const i = this.program.first[column - this.program.size];
    const j = this.program.second[column - this.program.size];
    const a = this.lower[i] * this.lower[j];
    const b = this.lower[i] * this.upper[j];
    const c = this.upper[i] * this.lower[j];
    const d = this.upper[i] * this.upper[j];
    this.work += 15;
    this.narrow(column, lesser(lesser(a, b), lesser(c, d)), greater(greater(a, b), greater(c, d)));
  }

  @inline private setBounds(j: i32, lower: f64, upper: f64, marksPending: bool): void {
    const program = this.program;
    const rise = lower - this.lower[j];
    const fall = upper - this.upper[j];
    this.lower[j] = lower;
    this.upper[j] = upper;
    const end = program.columnStart[j + 1];
    for (let k = program.columnStart[j]; k < end; k++) {
      const row = program.columnRow[k];
      const entry = program.columnWeight[k];
      this.least[row] += entry * (entry > 0 ? rise : fall);
      this.most[row] += entry * (entry > 0 ? fall : rise);
      if (marksPending) this.pending.add(row);
    }
    this.work += <f64>(12 + 5 * (end - program.columnStart[j]));
  }
}
