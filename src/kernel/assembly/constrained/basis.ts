import { NONE } from "../../constants";
import { BasisInverse } from "./basis-inverse";
import { greater, lesser, Search } from "./numbers";
import { Program } from "./program";
import { Indices, Reals, vector } from "./vector";

/** The most rows that the LP relaxation holds at once. Leaving rows out only weakens its bound. */
const MOST_SLOTS: i32 = 2400;

/**
 * A basis of a program's LP relaxation. Each row in use has a slot, in which `scale · row − slack =
 * 0`. The variables are the program's, and then the slots' slacks.
 */
@unmanaged
export class Basis extends Search {
  program: Program;
  inverse: BasisInverse;
  capacity: i32;
  slotOf: Indices;
  rowOf: Indices;
  scale: Reals;

  lower: Reals;
  upper: Reals;
  value: Reals;
  /** Slightly perturbed, against stalling on degenerate pivots. */
  cost: Reals;
  reducedCost: Reals;
  /** +1 at the lower bound, −1 at the upper, and 0 if basic or fixed. */
  side: Reals;
  positionOf: Indices;
  basic: Indices;
  /** By slot: the columns of the non-basic variables that have moved, times their steps. */
  pending: Reals;
  /** By position. */
  column: Reals;
  pivotsSinceInversion: i32;
  dualTolerance: f64;

  reserveBasis(program: Program, size: i32, rows: i32): void {
    const slots = min(rows, MOST_SLOTS);
    this.program = program;
    this.inverse = BasisInverse.create(slots);
    this.slotOf = vector<i32>(rows);
    this.rowOf = vector<i32>(slots);
    this.scale = vector<f64>(slots);
    this.lower = vector<f64>(size + slots);
    this.upper = vector<f64>(size + slots);
    this.value = vector<f64>(size + slots);
    this.cost = vector<f64>(size);
    this.reducedCost = vector<f64>(size + slots);
    this.side = vector<f64>(size + slots);
    this.positionOf = vector<i32>(size + slots);
    this.basic = vector<i32>(slots);
    this.pending = vector<f64>(slots);
    this.column = vector<f64>(slots);
  }

  /** Starts with no rows. The program may grow to `rows` of them. */
  load(rows: i32): void {
    const program = this.program;
    this.capacity = min(rows, MOST_SLOTS);
    this.inverse.clear(this.capacity);
    this.slotOf.fill(NONE, rows);
    this.pivotsSinceInversion = 0;
    let least: f64 = Infinity;
    for (let j = 0; j < program.size; j++) {
      if (program.cost[j] !== 0) least = lesser(least, abs(program.cost[j]));
    }
    if (least === Infinity) least = 1;
    this.dualTolerance = 1e-9 * least;
    for (let j = 0; j < program.size; j++) {
      const cost = program.cost[j];
      // The bound loses the perturbation times the variable's range, so a wide one gets less.
      const range = greater(1, (program.upper[j] - program.lower[j]) / 1000);
      const perturbation = ((1e-8 * abs(cost) + 1e-6 * least) * (1 + this.fraction())) / range;
      this.dualTolerance = lesser(this.dualTolerance, greater(1e-13 * least, 1e-3 * perturbation));
      this.cost[j] = cost + perturbation;
      this.reducedCost[j] = cost + perturbation;
      this.lower[j] = program.lower[j];
      this.upper[j] = program.upper[j];
      this.positionOf[j] = NONE;
      this.side[j] = cost + perturbation < 0 ? -1 : 1;
      this.value[j] = cost + perturbation < 0 ? program.upper[j] : program.lower[j];
    }
    this.work += <f64>(15 * program.size);
  }

  @inline get variableCount(): i32 {
    return this.program.size + this.inverse.size;
  }

