import { Domain } from "./domain";
import { Heap } from "./heap";
import { Program } from "./program";
import { Indices, Reals, record, vector } from "./vector";

const LEAST_VIOLATION: f64 = 0.02;

/**
 * Lifted cover inequalities. One side of a row is read as a knapsack of binary items. A cover is a
 * set that exceeds its capacity, so not all of it can be chosen. The other items are lifted as in
 * Balas (1975).
 */
@unmanaged
export class CoverCuts {
  domain: Domain;
  heap: Heap;
  entryCapacity: i32;
  // The knapsack's items. A negative weight stands for the complement of its variable.
  columns: Indices;
  weights: Reals;
  values: Reals;
  /** 1 for the members of the cover, and then the lifted coefficients. */
  coefficients: Reals;
  /** The partial sums of the cover's weights, heaviest first. */
  sums: Reals;
  count: i32;
  work: f64;

  static create(domain: Domain, size: i32, entryCapacity: i32): CoverCuts {
    const cuts = record<CoverCuts>();
    cuts.domain = domain;
    cuts.heap = Heap.create();
    cuts.entryCapacity = entryCapacity;
    cuts.columns = vector<i32>(size);
    cuts.weights = vector<f64>(size);
    cuts.values = vector<f64>(size);
    cuts.coefficients = vector<f64>(size);
    cuts.sums = vector<f64>(size + 2);
    return cuts;
  }

  /**
   * Adds cuts that `point` violates, from the first `rows`, up to `rowLimit`. Returns whether it
   * did.
   */
  separate(point: Reals, rows: i32, rowLimit: i32): bool {
    const program = this.domain.program;
    const before = program.rowCount;
    for (let side = 0; side < 2 * rows && program.rowCount < rowLimit; side++) {
      const row = side >> 1;
      const capacity =
        side & 1
          ? this.domain.most[row] - program.low[row]
          : program.high[row] - this.domain.least[row];
      if (!isFinite(capacity) || !this.readItems(program, point, row, side & 1 ? -1 : 1)) continue;
      if (program.entryCount + this.count > this.entryCapacity) break;
      if (this.findCover(capacity + this.domain.toleranceOf(row)))
        this.addIfViolated(program, this.lift());
    }
    return program.rowCount > before;
  }

  /** Returns whether the items can give a cut: some are fractional, and their weights differ. */
  private readItems(program: Program, point: Reals, row: i32, sign: f64): bool {
    let isFractional = false;
    let hasUnequalWeights = false;
    this.count = 0;
    for (let k = program.rowStart[row], end = program.rowStart[row + 1]; k < end; k++) {
      const j = program.rowColumn[k];
      if (this.domain.lower[j] !== 0 || this.domain.upper[j] !== 1 || program.isReal[j]) continue;
      const weight = sign * program.rowWeight[k];
      this.columns[this.count] = j;
      this.weights[this.count] = weight;
      this.values[this.count++] = weight > 0 ? point[j] : 1 - point[j];
      if (abs(point[j] - 0.5) < 0.499) isFractional = true;
      if (abs(weight) !== abs(this.weights[0])) hasUnequalWeights = true;
    }
    this.work += <f64>(10 + 6 * (program.rowStart[row + 1] - program.rowStart[row]));
    return isFractional && hasUnequalWeights;
  }

  /** Builds a cover greedily by (1 − value) / weight, and then makes it minimal. */
  private findCover(capacity: f64): bool {
    const heap = this.heap;
    heap.clear();
    this.coefficients.fill(0, this.count);
    for (let k = 0; k < this.count; k++) {
      if (this.values[k] > 1e-6) heap.push((1 + 1e-6 - this.values[k]) / abs(this.weights[k]), k);
    }
    this.work += <f64>(120 * heap.length + 20 * this.count);
    let weight: f64 = 0;
    while (weight <= capacity) {
      if (heap.length === 0) return false;
      const k = heap.pop();
      this.coefficients[k] = 1;
      weight += abs(this.weights[k]);
    }
    heap.clear();
    for (let k = 0; k < this.count; k++) if (this.coefficients[k] > 0) heap.push(this.values[k], k);
    while (heap.length > 0) {
      const k = heap.pop();
      if (weight - abs(this.weights[k]) <= capacity) continue;
      weight -= abs(this.weights[k]);
      this.coefficients[k] = 0;
    }
    return true;
  }

  /** Returns the cut's bound. */
  private lift(): f64 {
    const heap = this.heap;
    for (let k = 0; k < this.count; k++) {
      if (this.coefficients[k] > 0) heap.push(-abs(this.weights[k]), k);
    }
    const members = heap.length;
    this.sums[0] = 0;
    for (let h = 1; h <= members; h++)
      this.sums[h] = this.sums[h - 1] + abs(this.weights[heap.pop()]);
    for (let k = 0; k < this.count; k++) {
      if (this.coefficients[k] > 0) continue;
      let h = 0;
      while (h < members && this.sums[h + 1] <= abs(this.weights[k])) h++;
      this.coefficients[k] = <f64>h;
    }
    return <f64>(members - 1);
  }

  private addIfViolated(program: Program, bound: f64): void {
    let entry = program.entryCount;
    let violation = -bound;
    for (let k = 0; k < this.count; k++) {
      const coefficient = this.coefficients[k];
      if (coefficient === 0) continue;
      violation += coefficient * this.values[k];
      if (this.weights[k] < 0) bound -= coefficient;
      program.rowColumn[entry] = this.columns[k];
      program.rowWeight[entry++] = copysign(coefficient, this.weights[k]);
    }
    if (violation < LEAST_VIOLATION) return;
    program.low[program.rowCount] = -Infinity;
    program.high[program.rowCount] = bound;
    program.tolerance[program.rowCount] = 0;
    program.rounding[program.rowCount] = 0;
    program.rowStart[++program.rowCount] = entry;
  }
}
