import { NONE } from "../../constants";
import { Basis } from "./basis";
import { Domain } from "./domain";
import { excess, greater, lesser } from "./numbers";
import { Program } from "./program";
import { Indices, Reals, record, vector } from "./vector";

export const UNFINISHED: i32 = 0;
export const SOLVED: i32 = 1;
/** Proven: no point is feasible and below the cutoff. */
export const EXCLUDED: i32 = 2;
export const FAILED: i32 = 3;

const LEAST_PIVOT: f64 = 1e-9;
const PRIMAL_TOLERANCE: f64 = 1e-7;
const FINE_PRIMAL_TOLERANCE: f64 = 1e-11;
/** Rows that are feasible together only within their tolerance are widened by this share of it. */
const WIDENING: f64 = 0.9;

/** The dual simplex method, with steepest-edge pricing and a ratio test that flips bounds. */
@unmanaged
export class DualSimplex extends Basis {
  pivotRow: Reals;
  candidates: Indices;
  ratio: Reals;
  activity: Reals;
  /** No feasible point costs less than this. `safeCost` holds the reduced costs that give it. */
  bound: f64;
  safeCost: Reals;
  /** The same bound for points that meet the rows with no tolerance, before and after rounding. */
  strictBound: f64;
  boundError: f64;
  primalTolerance: f64;
  isWidened: bool;
  pivotsAtNode: i32;
  nextRow: i32;

  static create(program: Program, size: i32, rows: i32): DualSimplex {
    const simplex = record<DualSimplex>();
    simplex.reserveBasis(program, size, rows);
    simplex.pivotRow = vector<f64>(size + rows);
    simplex.candidates = vector<i32>(size + rows);
    simplex.ratio = vector<f64>(size + rows);
    simplex.activity = vector<f64>(rows);
    simplex.safeCost = vector<f64>(size);
    return simplex;
  }

  /** Loads a node's bounds. The basis stays dual feasible, as every variable has two bounds. */
  loadBounds(domain: Domain): void {
    for (let j = 0, size = this.program.size; j < size; j++) {
      if (this.lower[j] === domain.lower[j] && this.upper[j] === domain.upper[j]) continue;
      this.lower[j] = domain.lower[j];
      this.upper[j] = domain.upper[j];
      if (this.positionOf[j] === NONE) this.moveToBound(j);
    }
    for (let slot = 0; this.isWidened && slot < this.inverse.size; slot++) this.widen(slot, 0);
    this.isWidened = false;
    this.primalTolerance = PRIMAL_TOLERANCE;
    this.work += <f64>(2 * this.program.size);
    this.pivotsAtNode = 0;
    this.updateBasicValues();
  }

  /** Rebuilds the inverse, and uses a tighter primal tolerance until the next `loadBounds`. */
  refine(): void {
    this.primalTolerance = FINE_PRIMAL_TOLERANCE;
    this.pivotsAtNode = 0;
    this.invert();
  }

  /** Points that are feasible only within the tolerance are excluded above `cutoff − gap`. */
  solve(cutoff: f64, gap: f64, workLimit: f64): i32 {
    const duals = this.reducedCost.from(this.program.size);
    while (this.work + this.inverse.work < workLimit) {
      const position = this.leavingPosition();
      if (position === NONE) {
        if (this.excludes(duals, cutoff, gap)) return EXCLUDED;
        if (this.addViolatedRows()) continue;
        // With reals, the gap to the cutoff may be less than the perturbation costs the bound.
        const costs = this.program.cost;
        const mayExclude = this.program.hasReals !== 0 && this.objective(costs) > cutoff;
        if (mayExclude && this.excludes(this.dualsFor(costs, this.column), cutoff, gap))
          return EXCLUDED;
        return SOLVED;
      }
      if (++this.pivotsAtNode > 1000 + 30 * this.inverse.size) return FAILED;
      const isLow = this.value[this.basic[position]] < this.lower[this.basic[position]];
      if (!this.pivot(position, isLow)) {
        this.measureBound(this.inverse.row(position), isLow ? -1 : 1, false);
        if (this.bound > 0) return EXCLUDED;
        if (this.strictBound > this.boundError && this.widenRows(this.inverse.row(position)))
          continue;
        if (this.pivotsSinceInversion === 0) return FAILED;
        this.invert();
      }
      if (this.pivotsSinceInversion > 1000 + 4 * this.inverse.size) this.invert();
      const isDue = (this.pivotsAtNode & 3) === 0 && this.objective(this.cost) > cutoff;
      if (isDue && this.excludes(duals, cutoff, gap)) return EXCLUDED;
    }
    return UNFINISHED;
  }

  private excludes(duals: Reals, cutoff: f64, gap: f64): bool {
    this.measureBound(duals, 1, true);
    return this.bound > cutoff - gap && this.strictBound + this.boundError > cutoff;
  }

