import { clamp, excess, greater, lesser, Search } from "../constrained/numbers";
import { Program } from "../constrained/program";
import { Restriction } from "../constrained/restriction";
import { Reals, vector } from "../constrained/vector";
import { absorbDefinedReals } from "./defined-reals";

const EQUILIBRATION_ROUNDS: i32 = 4;
/** A restart is due when the residual has shrunk to this share, or the run has grown by this one. */
const SUFFICIENT_DECAY: f64 = 0.2;
const NECESSARY_DECAY: f64 = 0.8;
const LONGEST_SHARE: f64 = 0.36;
const CHECK_EVERY: i32 = 16;
/** Steps are this share of the longest by which the method is sure to converge. */
const SAFETY: f64 = 0.99;

/**
 * Approaches the optimum of a restriction's linear relaxation by products with its matrix alone:
 * the primal-dual hybrid gradient method (Applegate and others, PDLP, 2021), with reflected Halpern
 * steps and restarts (Lu and Yang, 2024). Its answers are approximate, so they only guide searches.
 */
@unmanaged
export class FirstOrder extends Search {
  restriction: Restriction;
  // Of the whole program. Each `begin` starts from them, and `report` writes them.
  point: Reals;
  duals: Reals;
  reducedCosts: Reals;

  // Of the part: the iterate, where the last plain step led, the last restart, and the step sizes.
  x: Reals;
  y: Reals;
  nextX: Reals;
  nextY: Reals;
  anchorX: Reals;
  anchorY: Reals;
  stepX: Reals;
  stepY: Reals;
  reflected: Reals;
  /** Dual steps are multiplied by this, and primal ones divided. */
  primalWeight: f64;
  iterations: i32;
  sinceRestart: i32;
  firstResidual: f64;
  lastResidual: f64;

  reserve(whole: Program): void {
    const size = whole.size;
    const rows = whole.rowCount;
    this.restriction = Restriction.create(whole, Program.create(size, rows, whole.entryCount));
    this.point = vector<f64>(size);
    this.duals = vector<f64>(rows);
    this.reducedCosts = vector<f64>(size);
    this.x = vector<f64>(size);
    this.y = vector<f64>(rows);
    this.nextX = vector<f64>(size);
    this.nextY = vector<f64>(rows);
    this.anchorX = vector<f64>(size);
    this.anchorY = vector<f64>(rows);
    this.stepX = vector<f64>(size);
    this.stepY = vector<f64>(rows);
    this.reflected = vector<f64>(size);
  }

  get totalWork(): f64 {
    return this.work + this.restriction.domain.work;
  }

  /**
   * Starts on the bounds in the restriction's domain. A primal weight of 0 is worked out afresh.
   * Returns false if propagation leaves no point.
   */
  begin(primalWeight: f64): bool {
    const restriction = this.restriction;
    if (!restriction.build()) return false;
    const part = restriction.part;
    absorbDefinedReals(part);
    for (let j = 0; j < part.size; j++)
      this.nextX[j] = clamp(this.point[restriction.origin[j]], part.lower[j], part.upper[j]);
    for (let row = 0; row < part.rowCount; row++)
      this.nextY[row] = this.duals[restriction.rowOrigin[row]];
    this.chooseSteps();
    this.primalWeight = primalWeight > 0 ? primalWeight : this.firstPrimalWeight();
    this.iterations = 0;
    this.anchor();
    return true;
  }

  /** Returns whether the point is optimal, to about this share of the rows' and costs' sizes. */
  advance(workLimit: f64, accuracy: f64): bool {
    while (this.totalWork < workLimit) {
      const residual = this.step();
      if (this.sinceRestart === 1) this.firstResidual = residual;
      if (this.iterations % CHECK_EVERY !== 0) continue;
      if (this.iterations % (4 * CHECK_EVERY) === 0 && this.error() < accuracy) return true;
      const share = residual / this.firstResidual;
      const hasStalled = share < NECESSARY_DECAY && residual > this.lastResidual;
      const isLong = <f64>this.sinceRestart >= LONGEST_SHARE * <f64>this.iterations;
      this.lastResidual = residual;
      if (!(share < SUFFICIENT_DECAY || hasStalled || isLong)) continue;
      this.balance();
      this.anchor();
    }
    return false;
  }

