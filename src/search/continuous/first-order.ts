import type { Steps } from "../../support/steps";
import type { Iteration } from "./iteration";
import type { ScaledProblem } from "./scaling";
import { type Meter, multiply } from "./sparse-matrix";

const STEPS_PER_ADVANCE = 20;
/** The scaled matrix has a norm of at most 1. */
const STEP = 0.99;
/** It restarts once the residual has fallen to the first share, or to the second and then rises. */
const [SUFFICIENT_DECAY, NECESSARY_DECAY] = [0.2, 0.8];
/** Or once this share of all its steps has passed since the last restart. */
const LONGEST_SHARE = 0.36;
const [WORK_PER_ENTRY, WORK_PER_VALUE] = [3, 12];

/**
 * The primal-dual hybrid gradient method with restarts (Applegate and others, 2021), as a reflected
 * Halpern iteration (Lu and Yang, 2024). A step costs two passes over the rows.
 */
export class FirstOrder implements Iteration {
  readonly values: Float64Array;
  readonly multipliers: Float64Array;
  readonly ray: Float64Array;
  error: number = Infinity;
  readonly isStuck: boolean = false;
  readonly #problem: ScaledProblem;
  readonly #meter: Meter;
  /** The point that a step starts from, and that of the last restart. */
  readonly #x: Float64Array;
  readonly #y: Float64Array;
  readonly #anchorX: Float64Array;
  readonly #anchorY: Float64Array;
  /** With it as the curvature, a separable model lies above the objective. */
  readonly #damping: Float64Array;
  readonly #pull: Float64Array;
  readonly #push: Float64Array;
  readonly #ahead: Float64Array;
  readonly #activity: Float64Array;
  /** How much longer the multipliers' steps are than the values'. */
  #balance: number = 1;
  #steps: number = 0;
  #stepsSinceRestart: number = 0;
  #firstResidual: number = Infinity;
  #lastResidual: number = Infinity;

  constructor(problem: ScaledProblem, meter: Meter) {
    const { lower, upper, low, curvature, pairs } = problem;
    this.#problem = problem;
    this.#meter = meter;
    this.values = lower.map((least, j) => Math.min(Math.max(0, least), upper[j]));
    [this.#x, this.#anchorX, this.#ahead] = [0, 1, 2].map(() => this.values.slice());
    [this.#pull, this.#push] = [0, 1].map(() => new Float64Array(lower.length));
    [this.multipliers, this.ray, this.#y, this.#anchorY, this.#activity] = [0, 1, 2, 3, 4].map(
      () => new Float64Array(low.length),
    );
    this.#damping = curvature.slice();
    for (let j = 0; j < lower.length; j++)
      for (let k = pairs.start[j]; k < pairs.start[j + 1]; k++)
        this.#damping[j] += Math.abs(pairs.weight[k]);
  }

  *advance(): Steps<void> {
    const { rows, columns, pairs } = this.#problem;
    const values = this.values.length + this.multipliers.length;
    let residual = 0;
    for (let step = 0; step < STEPS_PER_ADVANCE; step++) {
      yield* multiply(columns, this.#y, this.#push);
      if (pairs.column.length > 0) yield* multiply(pairs, this.#x, this.#pull);
      const movedX = this.#moveValues();
      yield* multiply(rows, this.#ahead, this.#activity);
      const movedY = this.#moveMultipliers();
      residual = Math.sqrt(this.#balance * movedX + movedY / this.#balance);
      this.error = Math.max(this.#balance * Math.sqrt(movedX), Math.sqrt(movedY) / this.#balance);
      if (this.#stepsSinceRestart++ === 0) this.#firstResidual = residual;
      this.#steps++;
      this.#meter.work +=
        WORK_PER_ENTRY * (rows.column.length + pairs.column.length) + WORK_PER_VALUE * values;
    }
    for (let row = 0; row < this.ray.length; row++)
      this.ray[row] = this.multipliers[row] - this.#anchorY[row];
    const decay = residual / this.#firstResidual;
    const hasTurned = decay <= NECESSARY_DECAY && residual > this.#lastResidual;
    const isLong = this.#stepsSinceRestart >= LONGEST_SHARE * this.#steps;
    this.#lastResidual = residual;
    if (decay <= SUFFICIENT_DECAY || hasTurned || isLong) this.#restart();
  }

  /** How far the next point goes along a step, and how much of the anchor it keeps. */
  #blend(): [reach: number, anchored: number] {
    const reach = this.#problem.pairs.column.length > 0 ? 1 : 2;
    return [reach, 1 / (this.#stepsSinceRestart + 2)];
  }

  /** Returns the square of the step's length. */
  #moveValues(): number {
    const { lower, upper, linear, curvature } = this.#problem;
    const [x, anchor, ahead, damping] = [this.#x, this.#anchorX, this.#ahead, this.#damping];
    const [values, pull, push] = [this.values, this.#pull, this.#push];
    const [reach, anchored] = this.#blend();
    const stiffness = this.#balance / STEP;
    let moved = 0;
    for (let j = 0; j < x.length; j++) {
      const slope = linear[j] + curvature[j] * x[j] + pull[j] - push[j];
      const free = x[j] - slope / (stiffness + damping[j]);
      const value = Math.min(Math.max(free, lower[j]), upper[j]);
      const change = value - x[j];
      values[j] = value;
      ahead[j] = value + change;
      x[j] = (1 - anchored) * (x[j] + reach * change) + anchored * anchor[j];
      moved += change * change;
    }
    return moved;
  }

  #moveMultipliers(): number {
    const { low, high } = this.#problem;
    const [y, anchor, activity] = [this.#y, this.#anchorY, this.#activity];
    const [reach, anchored] = this.#blend();
    const step = STEP * this.#balance;
    let moved = 0;
    for (let row = 0; row < y.length; row++) {
      const at = activity[row] - y[row] / step;
      const value = step * (at < low[row] ? low[row] - at : at > high[row] ? high[row] - at : 0);
      const change = value - y[row];
      this.multipliers[row] = value;
      y[row] = (1 - anchored) * (y[row] + reach * change) + anchored * anchor[row];
      moved += change * change;
    }
    return moved;
  }

  #restart(): void {
    const ratio = distance(this.multipliers, this.#anchorY) / distance(this.values, this.#anchorX);
    if (ratio > 0 && ratio < Infinity)
      this.#balance = Math.min(Math.max(Math.sqrt(this.#balance * ratio), 1e-6), 1e6);
    for (const point of [this.#x, this.#anchorX]) point.set(this.values);
    for (const point of [this.#y, this.#anchorY]) point.set(this.multipliers);
    this.#stepsSinceRestart = 0;
    this.#lastResidual = Infinity;
  }
}

function distance(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += (a[k] - b[k]) ** 2;
  return Math.sqrt(sum);
}
