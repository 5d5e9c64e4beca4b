import { unitOfTerms } from "../../problem/precision";
import { type Terms, totalMagnitude } from "../../problem/terms";
import { inSlices, type Steps } from "../../support/steps";

/** A cutoff stays this share of the unit above the next lower energy, or more where rounding needs it. */
const UNIT_MARGIN = 1 / 1024;
/** With no unit, a proof holds only up to rounding. That must be this share of the energy, or of the least coefficient. */
const [ENERGY_SHARE, COEFFICIENT_SHARE] = [1e-9, 1e-3];

/** Beside those of long sums, an energy meets no more roundings than these. */
const ROUNDINGS = 64;
/** Quarters of whole numbers sum exactly up to here. */
const EXACT_UP_TO = 2 ** 48;

/** How finely a proof can tell the energies of a QUBO apart. */
export class Resolution {
  /** The most that rounding can move an energy by, in any rewriting of the problem. */
  readonly error: number;
  /** Any two energies differ by a multiple of this. 0 if there is no such number that is larger than rounding. */
  readonly #unit: number;
  readonly #leastCoefficient: number;

  /** `givenError` is the most by which the energies of `terms` differ from the user's own. */
  static *of(terms: Terms, givenError: number): Steps<Resolution> {
    const { size, linear, couplings } = terms;
    const magnitude = totalMagnitude(terms);
    const roundings =
      ROUNDINGS + ((yield* sumsExactly(terms, magnitude)) ? 0 : couplings.pairs + size);
    const error = givenError + roundings * Number.EPSILON * magnitude;
    const { exists, value } = yield* unitOfTerms(terms);
    if (exists && value >= 8 * error) return new Resolution(error, value, value);
    const leastWeight = Math.abs(couplings.scale) * (yield* leastMagnitude(couplings.values));
    return new Resolution(error, 0, Math.min(leastWeight, yield* leastMagnitude(linear)));
  }

  private constructor(error: number, unit: number, leastCoefficient: number) {
    this.error = error;
    this.#unit = unit;
    this.#leastCoefficient = leastCoefficient;
  }

  /** A part whose bound is within this of an energy holds no lower one. With no unit it is negative. */
  get leastGain(): number {
    const unit = this.#unit;
    return unit > 0 ? unit - Math.max(UNIT_MARGIN * unit, 4 * this.error) : -2 * this.error;
  }

  /** What is certain, given a bound as a search worked it out and the best energy. It is `best` only if that is optimal. */
  certain(bound: number, best: number): number {
    const { error } = this;
    const unit = this.#unit;
    if (unit === 0) {
      const isSharp =
        error <=
        Math.max(ENERGY_SHARE * Math.abs(best), COEFFICIENT_SHARE * this.#leastCoefficient);
      return isSharp && bound - error >= best ? best : Math.min(bound, best - error) - error;
    }
    const steps = Math.floor((best - bound + 2 * error) / unit);
    if (steps <= 0) return best;
    return best - steps * unit - (Number.isInteger(unit) && Number.isInteger(best) ? 0 : 2 * error);
  }
}

function* sumsExactly({ offset, linear, couplings }: Terms, magnitude: number): Steps<boolean> {
  const { values, scale } = couplings;
  let areWhole =
    magnitude < EXACT_UP_TO && Number.isInteger(offset) && linear.every(Number.isInteger);
  yield* inSlices(values.length, (from, to) => {
    for (let k = from; areWhole && k < to; k++) areWhole = Number.isInteger(scale * values[k]);
  });
  return areWhole;
}

/** Of those that are not 0. */
function* leastMagnitude(values: ArrayLike<number>): Steps<number> {
  let least = Infinity;
  yield* inSlices(values.length, (from, to) => {
    for (let k = from; k < to; k++) least = Math.min(least, Math.abs(values[k]) || least);
  });
  return least;
}
