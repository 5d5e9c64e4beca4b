import { NONE } from "../../constants";
import { RowRoles } from "./compound-move";
import { LocalSearch } from "./local-search";
import { clamp } from "./numbers";
import { Program } from "./program";
import { Indices, List, Reals, record, vector } from "./vector";

/** What the shifts at this address do to the objective, in two rows. */
function pairChange(shifts: usize, slopes: usize, squares: usize): v128 {
  const shift = v128.load(shifts);
  return f64x2.mul(shift, f64x2.add(v128.load(slopes), f64x2.mul(v128.load(squares), shift)));
}

/**
 * Tabu search where each row defines a sum of products of binary variables, and the objective is
 * quadratic in the sums. It stores each flip's change to each sum, so a flip is evaluated in one
 * pass over the rows.
 */
@unmanaged
export class PolynomialSearch extends LocalSearch {
  roles: RowRoles;
  /** The number of rows, made a multiple of four. */
  width: i32;
  /** For each row: its sum, the objective's slope in that sum, and the weight of its square. */
  sum: Reals;
  slope: Reals;
  square: Reals;
  /** At `j·width + row`: what a flip of `j` adds to the row's sum. */
  shift: Reals;
  /** The slope of the objective's own terms in each variable. */
  field: Reals;
  free: List<i32>;
  tabuUntil: Reals;
  tenure: i32;
  // Each term of a sum: its row, its weight, and where its factors begin.
  termRow: List<i32>;
  termWeight: List<f64>;
  termStart: List<i32>;
  factors: List<i32>;
  /** The products that each variable is a factor of. */
  useStart: Indices;
  uses: Indices;
  /** For each use, the other factor if there is just one, and else `NONE`. */
  partners: Indices;

  static create(program: Program, roles: RowRoles): PolynomialSearch {
    const search = record<PolynomialSearch>();
    const width = (program.rowCount + 3) & ~3;
    search.reserve(program);
    search.roles = roles;
    search.width = width;
    search.sum = vector<f64>(width).fill(0, width);
    search.slope = vector<f64>(width).fill(0, width);
    search.square = vector<f64>(width).fill(0, width);
    search.shift = vector<f64>(program.size * width);
    search.field = vector<f64>(program.size);
    search.tabuUntil = vector<f64>(program.size);
    search.free = record<List<i32>>();
    for (let j = 0; j < program.size; j++) {
      if (!roles.isDefined[j] && program.hasTwoValues(j)) search.free.push(j);
    }
    search.listTerms();
    search.indexTerms();
    return search;
  }

  begin(leastGain: f64, tenure: i32): void {
    const program = this.program;
    this.leastGain = leastGain;
    this.tenure = max(1, min(tenure, this.free.length - 1));
    this.tabuUntil.fill(0, program.size);
    this.field.copy(program.cost, program.size);
    for (let j = 0; j < program.size; j++) {
      if (this.value[j] !== 0) program.addCouplings(this.field, j, this.value[j]);
    }
    this.shift.fill(0, program.size * this.width);
    for (let row = 0; row < program.rowCount; row++) {
      const entry = this.roles.definedEntry[row];
      this.sum[row] = (program.low[row] + program.high[row]) / 2 / program.rowWeight[entry];
      this.square[row] = program.square[program.rowColumn[entry]];
    }
    for (let term = 0; term < this.termRow.length; term++) {
      if (this.countZeros(term, NONE) === 0) this.sum[this.termRow[term]] += this.termWeight[term];
      this.addShifts(term, NONE, this.termWeight[term]);
    }
    for (let row = 0; row < program.rowCount; row++) {
      const cost = program.cost[program.rowColumn[this.roles.definedEntry[row]]];
      this.slope[row] = cost + 2 * this.square[row] * this.sum[row];
    }
    this.work += <f64>(10 * this.factors.length + program.size * this.width);
    this.keepPoint();
  }

  advance(workLimit: f64): void {
    while (this.work < workLimit) {
      let choice = NONE;
      let least: f64 = Infinity;
      const count = this.free.length;
      // A random starting place breaks ties at random.
      for (let left = count, k = this.below(count); left > 0; left--) {
        if (++k === count) k = 0;
        const j = this.free[k];
        const change = this.changeOf(j);
        if (change >= least) continue;
        if (this.tabuUntil[j] > this.moves && this.cost + change > -this.leastGain) continue;
        choice = j;
        least = change;
      }
      this.work += <f64>(30 + count * (5 + (this.width >> 1)));
      this.moves += 1;
      if (choice === NONE) continue;
      this.flip(choice);
      this.tabuUntil[choice] = this.moves + <f64>(1 + this.below(this.tenure));
      this.cost += least;
      if (this.cost <= -this.leastGain) this.keepPoint();
    }
  }

