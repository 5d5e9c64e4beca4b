import { NONE } from "../../constants";
import { LocalSearch } from "./local-search";
import { clamp, excess } from "./numbers";
import { Program } from "./program";
import { Flags, Indices, List, Reals, record, vector } from "./vector";

/** The rows that every move keeps satisfied. kernel/program-image.ts writes it. */
@unmanaged
export class RowRoles {
  /** For each variable, the one-hot row that it belongs to, or `NONE`. They do not overlap. */
  group: Indices;
  /** A row that has one variable from each of many groups: a permutation's column, or a bin. */
  cross: Indices;
  /** Whether each of those allows at most one. */
  areCrossesExclusive: i32;
  /** `cells[cellOffset[group] + cellOffset[cross]]` is the variable in both rows, or `NONE`. */
  cellOffset: Indices;
  cells: Indices;
  /** For each row, the place in `rowColumn` of the variable that it defines, or `NONE`. */
  definedEntry: Indices;
  isDefined: Indices;
  /** A variable that is the maximum of several sums, or their minimum, and has a cost. Or `NONE`. */
  bottleneck: i32;
  /** Whether any row defines a variable. */
  defines: i32;
}

/** A local search whose moves are built change by change, and then accepted or undone. */
@unmanaged
export class CompoundMoves extends LocalSearch {
  roles: RowRoles;
  /** The objective's gradient at the last accepted point, without the variable's own square. */
  field: Reals;
  /** For a group or an exclusive cross, the sum of its set variables' indices: that index, if there is one. */
  selected: Indices;
  isInMove: Flags;
  // The move so far: the changes of columns, the coupled ones again, and the rows as they were.
  columns: List<i32>;
  steps: List<f64>;
  coupled: List<i32>;
  rows: List<i32>;
  activities: List<f64>;
  /** Rows that have changed since the variables that they define were set. */
  stale: List<i32>;
  objectiveChange: f64;
  penaltyChange: f64;

  reserveMoves(program: Program, roles: RowRoles): void {
    this.reserve(program);
    this.roles = roles;
    this.field = vector<f64>(program.size);
    this.selected = vector<i32>(program.rowCount);
    this.isInMove = vector<bool>(program.columnCount).fill(false, program.columnCount);
    this.columns = record<List<i32>>();
    this.steps = record<List<f64>>();
    this.coupled = record<List<i32>>();
    this.rows = record<List<i32>>();
    this.activities = record<List<f64>>();
    this.stale = record<List<i32>>();
  }

  measureFields(): void {
    const program = this.program;
    this.field.copy(program.cost, program.size);
    this.selected.fill(0, program.rowCount);
    for (let j = 0; j < program.size; j++) {
      if (this.value[j] !== 0) this.updateFields(j, this.value[j]);
    }
  }

  /** What a step of one variable alone does to the objective. */
  @inline slopeCost(j: i32, step: f64): f64 {
    return step * (this.field[j] + this.program.square[j] * (2 * this.value[j] + step));
  }

  /** What a step adds to the objective after the move so far. */
  @inline stepCost(j: i32, step: f64): f64 {
    let couplingSum: f64 = 0;
    for (let k = 0, count = this.coupled.length; k < count; k++) {
      const place = this.coupled[k];
      couplingSum += this.steps[place] * this.program.coupling(this.columns[place], j);
    }
    return this.slopeCost(j, step) + step * couplingSum;
  }

  /** Adds a step to the move, with those of the products and the variables that it defines. */
  extend(j: i32, step: f64): void {
    this.changeVariable(j, step);
    if (this.stale.length > 0) this.followDefinitions();
  }

  /** Adds to the move what sets every defined variable. */
  defineAll(): void {
    for (let row = this.program.rowCount - 1; row >= 0; row--) this.stale.push(row);
    this.followDefinitions();
  }

  /** Sets the variables that the stale rows define. */
  followDefinitions(): void {
    const program = this.program;
    while (this.stale.length > 0) {
      const row = this.stale.pop();
      const entry = this.roles.definedEntry[row];
      if (entry === NONE) continue;
      const j = program.rowColumn[entry];
      const wanted =
        this.excessOf(row) > 0 ? this.stepToSatisfy(row, entry) : this.stepToTighten(row, entry);
      const step =
        clamp(this.value[j] + wanted, program.lower[j], program.upper[j]) - this.value[j];
      if (step !== 0) this.changeVariable(j, step);
    }
  }

