import type { Steps } from "../../support/steps";
import type { Iteration } from "./iteration";
import type { NewtonSystem } from "./newton-system";
import type { ScaledProblem } from "./scaling";
import { type Meter, multiply } from "./sparse-matrix";

/** Each slack starts at least this large, and its product with its price is the square of that. */
const FIRST_SLACK = 10;
/** A step goes this share of the way to the nearest boundary. */
const STEP_SHARE = 0.995;
const MOST_STEPS = 150;
/** It is stuck after this many steps in which its residuals and its gap have not fallen by a tenth. */
const MOST_IDLE_STEPS = 10;
const WORK_PER_SIDE = 100;

/**
 * Mehrotra's predictor-corrector method (1992), from a start that need not be feasible. Its unknowns are
 * the variables and then the rows' activities. Each finite bound of one is a side, with a slack and a price.
 */
export class InteriorPoint implements Iteration {
  readonly values: Float64Array;
  readonly multipliers: Float64Array;
  readonly ray: Float64Array;
  error: number = Infinity;
  isStuck: boolean = false;
  readonly #problem: ScaledProblem;
  readonly #system: NewtonSystem;
  readonly #meter: Meter;
  readonly #unknowns: Float64Array;
  /** What keeps each unknown from being stationary, and each row from its activity. */
  readonly #slope: Float64Array;
  readonly #shortfall: Float64Array;
  readonly #stiffness: Float64Array;
  readonly #force: Float64Array;
  readonly #step: Float64Array;
  readonly #product: Float64Array;
  // A side says that `sign·(unknown − bound)` is its slack.
  readonly #owner: Int32Array;
  readonly #sign: Int8Array;
  readonly #bound: Float64Array;
  readonly #slack: Float64Array;
  readonly #price: Float64Array;
  readonly #slackStep: Float64Array;
  readonly #priceStep: Float64Array;
  /** By how much a step is to change the product of each slack and its price. */
  readonly #wanted: Float64Array;
  #gap: number = 0;
  #leastResidual: number = Infinity;
  #steps: number = 0;
  #lastGain: number = 0;

