import { QuboError } from "../support/errors";
import { LIMITS } from "../support/limits";
import { complete, type Steps } from "../support/steps";
import { type Couplings, forEachNeighbour } from "./couplings";
import { PairList } from "./pair-list";
import { PairTriangle } from "./pair-triangle";
import type { Terms } from "./terms";

/** From 1 coupled pair in 16, a vector pass over a whole row beats visiting its entries. */
const DENSE_FROM = 1 / 16;
const ALWAYS_DENSE_UP_TO = 32;

/** Sums terms given in any order, in memory that follows the result. Trusts its caller. */
export class TermsBuilder {
  readonly size: number;
  offset: number = 0;
  readonly linear: Float64Array;
  #pairs: PairList | PairTriangle;
  /** The length at which a list takes more room than a triangle would. */
  readonly #longestList: number;

  constructor(size: number) {
    this.size = size;
    this.linear = new Float64Array(size);
    this.#pairs = size <= ALWAYS_DENSE_UP_TO ? new PairTriangle(size) : new PairList(size);
    this.#longestList = Math.min((size * size) / 16, LIMITS.sparseEntries);
  }

  addLinear(i: number, weight: number): void {
    this.linear[i] += weight;
  }

  /** Adds `weight·vᵢ·vⱼ`, or `weight·vᵢ` when i = j. */
  add(i: number, j: number, weight: number): void {
    if (weight === 0) return;
    if (i === j) {
      this.linear[i] += weight;
      return;
    }
    const pairs = this.#pairs;
    if (i < j) pairs.add(i, j, weight);
    else pairs.add(j, i, weight);
    if (pairs instanceof PairList && pairs.length > this.#longestList) this.#switchStore();
  }

  /** Adds those of a problem that has no more variables. */
  addTerms({ size, offset, linear, couplings }: Terms): void {
    this.offset += offset;
    for (let i = 0; i < size; i++) {
      this.addLinear(i, linear[i]);
      forEachNeighbour(couplings, i, (j, weight) => {
        if (i < j) this.add(i, j, weight);
      });
    }
  }

  build(): Terms {
    return complete(this.buildInSlices());
  }

  *buildInSlices(): Steps<Terms> {
    const { size, offset, linear } = this;
    return { size, offset, linear, couplings: yield* this.#buildCouplings() };
  }

  *#buildCouplings(): Steps<Couplings> {
    const { size } = this;
    const pairs =
      this.#pairs instanceof PairList ? yield* this.#pairs.countPairs() : this.#pairs.countPairs();
    const dense = size <= ALWAYS_DENSE_UP_TO || pairs >= (DENSE_FROM * size * (size - 1)) / 2;
    if (dense !== this.#pairs instanceof PairTriangle) this.#switchStore();
    return this.#pairs instanceof PairList
      ? yield* this.#pairs.toCouplings(pairs)
      : this.#pairs.toCouplings(pairs);
  }

  #switchStore(): void {
    const { size } = this;
    const old = this.#pairs;
    if (old instanceof PairList && size > LIMITS.denseVariables) {
      throw new QuboError(
        "LIMIT_EXCEEDED",
        `The problem has ${size} variables and ${old.length} or more off-diagonal entries; ` +
          `expected at most ${LIMITS.denseVariables} variables in a problem so dense.`,
      );
    }
    const store = old instanceof PairList ? new PairTriangle(size) : new PairList(size);
    old.forEachPair((low, high, weight) => store.add(low, high, weight));
    this.#pairs = store;
  }
}
