import { checkEnergyRange } from "../problem/entries";
import type { Program } from "../problem/program";
import { EXACT_BELOW } from "../problem/sparse-rows";
import { TermsBuilder } from "../problem/terms-builder";
import type { CostRounding } from "../search/continuous/minorants";
import type { Fidelity } from "../solve/program/origin";
import type { Decimals } from "../support/arithmetic";
import { ROUNDED_SHARE } from "../support/exact-number";
import type { Steps } from "../support/steps";
import { addConstant, addForm, FormBuilder, type TermSink } from "./linear-form";
import type { ProgramBuilder } from "./program-builder";

type Costs = Pick<Program, "objective" | "squares">;

/** Gathers a program's objective, and keeps count of what rounding may have done to it. */
export class ObjectiveBuilder implements TermSink {
  readonly arithmetic: Decimals;
  readonly #program: ProgramBuilder;
  readonly #terms: TermsBuilder;
  readonly #squares: Float64Array;
  /** How far each variable is from 0, at most. */
  readonly #reach: Float64Array;
  #offset: number = 0;
  /** The most that the terms can add up to, before any are merged. */
  #magnitude: number = 0;
  /** The same for the constants alone, and by each variable's magnitude and its square. */
  #offsetMagnitude: number = 0;
  readonly #linearMagnitudes: Float64Array;
  readonly #squareMagnitudes: Float64Array;
  #pairMagnitude: number = 0;
  #arePairsWhole: boolean = true;

  /** A variable with no bound is taken to reach `limit`. */
  constructor(program: ProgramBuilder, size: number, limit: number) {
    this.arithmetic = program.costDecimals;
    this.#program = program;
    this.#terms = new TermsBuilder(size);
    this.#squares = new Float64Array(size);
    this.#reach = new Float64Array(size);
    this.#linearMagnitudes = new Float64Array(size);
    this.#squareMagnitudes = new Float64Array(size);
    for (let j = 0; j < size; j++) {
      const [least, most] = program.rangeOf(j);
      this.#reach[j] = most - least < Infinity ? Math.max(-least, most) : limit;
    }
  }

  get offset(): number {
    return this.#offset;
  }

  set offset(offset: number) {
    this.#magnitude += Math.abs(offset - this.#offset);
    this.#offsetMagnitude += Math.abs(offset - this.#offset);
    this.#offset = offset;
  }

  addLinear(i: number, weight: number): void {
    const { linear } = this.#terms;
    linear[i] = this.arithmetic.plus(linear[i], weight);
    this.#magnitude += Math.abs(weight) * this.#reach[i];
    this.#linearMagnitudes[i] += Math.abs(weight);
  }

  add(i: number, j: number, weight: number): void {
    if (i === j && this.#program.isBinary(i)) {
      this.addLinear(i, weight);
      return;
    }
    if (i === j) this.#squares[i] = this.arithmetic.plus(this.#squares[i], weight);
    else {
      this.#terms.add(i, j, weight);
      this.#arePairsWhole &&= Number.isInteger(weight);
      this.#pairMagnitude += Math.abs(weight);
    }
    this.#magnitude += Math.abs(weight) * this.#reach[i] * this.#reach[j];
    // |xy| is at most the mean of the two squares.
    this.#squareMagnitudes[i] += Math.abs(weight) / 2;
    this.#squareMagnitudes[j] += Math.abs(weight) / 2;
  }

  /** The most by which merging the terms has changed a cost. Pairs are merged in plain doubles. */
  get error(): number {
    const arePairsExact = this.#arePairsWhole && this.#pairMagnitude < EXACT_BELOW;
    return this.arithmetic.isExact && arePairsExact ? 0 : ROUNDED_SHARE * this.#magnitude;
  }

  /** `error` for any point, however far out. */
  get rounding(): CostRounding[] {
    if (this.error === 0) return [];
    const [linear, squares] = [this.#linearMagnitudes, this.#squareMagnitudes];
    return [{ share: ROUNDED_SHARE, constant: this.#offsetMagnitude, linear, squares }];
  }

  *build(): Steps<Costs> {
    const squares = this.#squares;
    this.#terms.offset += this.#offset;
    const objective = yield* this.#terms.buildInSlices();
    checkEnergyRange({
      ...objective,
      linear: objective.linear.map((cost, j) => Math.abs(cost) + Math.abs(squares[j])),
    });
    return { objective, squares };
  }

  /** Adds the program's other costs. Their terms above degree two make up one computed variable. */
  *buildWithOtherCosts(limit: number): Steps<Costs & Pick<Fidelity, "costError" | "costRounding">> {
    const program = this.#program;
    const { constant, indices, weights } = program.costs.build();
    addConstant(this, constant);
    const quadratic = yield* this.build();
    if (indices.length === 0 && program.size === this.#squares.length)
      return { ...quadratic, costError: this.error, costRounding: this.rounding };
    const factors = indices.map((index) => program.products.factorsOf(index));
    const higher = new FormBuilder(this.arithmetic);
    for (const [k, index] of indices.entries())
      if (factors[k].length > 2) higher.addLinear(index, weights[k]);
    const rest = higher.build();
    const sum = rest.indices.length > 0 ? program.define(rest, this.arithmetic) : rest;
    const all = new ObjectiveBuilder(program, program.size, limit);
    all.#terms.addTerms(quadratic.objective);
    all.#squares.set(quadratic.squares);
    addForm(all, sum, 1);
    factors.forEach(([i, j, third], k) => {
      if (j === undefined) all.addLinear(i, weights[k]);
      else if (third === undefined) all.add(i, j, weights[k]);
    });
    return {
      ...(yield* all.build()),
      costError: this.error + all.error,
      costRounding: [...this.rounding, ...all.rounding],
    };
  }
}