  constructor(problem: ScaledProblem, system: NewtonSystem, meter: Meter) {
    const { lower, upper, low, high } = problem;
    const [size, count] = [lower.length, lower.length + low.length];
    this.#problem = problem;
    this.#system = system;
    this.#meter = meter;
    [this.#unknowns, this.#slope, this.#stiffness, this.#force, this.#step] = arrays(5, count);
    [this.multipliers, this.ray, this.#shortfall] = arrays(3, low.length);
    this.#product = new Float64Array(size);
    this.values = this.#unknowns.subarray(0, size);
    const [owners, signs, bounds]: number[][] = [[], [], []];
    const addSide = (k: number, sign: number, bound: number): void => {
      owners.push(k);
      signs.push(sign);
      bounds.push(bound);
    };
    for (let k = 0; k < count; k++) {
      const least = k < size ? lower[k] : low[k - size];
      const most = k < size ? upper[k] : high[k - size];
      const inset = Math.min(1, (most - least) / 2);
      this.#unknowns[k] = Math.min(Math.max(0, least + inset), most - inset);
      if (k >= size && least === most) continue;
      if (least > -Infinity) addSide(k, 1, least);
      if (most < Infinity) addSide(k, -1, most);
    }
    this.#owner = Int32Array.from(owners);
    this.#sign = Int8Array.from(signs);
    this.#bound = Float64Array.from(bounds);
    this.#slack = this.#bound.map((bound, side) =>
      Math.max(FIRST_SLACK, Math.abs(this.#unknowns[owners[side]] - bound)),
    );
    this.#price = this.#slack.map((slack) => FIRST_SLACK ** 2 / slack);
    [this.#slackStep, this.#priceStep, this.#wanted] = arrays(3, owners.length);
  }

  *advance(): Steps<void> {
    if (this.#steps++ === 0) yield* this.#measure();
    this.#setDiagonal();
    yield* this.#system.factor();
    this.#aimAt(0, false);
    yield* this.#findStep();
    const centring = (this.#gapAfter(...this.#stepLengths(1)) / this.#gap) ** 3;
    this.#aimAt((Math.min(1, centring) * this.#gap) / this.#slack.length, true);
    yield* this.#findStep();
    this.#move(...this.#stepLengths(STEP_SHARE));
    yield* this.#measure();
    this.#meter.work += WORK_PER_SIDE * (this.#slack.length + this.#unknowns.length);
    yield;
  }

  /** Works out the residuals and the error. */
  *#measure(): Steps<void> {
    const { rows, columns, pairs, linear, curvature } = this.#problem;
    const [unknowns, slope, shortfall] = [this.#unknowns, this.#slope, this.#shortfall];
    const [size, pull] = [this.values.length, this.#product];
    yield* multiply(columns, this.multipliers, slope);
    yield* multiply(pairs, unknowns, pull);
    yield* multiply(rows, unknowns, shortfall);
    this.#meter.work += 4 * rows.column.length + 2 * pairs.column.length;
    let [cost, steepest, primal, dual] = [0, 1, 0, 0];
    for (let j = 0; j < size; j++) {
      const curved = curvature[j] * unknowns[j] + pull[j];
      cost += unknowns[j] * (linear[j] + curved / 2);
      steepest = Math.max(steepest, Math.abs(linear[j]), Math.abs(curved));
      slope[j] = linear[j] + curved - slope[j];
    }
    for (let row = 0; row < shortfall.length; row++) {
      slope[size + row] = this.#isEquality(row) ? 0 : this.multipliers[row];
      shortfall[row] = unknowns[size + row] - shortfall[row];
      primal = Math.max(primal, Math.abs(shortfall[row]) / (1 + Math.abs(unknowns[size + row])));
    }
    this.#gap = 0;
    for (let side = 0; side < this.#slack.length; side++) {
      slope[this.#owner[side]] -= this.#sign[side] * this.#price[side];
      primal = Math.max(primal, Math.abs(this.#missOf(side)) / (1 + Math.abs(this.#bound[side])));
      this.#gap += this.#slack[side] * this.#price[side];
    }
    for (let k = 0; k < slope.length; k++) dual = Math.max(dual, Math.abs(slope[k]) / steepest);
    this.error = Math.max(primal, dual, this.#gap / (1 + Math.abs(cost)));
    const residual = primal + dual + (this.#gap / (1 + this.#slack.length)) * 1e-3;
    if (residual < 0.9 * this.#leastResidual)
      [this.#leastResidual, this.#lastGain] = [residual, this.#steps];
    const isIdle = this.#steps - this.#lastGain >= MOST_IDLE_STEPS;
    this.isStuck = isIdle || this.#steps >= MOST_STEPS || !Number.isFinite(this.error);
  }

  #setDiagonal(): void {
    const [stiffness, size] = [this.#stiffness.fill(0), this.values.length];
    const { diagonal } = this.#system;
    for (let side = 0; side < this.#slack.length; side++)
      stiffness[this.#owner[side]] += this.#price[side] / this.#slack[side];
    for (let j = 0; j < size; j++) diagonal[j] = this.#problem.curvature[j] + stiffness[j];
    for (let k = size; k < diagonal.length; k++)
      diagonal[k] = this.#isEquality(k - size) ? 0 : -1 / stiffness[k];
  }

  /** The corrector allows for the product of the predictor's steps. */
  #aimAt(product: number, isCorrector: boolean): void {
    for (let side = 0; side < this.#slack.length; side++) {
      const curved = isCorrector ? this.#slackStep[side] * this.#priceStep[side] : 0;
      this.#wanted[side] = product - this.#slack[side] * this.#price[side] - curved;
    }
  }

  /** Leaves the unknowns' steps in `step`, and the multipliers' in `ray`. */
  *#findStep(): Steps<void> {
    this.#setRightSide();
    yield* this.#system.solve(this.#step);
    this.#completeStep();
  }

  #setRightSide(): void {
    const [force, step, size] = [this.#force, this.#step, this.values.length];
    for (let k = 0; k < force.length; k++) force[k] = -this.#slope[k];
    for (let side = 0; side < this.#slack.length; side++) {
      const pressure = this.#wanted[side] - this.#price[side] * this.#missOf(side);
      force[this.#owner[side]] += (this.#sign[side] * pressure) / this.#slack[side];
    }
    for (let k = 0; k < force.length; k++)
      step[k] =
        k < size ? force[k] : this.#shortfall[k - size] - force[k] * this.#system.diagonal[k];
  }

  #completeStep(): void {
    const [step, size] = [this.#step, this.values.length];
    for (let k = size; k < step.length; k++) {
      this.ray[k - size] = -step[k];
      step[k] = -(this.#force[k] + step[k]) * this.#system.diagonal[k];
    }
    for (let side = 0; side < this.#slack.length; side++) {
      const change = this.#sign[side] * step[this.#owner[side]] + this.#missOf(side);
      this.#slackStep[side] = change;
      this.#priceStep[side] = (this.#wanted[side] - this.#price[side] * change) / this.#slack[side];
    }
  }

  /** With a curved objective, the unknowns and the prices must go equally far. */
  #stepLengths(share: number): [primal: number, dual: number] {
    const { curvature, pairs } = this.#problem;
    const primal = Math.min(1, share * longestStep(this.#slack, this.#slackStep));
    const dual = Math.min(1, share * longestStep(this.#price, this.#priceStep));
    const isLinear = pairs.column.length === 0 && !curvature.some(Boolean);
    return isLinear ? [primal, dual] : [Math.min(primal, dual), Math.min(primal, dual)];
  }

  #gapAfter(primal: number, dual: number): number {
    let gap = 0;
    for (let side = 0; side < this.#slack.length; side++) {
      const slack = this.#slack[side] + primal * this.#slackStep[side];
      gap += slack * (this.#price[side] + dual * this.#priceStep[side]);
    }
    return gap;
  }

  #move(primal: number, dual: number): void {
    addMultiple(this.#unknowns, primal, this.#step);
    addMultiple(this.#slack, primal, this.#slackStep);
    addMultiple(this.multipliers, dual, this.ray);
    addMultiple(this.#price, dual, this.#priceStep);
  }

  /** By how much a side's true slack exceeds the one that stands for it. */
  #missOf(side: number): number {
    const room = this.#sign[side] * (this.#unknowns[this.#owner[side]] - this.#bound[side]);
    return room - this.#slack[side];
  }

  #isEquality(row: number): boolean {
    return this.#problem.low[row] === this.#problem.high[row];
  }
}

function arrays(count: number, length: number): Float64Array[] {
  return Array.from({ length: count }, () => new Float64Array(length));
}

/** How far positive `values` can go along `step`. */
function longestStep(values: Float64Array, step: Float64Array): number {
  let length = Infinity;
  for (let k = 0; k < values.length; k++)
    if (step[k] * length < -values[k]) length = -values[k] / step[k];
  return length;
}

function addMultiple(values: Float64Array, factor: number, step: Float64Array): void {
  for (let k = 0; k < values.length; k++) values[k] += factor * step[k];
}
