import { Domain } from "./domain";
import { Heap } from "./heap";
import { Program } from "./program";
import { Indices, Reals, record, vector } from "./vector";

const LEAST_VIOLATION: f64 = 0.02;

/**
 * Lifted cover inequalities. One side of a row is read as a knapsack of binary items, and a set
 * that overfills it cannot be taken whole. The other items are lifted as Balas (1975) showed.
 */
@unmanaged
export class CoverCuts {
  domain: Domain;
  heap: Heap;
  entryCapacity: i32;
  // The knapsack's items. A negative load stands for the complement of its variable.
  columns: Indices;
  loads: Reals;
  levels: Reals;
  /** 1 for the members of the cover, and then the lifted coefficients. */
  coefficients: Reals;
  /** The sums of the cover's heaviest loads. */
  sums: Reals;
  count: i32;
  work: f64;

  static create(domain: Domain, size: i32, entryCapacity: i32): CoverCuts {
    const cuts = record<CoverCuts>();
    cuts.domain = domain;
    cuts.heap = Heap.create();
    cuts.entryCapacity = entryCapacity;
    cuts.columns = vector<i32>(size);
    cuts.loads = vector<f64>(size);
    cuts.levels = vector<f64>(size);
    cuts.coefficients = vector<f64>(size);
    cuts.sums = vector<f64>(size + 2);
    return cuts;
  }

  /** Adds rows that cut `point` off, from the first `rows`, up to `rowLimit`. Says if it did. */
  separate(point: Reals, rows: i32, rowLimit: i32): bool {
    const program = this.domain.program;
    const before = program.rowCount;
    for (let side = 0; side < 2 * rows && program.rowCount < rowLimit; side++) {
      const row = side >> 1;
      const room =
        side & 1
          ? this.domain.most[row] - program.low[row]
          : program.high[row] - this.domain.least[row];
      if (!isFinite(room) || !this.readItems(program, point, row, side & 1 ? -1 : 1)) continue;
      if (program.entryCount + this.count > this.entryCapacity) break;
      if (this.findCover(room + this.domain.allowance(row)))
        this.addIfViolated(program, this.lift());
    }
    return program.rowCount > before;
  }

  /** Returns whether a cut could come of them: some are fractional, and their loads differ. */
  private readItems(program: Program, point: Reals, row: i32, sign: f64): bool {
    let isFractional = false;
    let isUneven = false;
    this.count = 0;
    for (let k = program.rowStart[row], end = program.rowStart[row + 1]; k < end; k++) {
      const j = program.rowColumn[k];
      if (this.domain.lower[j] !== 0 || this.domain.upper[j] !== 1 || program.isReal[j]) continue;
      const load = sign * program.rowWeight[k];
      this.columns[this.count] = j;
      this.loads[this.count] = load;
      this.levels[this.count++] = load > 0 ? point[j] : 1 - point[j];
      if (abs(point[j] - 0.5) < 0.499) isFractional = true;
      if (abs(load) !== abs(this.loads[0])) isUneven = true;
    }
    this.work += <f64>(10 + 6 * (program.rowStart[row + 1] - program.rowStart[row]));
    return isFractional && isUneven;
  }

  /** Takes the items that lack least for their load, and then drops those it can spare. */
  private findCover(room: f64): bool {
    const heap = this.heap;
    heap.clear();
    this.coefficients.fill(0, this.count);
    for (let k = 0; k < this.count; k++) {
      if (this.levels[k] > 1e-6) heap.push((1 + 1e-6 - this.levels[k]) / abs(this.loads[k]), k);
    }
    this.work += <f64>(120 * heap.length + 20 * this.count);
    let load: f64 = 0;
    while (load <= room) {
      if (heap.length === 0) return false;
      const k = heap.pop();
      this.coefficients[k] = 1;
      load += abs(this.loads[k]);
    }
    heap.clear();
    for (let k = 0; k < this.count; k++) if (this.coefficients[k] > 0) heap.push(this.levels[k], k);
    while (heap.length > 0) {
      const k = heap.pop();
      if (load - abs(this.loads[k]) <= room) continue;
      load -= abs(this.loads[k]);
      this.coefficients[k] = 0;
    }
    return true;
  }

  /** Returns the cut's bound. */
  private lift(): f64 {
    const heap = this.heap;
    for (let k = 0; k < this.count; k++) {
      if (this.coefficients[k] > 0) heap.push(-abs(this.loads[k]), k);
    }
    const members = heap.length;
    this.sums[0] = 0;
    for (let h = 1; h <= members; h++)
      this.sums[h] = this.sums[h - 1] + abs(this.loads[heap.pop()]);
    for (let k = 0; k < this.count; k++) {
      if (this.coefficients[k] > 0) continue;
      let h = 0;
      while (h < members && this.sums[h + 1] <= abs(this.loads[k])) h++;
      this.coefficients[k] = <f64>h;
    }
    return <f64>(members - 1);
  }

  private addIfViolated(program: Program, bound: f64): void {
    let entry = program.entryCount;
    let level = -bound;
    for (let k = 0; k < this.count; k++) {
      const coefficient = this.coefficients[k];
      if (coefficient === 0) continue;
      level += coefficient * this.levels[k];
      if (this.loads[k] < 0) bound -= coefficient;
      program.rowColumn[entry] = this.columns[k];
      program.rowWeight[entry++] = copysign(coefficient, this.loads[k]);
    }
    if (level < LEAST_VIOLATION) return;
    program.low[program.rowCount] = -Infinity;
    program.high[program.rowCount] = bound;
    program.tolerance[program.rowCount] = 0;
    program.rounding[program.rowCount] = 0;
    program.rowStart[++program.rowCount] = entry;
  }
}
