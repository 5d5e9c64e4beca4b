import { lesser } from "../constrained/numbers";
import { Program } from "../constrained/program";
import { Reals, record, vector } from "../constrained/vector";
import { FirstOrder } from "./first-order";

/** An integer with more values follows from the others, and is not pushed. */
const WIDE_RANGE: f64 = 100;
/** A push of strength s moves a variable by up to s in each step. */
const FIRST_STRENGTH: f64 = 1e-3;
/** Over a whole run, the logarithms of the strength and of the primal weight can rise by these. */
const STRENGTH_RATE: f64 = 40;
const FADING_RATE: f64 = 10;

/**
 * A feasibility pump inside the first-order method. Each integer's cost pushes it towards the nearer
 * whole value, as a concave penalty would (De Santis, Lucidi and Rinaldi, 2013), while the duals of
 * the rows that this breaks push back. The push is kept just strong enough that the point becomes
 * whole at a set pace.
 */
@unmanaged
export class Pump extends FirstOrder {
  /** The part's costs with no push. */
  ownCost: Reals;
  strength: f64;
  mostStrength: f64;
  noise: f64;
  stepsPerPush: i32;
  /** The sum of the integers' distances from whole values, before the last push. */
  fractionality: f64;

  static create(whole: Program): Pump {
    const pump = record<Pump>();
    pump.reserve(whole);
    pump.ownCost = vector<f64>(whole.size);
    return pump;
  }

  beginPushing(mostStrength: f64, noise: f64, stepsPerPush: i32): void {
    this.ownCost.copy(this.restriction.part.cost, this.restriction.part.size);
    this.strength = FIRST_STRENGTH;
    this.mostStrength = mostStrength;
    this.noise = noise;
    this.stepsPerPush = stepsPerPush;
    this.push();
  }

  /** Steers the fractionality to `target`. The whole run is to take `runWork`. */
  advancePushing(workLimit: f64, target: f64, runWork: f64): void {
    while (this.totalWork < workLimit) {
      const before = this.work;
      this.anchor();
      for (let k = 0; k < this.stepsPerPush; k++) this.step();
      this.push();
      const share = (this.work - before) / runWork;
      const factor = 1 + lesser(0.5, STRENGTH_RATE * share);
      if (this.fractionality <= target) this.strength /= sqrt(factor);
      else if (this.strength < this.mostStrength) this.strength *= factor;
      // The push grows with the primal weight, so the program's own costs count for less.
      else this.primalWeight *= 1 + FADING_RATE * share;
    }
  }

  private push(): void {
    const part = this.restriction.part;
    const scale = this.strength * this.primalWeight;
    let fractionality: f64 = 0;
    for (let j = 0; j < part.size; j++) {
      if (part.isReal[j] || part.upper[j] - part.lower[j] > WIDE_RANGE) continue;
      const value = this.nextX[j];
      const fraction = value >= part.upper[j] ? 1 : value - floor(value);
      const slope = 1 - 2 * fraction + this.noise * (this.fraction() - 0.5);
      part.cost[j] = this.ownCost[j] + (scale * slope) / this.stepX[j];
      fractionality += lesser(fraction, 1 - fraction);
    }
    this.fractionality = fractionality;
    this.work += <f64>(8 * part.size + 2 * part.rowCount);
  }
}
