import { hammingDistance, spinsOf } from "../problem/bits";
import { fingerprintOf } from "../problem/fingerprint";
import { IsingModel } from "../problem/ising-model";
import { type Labels, valuesByLabel } from "../problem/labels";
import { QuboMatrix } from "../problem/qubo-matrix";
import {
  evaluate,
  flipGain,
  negated,
  spinsToBitTermsInSlices,
  type Terms,
  totalMagnitude,
} from "../problem/terms";
import { termwiseBound } from "../problem/termwise-bound";
import type { Rank } from "../search/candidate";
import { descend } from "../search/descent";
import { isArrayLike, toBits } from "../support/checks";
import { badValue } from "../support/errors";
import { complete, type Steps } from "../support/steps";
import type { IsingSolution, Solution } from "./result";
import type { Objective } from "./run/objective";

/** These take some tens of milliseconds. */
const GREEDY_SLICES = 80;

/** Anything that {@link solveQubo} takes: a matrix, an Ising model, or n rows of n numbers. */
export type Problem = QuboMatrix | IsingModel | ArrayLike<ArrayLike<number>>;

/** A matrix or an Ising model, seen as a QUBO to minimise. */
export class MatrixObjective implements Objective<Uint8Array> {
  readonly size: number;
  readonly isIsing: boolean;
  readonly labels: Labels | undefined;
  /** Works out `terms`. Whatever of it has not been run when they are asked for is run then. */
  readonly conversion: Steps<void> = this.#convert();
  /** The user's own coefficients: of spins, if the problem is an Ising model. */
  readonly given: Terms;
  readonly #sign: number;
  /** Whether every sum of coefficients is exact, so that a cost can be had from the last one. */
  readonly #isWhole: boolean;
  #terms: Terms | undefined;
  #last: { bits: Uint8Array; cost: number } | undefined;

  constructor(problem: Problem, sense: "min" | "max") {
    this.isIsing = IsingModel.is(problem);
    const model = modelOf(problem);
    this.given = model.terms;
    this.labels = model.labels;
    this.#sign = sense === "max" ? -1 : 1;
    this.size = this.given.size;
    this.#isWhole = this.given.couplings.kind === "dense" && isWhole(this.given);
  }

  /** What the search works on. */
  get terms(): Terms {
    complete(this.conversion);
    return this.#terms as Terms;
  }

  signed(value: number): number {
    return this.#sign * value + 0;
  }

  /** A bound on the cost that is known at once. */
  termwiseBound(): number {
    const bound = termwiseBound(this.given, this.isIsing ? "spins" : "bits", this.#sign);
    return isWhole(this.given) ? Math.ceil(bound) : bound;
  }

  /** A solution as a result gives it. It holds `solution` itself. */
  resultFor(solution: Uint8Array, cost: number): Solution | IsingSolution {
    const { isIsing, labels } = this;
    const spins = isIsing ? spinsOf(solution) : undefined;
    return {
      solution,
      ...(spins && { spins }),
      energy: this.signed(cost),
      ...(labels && { values: valuesByLabel(labels, spins ?? solution) }),
    };
  }

  normalised(bits: Uint8Array): Uint8Array {
    return bits.slice();
  }

  toBits(bits: Uint8Array): Uint8Array {
    return bits;
  }

  fromBits(bits: Uint8Array): Uint8Array {
    return toBits("options.resume.solutions[0]", bits, this.size, "INVALID_CHECKPOINT");
  }

  assess(bits: Uint8Array): Rank {
    return { energy: this.#costOf(bits) };
  }

  /** The time is up, so of a huge problem only a part is settled greedily. */
  defaultSolution(): Uint8Array {
    const solution = new Uint8Array(this.size);
    const steps = descend(this.terms, solution);
    for (let slice = 0; slice < GREEDY_SLICES && !steps.next(false).done; slice++);
    return solution;
  }

  *identify(): Steps<string> {
    return `${this.isIsing ? "ising" : "qubo"}-${this.size}-${yield* fingerprintOf(this.given)}`;
  }

  *#convert(): Steps<void> {
    const qubo = this.isIsing ? yield* spinsToBitTermsInSlices(this.given) : this.given;
    this.#terms = this.#sign < 0 ? negated(qubo) : qubo;
  }

  /** Equal to what the model's `energy` gives. */
  #costOf(bits: Uint8Array): number {
    const last = this.#last;
    if (last && hammingDistance(last.bits, bits) < bits.length / 8) {
      const { terms } = this;
      for (let i = 0; i < bits.length; i++) {
        if (last.bits[i] === bits[i]) continue;
        last.cost += flipGain(terms, last.bits, i);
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
