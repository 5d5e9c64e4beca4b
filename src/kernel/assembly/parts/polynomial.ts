import { NONE } from "../../constants";
import { RowRoles } from "../constrained/compound-move";
import { Program } from "../constrained/program";
import { Indices, List, Reals, record, vector } from "../constrained/vector";
import { PartSearch } from "./part-search";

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
export class PolynomialSearch extends PartSearch {
  polynomial: Program;
  /** Which variable each row defines. */
  sums: RowRoles;
  point: Reals;
  /** The polynomial's value, less that at the start. */
  price: f64;
  /** The number of rows, made a multiple of four. */
  width: i32;
  /** For each row: its sum, the objective's slope in that sum, and the weight of its square. */
  sum: Reals;
  slope: Reals;
  square: Reals;
  /** At `j·width + row`: what a flip of `j` adds to the row's sum. */
  shift: Reals;
  /** The slope of the objective's own terms in each variable. */
  ownField: Reals;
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

  static create(
    polynomial: Program,
    sums: RowRoles,
    rest: Program,
    roles: RowRoles,
  ): PolynomialSearch {
    const search = record<PolynomialSearch>();
    const width = (polynomial.rowCount + 3) & ~3;
    search.reserveRest(rest, roles);
    search.polynomial = polynomial;
    search.sums = sums;
    search.point = vector<f64>(polynomial.size);
    search.width = width;
    search.sum = vector<f64>(width).fill(0, width);
    search.slope = vector<f64>(width).fill(0, width);
    search.square = vector<f64>(width).fill(0, width);
    search.shift = vector<f64>(polynomial.size * width);
    search.ownField = vector<f64>(polynomial.size);
    search.tabuUntil = vector<f64>(polynomial.size);
    search.free = record<List<i32>>();
    for (let j = 0; j < polynomial.size; j++) {
      if (!sums.isDefined[j] && !roles.isDefined[j] && polynomial.hasTwoValues(j))
        search.free.push(j);
    }
    search.listTerms();
    search.indexTerms();
    return search;
  }

  begin(tenure: i32): void {
    const polynomial = this.polynomial;
    this.point.copy(this.value, polynomial.size);
    this.price = 0;
    this.tenure = max(1, min(tenure, this.free.length - 1));
    this.tabuUntil.fill(0, polynomial.size);
    this.ownField.copy(polynomial.cost, polynomial.size);
    for (let j = 0; j < polynomial.size; j++) {
      if (this.point[j] !== 0) polynomial.addCouplings(this.ownField, j, this.point[j]);
    }
    this.shift.fill(0, polynomial.size * this.width);
    for (let row = 0; row < polynomial.rowCount; row++) {
      const entry = this.sums.definedEntry[row];
      this.sum[row] =
        (polynomial.low[row] + polynomial.high[row]) / 2 / polynomial.rowWeight[entry];
      this.square[row] = polynomial.square[polynomial.rowColumn[entry]];
    }
    for (let term = 0; term < this.termRow.length; term++) {
      if (this.countZeros(term, NONE) === 0) this.sum[this.termRow[term]] += this.termWeight[term];
      this.addShifts(term, NONE, this.termWeight[term]);
    }
    for (let row = 0; row < polynomial.rowCount; row++) {
      const cost = polynomial.cost[polynomial.rowColumn[this.sums.definedEntry[row]]];
      this.slope[row] = cost + 2 * this.square[row] * this.sum[row];
    }
    this.work += <f64>(10 * this.factors.length + polynomial.size * this.width);
    this.record();
  }

  advance(workLimit: f64): void {
    while (this.work < workLimit) {
      let choice = NONE;
      let least: f64 = Infinity;
      const count = this.free.length;
      const relief = this.largestRelief;
      const aspiration = this.bestPrice - this.price - this.restPrice - this.leastGain;
      // A random starting place breaks ties at random.
      for (let left = count, k = this.below(count); left > 0; left--) {
        if (++k === count) k = 0;
        const j = this.free[k];
        let change = this.changeOf(j);
        if (change >= least + relief) continue;
        if (this.countsRest) change += this.priceInRest(j);
        if (change >= least || (this.tabuUntil[j] > this.moves && change > aspiration)) continue;
        choice = j;
        least = change;
      }
      this.work += <f64>(30 + count * (5 + (this.width >> 1)));
      this.moves += 1;
      if (choice === NONE) continue;
      this.price += this.countsRest ? this.changeOf(choice) : least;
      this.flip(choice);
      this.tabuUntil[choice] = this.moves + <f64>(1 + this.below(this.tenure));
      if (this.needsRecord(this.price)) this.record();
      this.adaptPenalty();
    }
  }

  private priceInRest(j: i32): f64 {
    this.assign(j, 1 - this.point[j]);
    return this.priceTrial();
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
    const own = (1 - 2 * this.point[j]) * this.ownField[j];
    return own + f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1);
  }

  private flip(j: i32): void {
    const step = 1 - 2 * this.point[j];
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
          weight * (1 - 2 * this.point[partner]);
    }
    this.point[j] += step;
    const couplings = this.polynomial.addCouplings(this.ownField, j, step);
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
      const effect = zeros === 0 ? -1 : 1 - this.point[i];
      this.shift[i * this.width + row] += effect * weight;
    }
  }

  @inline private countZeros(term: i32, skipped: i32): i32 {
    let zeros = 0;
    for (let k = this.termStart[term], end = this.termStart[term + 1]; k < end; k++) {
      zeros += i32(this.factors[k] !== skipped) & i32(this.point[this.factors[k]] === 0);
    }
    return zeros;
  }

  private record(): void {
    const polynomial = this.polynomial;
    for (let k = 0; k < this.free.length; k++) this.assign(this.free[k], this.point[this.free[k]]);
    for (let row = 0; row < polynomial.rowCount; row++) {
      const j = polynomial.rowColumn[this.sums.definedEntry[row]];
      const sum = polynomial.isReal[j] ? this.sum[row] : nearest(this.sum[row]);
      this.assignWithinBounds(j, sum);
    }
    this.arrive(this.price, false);
    this.work += <f64>polynomial.size;
  }

  private listTerms(): void {
    const polynomial = this.polynomial;
    this.termRow = record<List<i32>>();
    this.termWeight = record<List<f64>>();
    this.termStart = record<List<i32>>();
    this.factors = record<List<i32>>();
    this.termStart.push(0);
    for (let row = 0; row < polynomial.rowCount; row++) {
      const entry = this.sums.definedEntry[row];
      for (let k = polynomial.rowStart[row]; k < polynomial.rowStart[row + 1]; k++) {
        if (k === entry) continue;
        this.termRow.push(row);
        this.termWeight.push(-polynomial.rowWeight[k] / polynomial.rowWeight[entry]);
        this.listFactors(polynomial.rowColumn[k]);
        this.termStart.push(this.factors.length);
      }
    }
  }

  private listFactors(column: i32): void {
    const polynomial = this.polynomial;
    if (column < polynomial.size) this.factors.push(column);
    else {
      this.listFactors(polynomial.first[column - polynomial.size]);
      this.listFactors(polynomial.second[column - polynomial.size]);
    }
  }

  private indexTerms(): void {
    const size = this.polynomial.size;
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
