import { NONE } from "../../constants";
import { Domain } from "./domain";
import { Program } from "./program";
import { Indices, record, vector } from "./vector";

/** What is left of a linear program once some variables are fixed, as a program of its own. */
@unmanaged
export class Restriction {
  whole: Program;
  part: Program;
  /** Of the whole. The caller writes the bounds. */
  domain: Domain;
  /** Each variable's place in the part or `NONE`, and back. */
  placeOf: Indices;
  origin: Indices;
  /** For each row of the part, its place in the whole. */
  rowOrigin: Indices;

  static create(whole: Program, part: Program): Restriction {
    const restriction = record<Restriction>();
    restriction.whole = whole;
    restriction.part = part;
    restriction.domain = Domain.create(whole, whole.size, whole.rowCount);
    restriction.placeOf = vector<i32>(whole.size);
    restriction.origin = vector<i32>(whole.size);
    restriction.rowOrigin = vector<i32>(whole.rowCount);
    return restriction;
  }

  /**
   * Writes the part, which keeps an optimal point if there is one. Returns false if it is
   * infeasible.
   */
  build(): bool {
    const whole = this.whole;
    const part = this.part;
    const domain = this.domain;
    domain.measure();
    if (!domain.propagate()) return false;
    for (let j = 0; j < whole.size; j++) if (!domain.isFixed(j)) this.fixByDualArgument(j);
    if (!domain.propagate()) return false;
    part.size = 0;
    part.offset = whole.offset;
    part.hasReals = whole.hasReals;
    for (let j = 0; j < whole.size; j++) {
      this.placeOf[j] = domain.isFixed(j) ? NONE : part.size;
      if (domain.isFixed(j)) {
        part.offset += whole.cost[j] * domain.lower[j];
        continue;
      }
      part.lower[part.size] = domain.lower[j];
      part.upper[part.size] = domain.upper[j];
      part.cost[part.size] = whole.cost[j];
      part.isReal[part.size] = whole.isReal[j];
      this.origin[part.size++] = j;
    }
    part.rowCount = 0;
    part.rowStart[0] = 0;
    for (let row = 0; row < whole.rowCount; row++) {
      if (this.mayViolateLow(row) || this.mayViolateHigh(row)) this.copyRow(row);
    }
    part.index();
    domain.work += <f64>(12 * part.entryCount + 10 * whole.size);
    return true;
  }

  @inline private mayViolateLow(row: i32): bool {
    return this.domain.least[row] - this.domain.rounding[row] < this.whole.low[row];
  }

  @inline private mayViolateHigh(row: i32): bool {
    return this.domain.most[row] + this.domain.rounding[row] > this.whole.high[row];
  }

  /** Dual fixing: a variable goes to its cheaper bound if that can violate no row. */
  private fixByDualArgument(j: i32): void {
    const whole = this.whole;
    let mayDecrease = whole.cost[j] >= 0;
    let mayIncrease = whole.cost[j] <= 0;
    for (
      let k = whole.columnStart[j];
      k < whole.columnStart[j + 1] && (mayDecrease || mayIncrease);
      k++
    ) {
      const row = whole.columnRow[k];
      const isPositive = whole.columnWeight[k] > 0;
      if (isPositive ? this.mayViolateLow(row) : this.mayViolateHigh(row)) mayDecrease = false;
      if (isPositive ? this.mayViolateHigh(row) : this.mayViolateLow(row)) mayIncrease = false;
      this.domain.work += 5;
    }
    const bound = mayDecrease ? this.domain.lower[j] : this.domain.upper[j];
    if (mayDecrease || mayIncrease) this.domain.narrow(j, bound, bound);
  }

  /**
   * Coefficient tightening: in an inequality, no binary variable's coefficient need exceed the
   * row's largest violation.
   */
  private copyRow(row: i32): void {
    const whole = this.whole;
    const part = this.part;
    const domain = this.domain;
    const mayViolateLow = this.mayViolateLow(row);
    const mayViolateHigh = this.mayViolateHigh(row);
    const excess = mayViolateHigh
      ? domain.most[row] - whole.high[row]
      : whole.low[row] - domain.least[row];
    const largestViolation = excess + domain.rounding[row];
    let shift: f64 = 0;
    let shifted: f64 = 0;
    let entry = part.entryCount;
    for (let k = whole.rowStart[row], end = whole.rowStart[row + 1]; k < end; k++) {
      const j = whole.rowColumn[k];
      let weight = whole.rowWeight[k];
      if (this.placeOf[j] === NONE) {
        shift += weight * domain.lower[j];
        shifted += abs(weight * domain.lower[j]);
        continue;
      }
      if (
        mayViolateLow !== mayViolateHigh &&
        abs(weight) > largestViolation &&
        part.hasTwoValues(this.placeOf[j])
      ) {
        const worst = weight > 0 === mayViolateHigh ? domain.upper[j] : domain.lower[j];
        shift += (weight - copysign(largestViolation, weight)) * worst;
        shifted += abs(weight * worst);
        weight = copysign(largestViolation, weight);
      }
      part.rowColumn[entry] = this.placeOf[j];
      part.rowWeight[entry++] = weight;
    }
    domain.work += <f64>(3 * (whole.rowStart[row + 1] - whole.rowStart[row]));
    part.low[part.rowCount] = mayViolateLow ? whole.low[row] - shift : -Infinity;
    part.high[part.rowCount] = mayViolateHigh ? whole.high[row] - shift : Infinity;
    part.tolerance[part.rowCount] = whole.tolerance[row] + whole.rounding[row] * shifted;
    part.rounding[part.rowCount] = whole.rounding[row];
    this.rowOrigin[part.rowCount] = row;
    part.rowStart[++part.rowCount] = entry;
  }
}