  report(): void {
    const restriction = this.restriction;
    const part = restriction.part;
    this.point.copy(restriction.domain.lower, restriction.whole.size);
    this.reducedCosts.fill(0, restriction.whole.size);
    this.duals.fill(0, restriction.whole.rowCount);
    for (let j = 0; j < part.size; j++) {
      this.point[restriction.origin[j]] = this.nextX[j];
      this.reducedCosts[restriction.origin[j]] = this.reducedCost(j, this.nextY);
    }
    for (let row = 0; row < part.rowCount; row++)
      this.duals[restriction.rowOrigin[row]] = this.nextY[row];
  }

  @inline private reducedCost(j: i32, duals: Reals): f64 {
    const part = this.restriction.part;
    const rows = part.columnRow;
    const weights = part.columnWeight;
    let cost = part.cost[j];
    for (let k = part.columnStart[j], end = part.columnStart[j + 1]; k < end; k++)
      cost -= weights[k] * duals[rows[k]];
    return cost;
  }

  /** Returns how far the plain step went, which is 0 at an optimum. */
  step(): f64 {
    const part = this.restriction.part;
    const x = this.x;
    const y = this.y;
    const reflected = this.reflected;
    const weight = this.primalWeight;
    const inverse = 1 / weight;
    const pull = 1 / <f64>(this.sinceRestart + 2);
    const isMeasured = this.sinceRestart === 0 || (this.iterations + 1) % CHECK_EVERY === 0;
    let squares: f64 = 0;
    for (let j = 0, size = part.size; j < size; j++) {
      const moved = x[j] - inverse * this.stepX[j] * this.reducedCost(j, y);
      const next = clamp(moved, part.lower[j], part.upper[j]);
      if (isMeasured) squares += (weight * (next - x[j]) * (next - x[j])) / this.stepX[j];
      const mirror = 2 * next - x[j];
      this.nextX[j] = next;
      reflected[j] = mirror;
      x[j] = mirror + pull * (this.anchorX[j] - mirror);
    }
    const columns = part.rowColumn;
    const weights = part.rowWeight;
    for (let row = 0, count = part.rowCount; row < count; row++) {
      let activity: f64 = 0;
      for (let k = part.rowStart[row], end = part.rowStart[row + 1]; k < end; k++)
        activity += weights[k] * reflected[columns[k]];
      const size = weight * this.stepY[row];
      const moved = y[row] - size * activity;
      const next =
        greater(0, moved + size * part.low[row]) + lesser(0, moved + size * part.high[row]);
      if (isMeasured) squares += ((next - y[row]) * (next - y[row])) / size;
      const mirror = 2 * next - y[row];
      this.nextY[row] = next;
      y[row] = mirror + pull * (this.anchorY[row] - mirror);
    }
    this.iterations++;
    this.sinceRestart++;
    this.moves += 1;
    this.work += <f64>(50 + 2 * part.entryCount + 5 * (part.size + part.rowCount));
    return sqrt(squares);
  }

  anchor(): void {
    const part = this.restriction.part;
    this.x.copy(this.anchorX.copy(this.nextX, part.size), part.size);
    this.y.copy(this.anchorY.copy(this.nextY, part.rowCount), part.rowCount);
    this.sinceRestart = 0;
    this.lastResidual = Infinity;
  }