  /** The step that lowers the slack variable of an inequality as far as the row allows. */
  @inline private stepToTighten(row: i32, entry: i32): f64 {
    const program = this.program;
    if (isFinite(program.high[row] - program.low[row])) return 0;
    const room = min(this.activity[row] - program.low[row], program.high[row] - this.activity[row]);
    const longestStep = room / abs(program.rowWeight[entry]);
    return program.isReal[program.rowColumn[entry]]
      ? -max(0, longestStep - 1e-9)
      : -floor(longestStep);
  }

  private changeVariable(j: i32, step: f64): void {
    if (this.program.isCoupled(j)) {
      this.objectiveChange += this.stepCost(j, step);
      this.work += <f64>(5 * this.coupled.length);
      this.coupled.push(this.columns.length);
    } else this.objectiveChange += this.slopeCost(j, step);
    this.changeColumn(j, step);
  }

  private changeColumn(j: i32, step: f64): void {
    const program = this.program;
    this.columns.push(j);
    this.steps.push(step);
    this.value[j] += step;
    this.isInMove[j] = true;
    let penalty = this.penaltyChange;
    const end = program.columnStart[j + 1];
    for (let k = program.columnStart[j]; k < end; k++) {
      const row = program.columnRow[k];
      const before = this.activity[row];
      const after = before + step * program.columnWeight[k];
      const low = program.low[row];
      const high = program.high[row];
      this.activity[row] = after;
      const change = excess(after, low, high) - excess(before, low, high);
      if (change === 0) continue;
      penalty += this.weight[row] * change;
      this.rows.push(row);
      this.activities.push(before);
    }
    this.penaltyChange = penalty;
    this.work += <f64>(30 + 7 * (end - program.columnStart[j]));
    for (let k = this.roles.defines ? program.columnStart[j] : end; k < end; k++) {
      const entry = this.roles.definedEntry[program.columnRow[k]];
      if (entry !== NONE && program.rowColumn[entry] !== j) this.stale.push(program.columnRow[k]);
    }
    for (let k = program.productStart[j], last = program.productStart[j + 1]; k < last; k++) {
      const column = program.productColumn[k];
      const change = program.productAt(this.value, column) - this.value[column];
      if (change !== 0) this.changeColumn(column, change);
      this.work += 5;
    }
  }

  /** Undoes all but the first `columnCount` changes. The caller restores the totals. */
  undoTo(columnCount: i32, rowCount: i32): void {
    const program = this.program;
    while (this.columns.length > columnCount) {
      const j = this.columns.pop();
      const step = this.steps.pop();
      this.value[j] -= step;
      this.isInMove[j] = false;
      for (let k = program.columnStart[j], end = program.columnStart[j + 1]; k < end; k++) {
        this.activity[program.columnRow[k]] -= step * program.columnWeight[k];
      }
    }
    const coupled = this.coupled;
    while (coupled.length > 0 && coupled[coupled.length - 1] >= columnCount) coupled.length--;
    this.rows.length = rowCount;
    this.activities.length = rowCount;
  }

  reject(): void {
    this.undoTo(0, 0);
    this.objectiveChange = 0;
    this.penaltyChange = 0;
  }

  accept(): void {
    this.commit();
    this.saveIfBest();
  }

  commit(): void {
    const program = this.program;
    // Going backwards, each entry accounts for the change from it to the next entry of its row.
    for (let k = this.rows.length - 1; k >= 0; k--) {
      const row = this.rows[k];
      const activity = this.activity[row];
      const before = excess(this.activities[k], program.low[row], program.high[row]);
      this.violation += (this.excessOf(row) - before) * program.unit[row];
      this.activity[row] = this.activities[k];
      this.activities[k] = activity;
    }
    for (let k = 0; k < this.rows.length; k++) this.activity[this.rows[k]] = this.activities[k];
    for (let k = 0; k < this.rows.length; k++) {
      if (this.excessOf(this.rows[k]) > 0) this.violated.add(this.rows[k]);
      else this.violated.remove(this.rows[k]);
    }
    for (let k = 0; k < this.columns.length; k++) {
      const j = this.columns[k];
      this.isInMove[j] = false;
      if (j >= program.size) continue;
      this.updateFields(j, this.steps[k]);
      this.changed.add(j);
    }
    this.cost += this.objectiveChange;
    this.columns.length = 0;
    this.steps.length = 0;
    this.reject();
  }

  @inline private updateFields(j: i32, step: f64): void {
    const roles = this.roles;
    this.work += <f64>(20 + this.program.addCouplings(this.field, j, step));
    if (roles.group[j] !== NONE) this.selected[roles.group[j]] += step > 0 ? j : -j;
    if (roles.cross[j] !== NONE) this.selected[roles.cross[j]] += step > 0 ? j : -j;
  }
}
