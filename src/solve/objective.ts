import { hammingDistance, spinsOf } from "../problem/bits";
import { IsingModel } from "../problem/ising-model";
import { QuboMatrix } from "../problem/qubo-matrix";
import {
  evaluate,
  flipGain,
  negated,
  spinsToBitTerms,
  type Terms,
  totalMagnitude,
} from "../problem/terms";
import { isArrayLike } from "../support/checks";
import { badValue } from "../support/errors";

/** Anything that {@link solveQubo} takes: a matrix, an Ising model, or n rows of n numbers. */
export type Problem = QuboMatrix | IsingModel | ArrayLike<ArrayLike<number>>;

/** The user's problem, seen as a QUBO to minimise. A cost is an energy, negated when maximising. */
export class Objective {
  readonly isIsing: boolean;
  /** What the search works on. */
  readonly terms: Terms;
  /** The user's own coefficients: of spins, if the problem is an Ising model. */
  readonly given: Terms;
  readonly #sign: number;
  /** Whether every sum of coefficients is exact, so that a cost can be had from the last one. */
  readonly #isWhole: boolean;
  #last: { bits: Uint8Array; cost: number } | undefined;

  constructor(problem: Problem, sense: "min" | "max") {
    this.isIsing = IsingModel.is(problem);
    this.given = modelOf(problem).terms;
    this.#sign = sense === "max" ? -1 : 1;
    const qubo = this.isIsing ? spinsToBitTerms(this.given) : this.given;
    this.terms = sense === "max" ? negated(qubo) : qubo;
    this.#isWhole = qubo.couplings.kind === "dense" && isWhole(this.given);
  }

  /** Turns a cost into an energy, and back. */
  signed(value: number): number {
    return this.#sign * value + 0;
  }

  /** From the user's own coefficients, and equal to what the model's `energy` gives. */
  costOf(bits: Uint8Array): number {
    const last = this.#last;
    if (last && hammingDistance(last.bits, bits) < bits.length / 8) {
      for (let i = 0; i < bits.length; i++) {
        if (last.bits[i] === bits[i]) continue;
        last.cost += flipGain(this.terms, last.bits, i);
        last.bits[i] ^= 1;
      }
      return last.cost;
    }
    const cost = this.signed(evaluate(this.given, this.isIsing ? spinsOf(bits) : bits));
    if (this.#isWhole) this.#last = { bits: bits.slice(), cost };
    return cost;
  }
}

function modelOf(problem: Problem): QuboMatrix | IsingModel {
  if (QuboMatrix.is(problem) || IsingModel.is(problem)) return problem;
  if (isArrayLike(problem)) return QuboMatrix.fromDense(problem);
  throw badValue(
    "INVALID_INPUT",
    "The problem",
    problem,
    "a QuboMatrix, an IsingModel or an array of rows",
  );
}

function isWhole(terms: Terms): boolean {
  const { offset, linear, couplings } = terms;
  return (
    !(couplings.values instanceof Float64Array) &&
    [offset, couplings.scale].every(Number.isInteger) &&
    linear.every(Number.isInteger) &&
    totalMagnitude(terms) < 2 ** 48
  );
}