  /** Moves the primal weight halfway to the ratio of the distances covered since the last restart. */
  private balance(): void {
    const part = this.restriction.part;
    const primal = distance(this.nextX, this.anchorX, this.stepX, part.size);
    const dual = distance(this.nextY, this.anchorY, this.stepY, part.rowCount);
    if (primal < 1e-10 || dual < 1e-10) return;
    this.primalWeight *= clamp(sqrt(dual / primal / this.primalWeight), 0.1, 10);
  }

  /** The larger of the worst row's violation and the duality gap, each as a share. */
  private error(): f64 {
    const part = this.restriction.part;
    let worst: f64 = 0;
    let cost: f64 = 0;
    let gap: f64 = 0;
    for (let row = 0; row < part.rowCount; row++) {
      const activity = part.activityAt(this.nextX, row);
      const dual = this.nextY[row];
      worst = greater(
        worst,
        excess(activity, part.low[row], part.high[row]) / part.meanMagnitude(row),
      );
      if (dual !== 0) gap += abs(dual * (activity - (dual > 0 ? part.low[row] : part.high[row])));
    }
    for (let j = 0; j < part.size; j++) {
      const value = this.nextX[j];
      const reduced = this.reducedCost(j, this.nextY);
      // A bound that is far away would magnify the least error in a reduced cost.
      const room = reduced > 0 ? value - part.lower[j] : part.upper[j] - value;
      gap += abs(reduced) * lesser(room, 1 + abs(value));
      cost += abs(part.cost[j] * value);
    }
    this.work += <f64>(4 * part.entryCount);
    return greater(worst / 10, gap / (1 + cost));
  }

  /** Ruiz's equilibration, and then steps by which the method converges (Pock and Chambolle, 2011). */
  private chooseSteps(): void {
    const part = this.restriction.part;
    const columnScale = this.stepX.fill(1, part.size);
    const rowScale = this.stepY.fill(1, part.rowCount);
    for (let round = 0; round <= EQUILIBRATION_ROUNDS; round++) {
      const isLast = round === EQUILIBRATION_ROUNDS;
      const columnNorm = this.reflected.fill(0, part.size);
      for (let row = 0; row < part.rowCount; row++) {
        let norm: f64 = 0;
        for (let k = part.rowStart[row]; k < part.rowStart[row + 1]; k++) {
          const j = part.rowColumn[k];
          const entry = abs(part.rowWeight[k]) * rowScale[row] * columnScale[j];
          norm = isLast ? norm + entry : greater(norm, entry);
          columnNorm[j] = isLast ? columnNorm[j] + entry : greater(columnNorm[j], entry);
        }
        if (norm > 0) rowScale[row] /= sqrt(norm);
      }
      for (let j = 0; j < part.size; j++)
        if (columnNorm[j] > 0) columnScale[j] /= sqrt(columnNorm[j]);
    }
    for (let j = 0; j < part.size; j++) this.stepX[j] = SAFETY * columnScale[j] * columnScale[j];
    for (let row = 0; row < part.rowCount; row++)
      this.stepY[row] = SAFETY * rowScale[row] * rowScale[row];
    this.work += <f64>(15 * part.entryCount + 30 * (part.size + part.rowCount));
  }

  /** The scaled costs' length over that of the rows' sides. */
  private firstPrimalWeight(): f64 {
    const part = this.restriction.part;
    let costs: f64 = 0;
    let sides: f64 = 0;
    for (let j = 0; j < part.size; j++) costs += part.cost[j] * part.cost[j] * this.stepX[j];
    for (let row = 0; row < part.rowCount; row++) {
      const side = lesser(abs(part.low[row]), abs(part.high[row]));
      sides += side * side * this.stepY[row];
    }
    return costs > 0 && sides > 0 ? sqrt(costs / sides) : 1;
  }
}

/** In the norm that the step sizes define. */
function distance(a: Reals, b: Reals, steps: Reals, count: i32): f64 {
  let squares: f64 = 0;
  for (let i = 0; i < count; i++) squares += ((a[i] - b[i]) * (a[i] - b[i])) / steps[i];
  return sqrt(squares);
}