  /** Puts a non-basic variable at the bound that makes it dual feasible. */
  moveToBound(j: i32): void {
    const reduced = this.reducedCost[j];
    let isUp = abs(reduced) > this.dualTolerance ? reduced < 0 : this.value[j] >= this.upper[j];
    if (!isFinite(isUp ? this.upper[j] : this.lower[j])) {
      isUp = !isUp;
      this.reducedCost[j] = 0;
    }
    this.side[j] = this.lower[j] === this.upper[j] ? 0 : isUp ? -1 : 1;
    this.moveTo(j, isUp ? this.upper[j] : this.lower[j]);
  }

  /** The basic variables follow at the next `updateBasicValues`. */
  @inline moveTo(j: i32, value: f64): void {
    if (value !== this.value[j]) this.addColumn(j, value - this.value[j]);
    this.value[j] = value;
  }

  updateBasicValues(): void {
    this.solvePending();
    for (let p = 0; p < this.inverse.size; p++) this.value[this.basic[p]] -= this.column[p];
  }

  /** Sets `column` to the inverse times `pending`, and clears that. */
  solvePending(): void {
    this.inverse.multiply(this.column, this.pending);
    this.pending.fill(0, this.inverse.size);
  }

  addColumn(j: i32, factor: f64): void {
    const program = this.program;
    if (j >= program.size) {
      this.pending[j - program.size] -= factor;
      return;
    }
    const end = program.columnStart[j + 1];
    for (let k = program.columnStart[j]; k < end; k++) {
      const slot = this.slotOf[program.columnRow[k]];
      if (slot !== NONE) this.pending[slot] += factor * this.scale[slot] * program.columnWeight[k];
    }
    this.work += <f64>(5 + 3 * (end - program.columnStart[j]));
  }

  /** Adds `factor` times a slot's row to `sums`. */
  @inline addRowTo(sums: Reals, slot: i32, factor: f64): void {
    const program = this.program;
    const columns = program.rowColumn;
    const entries = program.rowWeight;
    const scaled = factor * this.scale[slot];
    const from = program.rowStart[this.rowOf[slot]];
    const end = program.rowStart[this.rowOf[slot] + 1];
    for (let k = from; k < end; k++) sums[columns[k]] += scaled * entries[k];
    this.work += 8 + 1.5 * <f64>(end - from);
  }

  /** Gives a row a slot, with its slack in the basis. */
  addRow(row: i32): void {
    const program = this.program;
    const inverse = this.inverse;
    const slot = inverse.size;
    const slack = program.size + slot;
    const scale = 1 / program.meanMagnitude(row);
    inverse.grow();
    for (let k = program.rowStart[row], end = program.rowStart[row + 1]; k < end; k++) {
      const position = this.positionOf[program.rowColumn[k]];
      if (position === NONE) continue;
      inverse.addRow(slot, inverse.row(position), scale * program.rowWeight[k]);
    }
    this.slotOf[row] = slot;
    this.rowOf[slot] = row;
    this.scale[slot] = scale;
    this.pending[slot] = 0;
    this.lower[slack] = scale * program.low[row];
    this.upper[slack] = scale * program.high[row];
    this.value[slack] = scale * program.activityAt(this.value, row);
    this.reducedCost[slack] = 0;
    this.side[slack] = 0;
    this.enter(slack, slot);
    this.work += <f64>(6 * (program.rowStart[row + 1] - program.rowStart[row]));
  }

  /** Frees the slots of the rows that are not binding. */
  dropSlackRows(): void {
    const size = this.program.size;
    for (let slot = this.inverse.size - 1; slot >= 0; slot--) {
      const slack = size + slot;
      const position = this.positionOf[slack];
      const room = lesser(
        this.value[slack] - this.lower[slack],
        this.upper[slack] - this.value[slack],
      );
      if (position === NONE || room < 1e-4) continue;
      this.inverse.shrink(position, slot);
      const last = this.inverse.size;
      this.enter(this.basic[last], position);
      this.slotOf[this.rowOf[slot]] = NONE;
      if (slot === last) continue;
      this.rowOf[slot] = this.rowOf[last];
      this.slotOf[this.rowOf[slot]] = slot;
      this.scale[slot] = this.scale[last];
      this.lower[slack] = this.lower[size + last];
      this.upper[slack] = this.upper[size + last];
      this.value[slack] = this.value[size + last];
      this.reducedCost[slack] = this.reducedCost[size + last];
      this.side[slack] = this.side[size + last];
      this.positionOf[slack] = this.positionOf[size + last];
      if (this.positionOf[slack] !== NONE) this.basic[this.positionOf[slack]] = slack;
    }
  }