  /**
   * The Lagrangian bound of these dual values, from the program's own coefficients, so that it is
   * valid even if they are inaccurate (Neumaier and Shcherbina, 2004). Without costs, a positive
   * bound proves infeasibility.
   */
  private measureBound(duals: Reals, sign: f64, hasCosts: bool): void {
    const program = this.program;
    const size = program.size;
    const costs = hasCosts ? this.safeCost.copy(program.cost, size) : this.safeCost.fill(0, size);
    let bound: f64 = 0;
    let toleranceLoss: f64 = 0;
    let error: f64 = 0;
    // Each addition rounds by a share of its result.
    let sums: f64 = 0;
    for (let slot = 0; slot < this.inverse.size; slot++) {
      const row = this.rowOf[slot];
      const dual = sign * duals[slot] * this.scale[slot];
      const limit = dual > 0 ? program.low[row] : program.high[row];
      if (dual === 0 || !isFinite(limit)) continue;
      bound += dual * limit;
      sums += abs(bound) + abs(dual * limit);
      toleranceLoss += abs(dual) * program.tolerance[row];
      error += abs(dual) * program.dualError[row];
      this.addRowTo(costs, slot, -sign * duals[slot]);
    }
    for (let j = 0; j < size; j++) {
      const term = lesser(costs[j] * this.lower[j], costs[j] * this.upper[j]);
      if (term === 0) continue;
      bound += term;
      sums += abs(bound) + 8 * abs(term);
    }
    if (hasCosts) bound += program.offset;
    this.work += <f64>(3 * this.variableCount);
    this.strictBound = bound;
    this.boundError = error + f64.EPSILON * (sums + abs(bound));
    this.bound = bound - this.boundError - toleranceLoss;
  }

  /** Widens the rows whose dual value is not 0. Returns whether that changed any. */
  private widenRows(duals: Reals): bool {
    let hasChanged = false;
    for (let slot = 0; slot < this.inverse.size; slot++) {
      if (abs(duals[slot]) > 1e-12 && this.widen(slot, WIDENING)) hasChanged = true;
    }
    if (hasChanged) this.isWidened = true;
    this.updateBasicValues();
    return hasChanged;
  }

  private objective(costs: Reals): f64 {
    let total = this.program.offset;
    for (let j = 0, size = this.program.size; j < size; j++) total += costs[j] * this.value[j];
    this.work += <f64>this.program.size;
    return total;
  }

  private leavingPosition(): i32 {
    let position = NONE;
    let steepest: f64 = 0;
    for (let p = 0, slots = this.inverse.size; p < slots; p++) {
      const j = this.basic[p];
      const gap = excess(this.value[j], this.lower[j], this.upper[j]);
      if (gap <= this.primalTolerance || gap * gap <= steepest * this.inverse.norm[p]) continue;
      position = p;
      steepest = (gap * gap) / this.inverse.norm[p];
    }
    this.work += <f64>(40 + 4 * this.inverse.size);
    return position;
  }

  /** Returns whether there were any. */
  private addViolatedRows(): bool {
    const program = this.program;
    if (this.inverse.size === program.rowCount) return false;
    const activity = this.activity.fill(0, program.rowCount);
    for (let j = 0; j < program.size; j++) {
      const value = this.value[j];
      if (value === 0) continue;
      const end = program.columnStart[j + 1];
      for (let k = program.columnStart[j]; k < end; k++) {
        activity[program.columnRow[k]] += value * program.columnWeight[k];
      }
      this.work += <f64>(2 * (end - program.columnStart[j]));
    }
    this.work += <f64>(program.size + 4 * program.rowCount);
    let added = 0;
    const batch = 100 + (this.inverse.size >> 2);
    for (let left = program.rowCount; left > 0 && added < batch; left--) {
      if (++this.nextRow >= program.rowCount) this.nextRow = 0;
      const row = this.nextRow;
      const gap = excess(activity[row], program.low[row], program.high[row]);
      if (gap <= this.primalTolerance || this.slotOf[row] !== NONE) continue;
      const mayDropRows = this.inverse.size > 50 && this.pivotsAtNode < 10 * this.inverse.size;
      if (added === 0 && mayDropRows) this.dropSlackRows();
      if (this.inverse.size === this.capacity) break;
      this.addRow(row);
      added++;
    }
    return added > 0;
  }

