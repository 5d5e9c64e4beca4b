import {
  CHECKED_APART,
  check,
  checkOptions,
  checkSize,
  FINITE,
  toSpins,
  toVariables,
} from "../support/checks";
import { pairsAbove } from "./couplings";
import { addEntries, checkEnergyRange, type Entry, lengthOf } from "./entries";
import { QuboMatrix } from "./qubo-matrix";
import { clampOthers } from "./sub-problem";
import { evaluate, spinsToBitTerms, type Terms } from "./terms";
import { TermsBuilder } from "./terms-builder";

const BRAND: unique symbol = Symbol.for("icd2s.IsingModel");

/** The coefficients of an {@link IsingModel}. */
export interface IsingCoefficients {
  /** The field on each spin. Its length is the number of spins. */
  h: ArrayLike<number>;
  /** `[i, j, J]` with i ≠ j. (i, j), (j, i) and repeated entries add. Default none. */
  couplings?: Iterable<Entry>;
  /** A constant added to every energy. Default 0. */
  offset?: number;
}

/**
 * An immutable Ising problem, with energy `offset + Σ hᵢ·sᵢ + Σ_{i<j} Jᵢⱼ·sᵢ·sⱼ` for s in
 * {−1, +1}. Lower is better, as in dimod.
 *
 * @example
 * ```ts
 * IsingModel.from({ h: [1, -2], couplings: [[0, 1, 3]], offset: 10 }).energy([-1, 1]); // 4
 * ```
 */
export class IsingModel {
  /** The number of spins. */
  readonly size: number;
  /** The field on each spin. It is a copy: writing to it does not change the model. */
  readonly h: Float64Array;
  /** The constant in every energy. */
  readonly offset: number;
  /** @internal */
  readonly terms: Terms;

  private constructor(terms: Terms) {
    checkEnergyRange(terms);
    this.size = terms.size;
    this.h = terms.linear.slice();
    this.offset = terms.offset;
    this.terms = terms;
    Object.defineProperty(this, BRAND, { value: true });
  }

  /** Builds a model from its fields, couplings and offset. */
  static from(coefficients: IsingCoefficients): IsingModel {
    checkOptions("coefficients", coefficients, {
      h: CHECKED_APART,
      couplings: CHECKED_APART,
      offset: FINITE,
    });
    const { h, couplings = [], offset = 0 } = coefficients;
    const size = lengthOf("h", h, "an array with one field for each spin");
    checkSize("h.length", size);
    const builder = new TermsBuilder(size);
    builder.offset = offset;
    for (let i = 0; i < size; i++) {
      if (!Number.isFinite(h[i])) check(`h[${i}]`, h[i], FINITE);
      builder.add(i, i, h[i]);
    }
    addEntries(builder, "couplings", couplings, "refused");
    return new IsingModel(builder.build());
  }

  /** @internal */
  static fromTerms(terms: Terms): IsingModel {
    return new IsingModel(terms);
  }

  /**
   * Unlike `instanceof`, also knows the other build's models.
   * @internal
   */
  static is(value: unknown): value is IsingModel {
    return typeof value === "object" && value !== null && BRAND in value;
  }

  /** The non-zero couplings `[i, j, J]` with i < j, row by row. */
  *couplings(): IterableIterator<[number, number, number]> {
    for (let i = 0; i < this.size; i++) yield* pairsAbove(this.terms.couplings, i);
  }

  /** The energy of a vector of −1s and +1s, offset included. */
  energy(spins: ArrayLike<number>): number {
    return evaluate(this.terms, toSpins("spins", spins, this.size));
  }

  /** The QUBO with the same energies, for x = (s + 1) / 2. */
  toQubo(): QuboMatrix {
    return QuboMatrix.fromTerms(spinsToBitTerms(this.terms));
  }

  /** As {@link QuboMatrix.subProblem}, with the other spins clamped to their value in `spins`. */
  subProblem(variables: ArrayLike<number>, spins: ArrayLike<number>): IsingModel {
    const free = toVariables("variables", variables, this.size);
    return new IsingModel(clampOthers(this.terms, free, toSpins("spins", spins, this.size)));
  }
}
