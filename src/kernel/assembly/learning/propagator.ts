import { NONE } from "../../constants";
import { greater, lesser } from "../constrained/numbers";
import { Program } from "../constrained/program";
import { Flags, List, record, vector } from "../constrained/vector";
import { Clauses } from "./clauses";
import { Inequalities } from "./inequalities";
import { BY_CLAUSE, BY_DECISION, BY_ENTRY, BY_ROW, Trail } from "./trail";

/** The bounds in clauses are 32-bit integers, so no variable is searched beyond this. */
const REACH: f64 = 1e9;
/** The objective is the first inequality. */
const OBJECTIVE: i32 = 0;
/** Bounds are taken to creep once one propagation has made this many entries for each variable. */
const ENTRIES_PER_VARIABLE: i32 = 8;

/** A linear program as clauses and inequalities, which can say why they imply a bound. */
@unmanaged
export class Propagator {
  trail: Trail;
  clauses: Clauses;
  rows: Inequalities;
  program: Program;
  /** The number of entries that the clauses, and that the rows, have followed up. */
  clausesDone: i32;
  rowsDone: i32;
  /** For each level from 1 on, how much the rows had written before it. */
  marks: List<i32>;
  isWholeRow: Flags;

  /** `program` is read by each `load`, and may be as large as `whole`. */
  static create(program: Program, whole: Program): Propagator {
    const propagator = record<Propagator>();
    const trail = Trail.create(whole.size);
    const entries = 2 * whole.entryCount + whole.size;
    propagator.program = program;
    propagator.trail = trail;
    propagator.clauses = Clauses.create(trail, whole.size);
    propagator.rows = Inequalities.create(trail, whole.size, 2 * whole.rowCount + 1, entries);
    propagator.marks = record<List<i32>>();
    propagator.isWholeRow = vector<bool>(whole.rowCount);
    return propagator;
  }

  /** Returns false if a variable has no value within reach. */
  load(cutoff: f64): bool {
    const program = this.program;
    const rows = this.rows;
    this.trail.undoTo(0);
    this.marks.length = 0;
    this.clausesDone = 0;
    this.rowsDone = 0;
    this.clauses.clear(program.size);
    rows.clear();
    if (program.hasReals) this.findWholeRows();
    for (let j = 0; j < program.size; j++) {
      const isWhole = !program.isReal[j] || this.mayBeCounted(j);
      const lower = greater(isWhole ? ceil(program.lower[j]) : program.lower[j], -REACH);
      const upper = lesser(isWhole ? floor(program.upper[j]) : program.upper[j], REACH);
      if (lower > upper) return false;
      this.trail.setVariable(j, lower, upper, isWhole);
      if (program.cost[j] !== 0) rows.addTerm(j, program.cost[j]);
    }
    rows.endRow(cutoff - program.offset);
    for (let row = 0; row < program.rowCount; row++) {
      if (isFinite(program.high[row])) this.addRow(row, 1, program.high[row]);
      if (isFinite(program.low[row])) this.addRow(row, -1, -program.low[row]);
    }
    rows.index(program.size);
    this.trail.work += <f64>(25 * program.entryCount + 40 * program.size);
    return true;
  }

  /** Only at level 0, with every entry followed up. */
  lowerCutoff(cutoff: f64): void {
    this.rows.setLimit(OBJECTIVE, cutoff - this.program.offset);
  }

  decide(view: i32, bound: f64): void {
    if (this.trail.level === 0) this.rows.keepState();
    this.marks.push(this.rows.written.length);
    this.trail.raise(view, bound, BY_DECISION);
  }

  /** Takes back the levels above this one, of which there must be some. */
  backtrackTo(level: i32): void {
    const length = this.trail.decisions[level];
    this.trail.undoTo(length);
    this.rows.undoTo(this.marks[level]);
    this.marks.length = level;
    this.clausesDone = length;
    this.rowsDone = length;
  }

  /** Returns false at a conflict, whose causes are then in the trail. */
  propagate(): bool {
    const trail = this.trail;
    const rows = this.rows;
    rows.creepsFrom = trail.length + ENTRIES_PER_VARIABLE * this.program.size;
    let row = NONE;
    while (row === NONE) {
      if (this.clausesDone < trail.length) {
        const clause = this.clauses.propagate(this.clausesDone++);
        if (clause === NONE) continue;
        this.clauses.explain(clause, NONE);
        return false;
      }
      if (this.rowsDone < trail.length) row = rows.propagate(this.rowsDone++);
      else if (rows.waiting.count > 0) row = rows.propagateWaiting();
      else return true;
    }
    rows.explain(row, NONE, 0);
    return false;
  }

  /** Gives the causes for which an entry, which is no decision, reached `bound`. */
  explain(entry: i32, bound: f64): void {
    const trail = this.trail;
    const kind = trail.reasons[entry] & 3;
    const index = trail.reasons[entry] >> 2;
    if (kind === BY_ROW) this.rows.explain(index, entry, bound);
    else if (kind === BY_CLAUSE) this.clauses.explain(index, trail.views[entry]);
    else if (kind === BY_ENTRY) trail.addCause(trail.views[index], trail.after[index]);
  }

  /** A real whose rows have only whole numbers, such as a flow or a time, is searched as an integer. */
  private mayBeCounted(j: i32): bool {
    const program = this.program;
    if (ceil(program.lower[j]) >= floor(program.upper[j])) return false;
    for (let k = program.columnStart[j]; k < program.columnStart[j + 1]; k++) {
      if (abs(program.columnWeight[k]) !== 1 || !this.isWholeRow[program.columnRow[k]])
        return false;
    }
    return true;
  }

  private findWholeRows(): void {
    const program = this.program;
    for (let row = 0; row < program.rowCount; row++) {
      let isWhole = hasNoFraction(program.low[row]) && hasNoFraction(program.high[row]);
      for (let k = program.rowStart[row]; isWhole && k < program.rowStart[row + 1]; k++)
        isWhole = hasNoFraction(program.rowWeight[k]);
      this.isWholeRow[row] = isWhole;
    }
  }

  /** Adds `sign` times a row, as at most `limit`. */
  private addRow(row: i32, sign: f64, limit: f64): void {
    const program = this.program;
    const trail = this.trail;
    const from = program.rowStart[row];
    const end = program.rowStart[row + 1];
    let excess = -limit - program.tolerance[row] / 2;
    let lightest: f64 = Infinity;
    for (let k = from; k < end; k++) {
      const weight = sign * program.rowWeight[k];
      const view = 2 * program.rowColumn[k] + <i32>(weight < 0);
      excess -= abs(weight) * trail.bound[view ^ 1];
      lightest = trail.isWhole[view] ? lesser(lightest, abs(weight)) : 0;
    }
    if (excess <= 0) return;
    if (excess > lightest || end - from < 2) {
      for (let k = from; k < end; k++)
        this.rows.addTerm(program.rowColumn[k], sign * program.rowWeight[k]);
      this.rows.endRow(limit + program.tolerance[row] / 2);
      return;
    }
    // It is enough that any one term is below its largest value.
    const clause = this.clauses.open(0);
    for (let k = from; k < end; k++) {
      const opposite = 2 * program.rowColumn[k] + <i32>(sign * program.rowWeight[k] > 0);
      this.clauses.addLiteral(clause, opposite, <i32>trail.bound[opposite] + 1);
    }
    this.clauses.watch(clause);
  }
}

/** A row with reals is widened by a small margin, which does not count. Nor does infinity. */
function hasNoFraction(value: f64): bool {
  return !(abs(value - nearest(value)) > 1e-7);
}