  @inline enter(j: i32, position: i32): void {
    this.basic[position] = j;
    this.positionOf[j] = position;
  }

  /** Rebuilds the inverse from the slack basis, as pivots accumulate rounding errors. */
  invert(): void {
    const size = this.program.size;
    const inverse = this.inverse;
    const slots = inverse.size;
    inverse.size = 0;
    for (let slot = 0; slot < slots; slot++) {
      inverse.grow();
      this.basic[slot] = size + slot;
      this.pending[slot] = 0;
    }
    for (let j = 0; j < size; j++) {
      if (this.positionOf[j] === NONE) continue;
      this.addColumn(j, 1);
      this.solvePending();
      let position = NONE;
      let largest: f64 = 1e-9;
      for (let p = 0; p < slots; p++) {
        const mayLeave = this.basic[p] >= size && this.positionOf[this.basic[p]] === NONE;
        if (!mayLeave || abs(this.column[p]) <= largest) continue;
        position = p;
        largest = abs(this.column[p]);
      }
      this.positionOf[j] = position;
      if (position === NONE) continue;
      inverse.pivot(position, this.column);
      this.basic[position] = j;
    }
    for (let p = 0; p < slots; p++) this.enter(this.basic[p], p);
    this.pivotsSinceInversion = 0;
    this.recompute();
  }

  /**
   * Writes the slots' dual values, which make the basic variables' reduced costs 0 for these costs.
   */
  dualsFor(costs: Reals, duals: Reals): Reals {
    const slots = this.inverse.size;
    duals.fill(0, slots);
    for (let p = 0; p < slots; p++) {
      if (this.basic[p] >= this.program.size || costs[this.basic[p]] === 0) continue;
      const row = this.inverse.row(p);
      const cost = costs[this.basic[p]];
      for (let slot = 0; slot < slots; slot++) duals[slot] += cost * row[slot];
      this.work += <f64>slots;
    }
    return duals;
  }

  /**
   * Sets a slot's range to its row's, widened by this share of its tolerance. Returns whether that
   * changed it.
   */
  widen(slot: i32, share: f64): bool {
    const program = this.program;
    const row = this.rowOf[slot];
    const slack = program.size + slot;
    const lower = this.scale[slot] * (program.low[row] - share * program.tolerance[row]);
    const upper = this.scale[slot] * (program.high[row] + share * program.tolerance[row]);
    if (lower === this.lower[slack] && upper === this.upper[slack]) return false;
    this.lower[slack] = lower;
    this.upper[slack] = upper;
    if (this.positionOf[slack] === NONE) this.moveToBound(slack);
    return true;
  }

  private recompute(): void {
    const size = this.program.size;
    const slots = this.inverse.size;
    const duals = this.dualsFor(this.cost, this.reducedCost.from(size));
    this.reducedCost.copy(this.cost, size);
    for (let slot = 0; slot < slots; slot++) this.addRowTo(this.reducedCost, slot, -duals[slot]);
    for (let j = 0; j < size + slots; j++) {
      if (this.positionOf[j] === NONE) this.moveToBound(j);
    }
    this.pending.fill(0, slots);
    for (let j = 0; j < size + slots; j++) {
      if (this.positionOf[j] !== NONE) {
        this.value[j] = 0;
        this.reducedCost[j] = 0;
        this.side[j] = 0;
      } else if (this.value[j] !== 0) this.addColumn(j, this.value[j]);
    }
    this.updateBasicValues();
  }
}