  @inline private changeOf(j: i32): f64 {
    const shifts = changetype<usize>(this.shift.from(j * this.width));
    const slopes = changetype<usize>(this.slope);
    const squares = changetype<usize>(this.square);
    // Two sums, so that each addition need not wait for the last.
    let even = f64x2.splat(0);
    let odd = f64x2.splat(0);
    for (let at: usize = 0, end = <usize>this.width * 8; at < end; at += 32) {
      even = f64x2.add(even, pairChange(shifts + at, slopes + at, squares + at));
      odd = f64x2.add(odd, pairChange(shifts + at + 16, slopes + at + 16, squares + at + 16));
    }
    const total = f64x2.add(even, odd);
    const own = (1 - 2 * this.value[j]) * this.field[j];
    return own + f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1);
  }

  private flip(j: i32): void {
    const step = 1 - 2 * this.value[j];
    const shifts = this.shift.from(j * this.width);
    for (let row = 0; row < this.width; row++) {
      this.sum[row] += shifts[row];
      this.slope[row] += 2 * this.square[row] * shifts[row];
      shifts[row] = -shifts[row];
    }
    const end = this.useStart[j + 1];
    for (let k = this.useStart[j]; k < end; k++) {
      const term = this.uses[k];
      const partner = this.partners[k];
      const weight = step * this.termWeight[term];
      if (partner === NONE) this.addShifts(term, j, weight);
      else
        this.shift[partner * this.width + this.termRow[term]] +=
          weight * (1 - 2 * this.value[partner]);
    }
    this.value[j] += step;
    const couplings = this.program.addCouplings(this.field, j, step);
    this.work += <f64>(2 * this.width + 8 * (end - this.useStart[j]) + couplings);
  }

  /**
   * Adds each factor's effect, when flipped, on `weight` times the term's factors other than
   * `skipped`.
   */
  @inline private addShifts(term: i32, skipped: i32, weight: f64): void {
    const zeros = this.countZeros(term, skipped);
    if (zeros > 1) return;
    const row = this.termRow[term];
    for (let k = this.termStart[term], end = this.termStart[term + 1]; k < end; k++) {
      const i = this.factors[k];
      if (i === skipped) continue;
      // With no factor at 0, any flip makes the product 0. With one, only that factor's flip
      // matters.
      const effect = zeros === 0 ? -1 : 1 - this.value[i];
      this.shift[i * this.width + row] += effect * weight;
    }
  }

  @inline private countZeros(term: i32, skipped: i32): i32 {
    let zeros = 0;
    for (let k = this.termStart[term], end = this.termStart[term + 1]; k < end; k++) {
      zeros += i32(this.factors[k] !== skipped) & i32(this.value[this.factors[k]] === 0);
    }
    return zeros;
  }

  private keepPoint(): void {
    const program = this.program;
    this.best.copy(this.value, program.size);
    for (let row = 0; row < program.rowCount; row++) {
      const j = program.rowColumn[this.roles.definedEntry[row]];
      const sum = program.isReal[j] ? this.sum[row] : nearest(this.sum[row]);
      this.best[j] = clamp(sum, program.lower[j], program.upper[j]);
    }
    this.cost = 0;
    this.work += <f64>program.size;
  }

  private listTerms(): void {
    const program = this.program;
    this.termRow = record<List<i32>>();
    this.termWeight = record<List<f64>>();
    this.termStart = record<List<i32>>();
    this.factors = record<List<i32>>();
    this.termStart.push(0);
    for (let row = 0; row < program.rowCount; row++) {
      const entry = this.roles.definedEntry[row];
      for (let k = program.rowStart[row]; k < program.rowStart[row + 1]; k++) {
        if (k === entry) continue;
        this.termRow.push(row);
        this.termWeight.push(-program.rowWeight[k] / program.rowWeight[entry]);
        this.listFactors(program.rowColumn[k]);
        this.termStart.push(this.factors.length);
      }
    }
  }

  private listFactors(column: i32): void {
    const program = this.program;
    if (column < program.size) this.factors.push(column);
    else {
      this.listFactors(program.first[column - program.size]);
      this.listFactors(program.second[column - program.size]);
    }
  }

  private indexTerms(): void {
    const size = this.program.size;
    const start = vector<i32>(size + 2).fill(0, size + 2);
    this.useStart = start;
    this.uses = vector<i32>(this.factors.length);
    this.partners = vector<i32>(this.factors.length);
    // The first pass counts the uses, and the second places them.
    for (let pass = 0; pass < 2; pass++) {
      for (let term = 0; term < this.termRow.length; term++) {
        const from = this.termStart[term];
        const count = this.termStart[term + 1] - from;
        for (let k = 0; k < count && count > 1; k++) {
          const slot = this.factors[from + k] + 2 - pass;
          const place = start[slot];
          start[slot] = place + 1;
          if (pass === 0) continue;
          this.uses[place] = term;
          this.partners[place] = count === 2 ? this.factors[from + 1 - k] : NONE;
        }
      }
      for (let j = 0; j < size && pass === 0; j++) start[j + 2] += start[j + 1];
    }
  }
}