  /** Returns false if no variable can enter. */
  private pivot(position: i32, isLow: bool): bool {
    const leaving = this.basic[position];
    const target = isLow ? this.lower[leaving] : this.upper[leaving];
    const count = this.listCandidates(position, isLow ? -1 : 1);
    const place = this.ratioTest(count, abs(target - this.value[leaving]));
    if (place === NONE) return false;
    const entering = this.candidates[place];
    const pivot = this.pivotRow[entering];
    this.addColumn(entering, 1);
    this.solvePending();
    const isInaccurate = abs(this.column[position] - pivot) > 1e-6 * abs(pivot);
    if (isInaccurate) return false;

    const isDualFeasible = this.reducedCost[entering] * this.side[entering] > 0;
    const dualStep = isDualFeasible ? this.reducedCost[entering] / pivot : 0;
    const reduced = this.reducedCost;
    const row = this.pivotRow;
    const variables = this.variableCount;
    if (dualStep !== 0) for (let j = 0; j < variables; j++) reduced[j] -= dualStep * row[j];
    reduced[entering] = 0;
    reduced[leaving] = -dualStep;

    const step = (this.value[leaving] - target) / pivot;
    for (let p = 0; p < this.inverse.size; p++) this.value[this.basic[p]] -= step * this.column[p];
    this.value[entering] += step;
    this.value[leaving] = target;
    this.side[entering] = 0;
    this.side[leaving] = this.lower[leaving] === this.upper[leaving] ? 0 : isLow ? 1 : -1;
    this.positionOf[leaving] = NONE;
    this.enter(entering, position);
    this.inverse.pivot(position, this.column);
    this.pivotsSinceInversion++;
    this.moves += 1;
    this.work += <f64>(100 + variables + 3 * this.inverse.size);

    const flipped = this.candidates[count];
    for (let k = 0; k < flipped; k++) {
      const j = this.candidates[k];
      this.side[j] = -this.side[j];
      this.moveTo(j, this.side[j] > 0 ? this.lower[j] : this.upper[j]);
    }
    if (flipped > 0) this.updateBasicValues();
    return true;
  }

  /**
   * Computes the pivot row, and lists the variables that can move the leaving one towards its
   * bound.
   */
  private listCandidates(position: i32, sign: f64): i32 {
    const size = this.program.size;
    const source = this.inverse.row(position);
    const row = this.pivotRow.fill(0, size);
    for (let slot = 0, slots = this.inverse.size; slot < slots; slot++) {
      const entry = abs(source[slot]) > 1e-12 ? source[slot] : 0;
      row[size + slot] = -entry;
      if (entry !== 0) this.addRowTo(row, slot, entry);
    }
    const side = this.side;
    const candidates = this.candidates;
    let count = 0;
    for (let j = 0, variables = this.variableCount; j < variables; j++) {
      candidates[count] = j;
      count += <i32>(sign * side[j] * row[j] > LEAST_PIVOT);
    }
    for (let k = 0; k < count; k++) {
      const j = candidates[k];
      this.ratio[j] = greater(0, this.reducedCost[j] * side[j]) / abs(row[j]);
    }
    this.work += <f64>(3 * this.variableCount + 14 * count);
    return count;
  }

  /**
   * Returns the place of the entering candidate. Those that flip come first in the list, and their
   * number is left after its end. `slope` is how far the leaving variable is out of bounds.
   */
  private ratioTest(count: i32, slope: f64): i32 {
    let from = 0;
    let to = count;
    while (from < to) {
      // A long list is halved as in quickselect. A short one is grouped by Harris's ratio test.
      const isHalving = to - from > 12;
      const limit = isHalving
        ? this.ratio[this.candidates[(from + to) >> 1]]
        : this.harrisBound(from, to);
      let split = this.partition(from, to, limit);
      let isGroup = !isHalving;
      if (isHalving && split === to) {
        split = this.partition(from, to, this.harrisBound(from, to));
        isGroup = true;
      }
      let slopeChange: f64 = 0;
      for (let k = from; k < split; k++) {
        const j = this.candidates[k];
        slopeChange += abs(this.pivotRow[j]) * (this.upper[j] - this.lower[j]);
      }
      if (slope - slopeChange > this.primalTolerance && (split < to || to === count)) {
        slope -= slopeChange;
        from = split;
      } else if (isGroup) {
        this.candidates[count] = from;
        return this.largestPivot(from, split);
      } else to = split;
    }
    return NONE;
  }

  /** The longest dual step that leaves all these candidates within the tolerance. */
  private harrisBound(from: i32, to: i32): f64 {
    let harrisBound: f64 = Infinity;
    for (let k = from; k < to; k++) {
      const j = this.candidates[k];
      harrisBound = lesser(harrisBound, this.ratio[j] + this.dualTolerance / abs(this.pivotRow[j]));
    }
    this.work += <f64>(10 * (to - from));
    return harrisBound;
  }

  private partition(from: i32, to: i32, limit: f64): i32 {
    const candidates = this.candidates;
    let split = from;
    for (let k = from; k < to; k++) {
      const j = candidates[k];
      candidates[k] = candidates[split];
      candidates[split] = j;
      split += <i32>!(this.ratio[j] > limit);
    }
    return split;
  }

  private largestPivot(from: i32, to: i32): i32 {
    let best = from;
    for (let k = from + 1; k < to; k++) {
      const pivot = abs(this.pivotRow[this.candidates[k]]);
      if (pivot > abs(this.pivotRow[this.candidates[best]])) best = k;
    }
    return best;
  }
}
