import { WIDEST_BOUND } from "../problem/integer-code";
import { DEFAULT_TOLERANCE } from "../problem/precision";
import type { QuboMatrix } from "../problem/qubo-matrix";
import { DOUBLES } from "../support/arithmetic";
import {
  check,
  checkOptions,
  integerRule,
  numberRule,
  POSITIVE,
  type Rule,
  toBits,
} from "../support/checks";
import { badValue, describe } from "../support/errors";
import { LIMITS } from "../support/limits";
import { warningsAbout } from "./checked-qubo";
import { CompiledModel } from "./compiled-model";
import { bodyOf } from "./constraint-body";
import { boundsOf, type ConstraintOptions } from "./constraint-options";
import { ConstraintList, type Qualifiers } from "./constraints";
import type { Definition } from "./definition";
import { atomsOf, type Evaluation, evaluationOf, scoreOf } from "./evaluation";
import { commonOwner, Expression, type Operand, toExpression } from "./expression";
import { linearForm } from "./linear-form";
import { distinct } from "./names";
import type { ModelResult } from "./result";
import { solveModel } from "./solve-model";
import { type ModelSolveOptions, TOLERANCE } from "./solve-options";
import { Choice, type Place, type Value, Variable } from "./variables";

const NAME: Rule = {
  expected: "a string that is not empty",
  accepts: (name: unknown): boolean => typeof name === "string" && name !== "",
};

/** A model as a plain QUBO, for other solvers. */
export interface ModelQubo {
  /** The objective, worsened by the penalties. */
  readonly matrix: QuboMatrix;
  /** Whether to minimise or maximise it. */
  readonly sense: "min" | "max";
  /** A name for each bit. */
  readonly labels: readonly string[];
  /** How many of the bits, the last ones, are slack or stand for products. */
  readonly slackBits: number;
  /** Why the optimum of `matrix` may not be the model's, if rounding has made that unsure. */
  readonly warnings: readonly string[];
  /** What a solution of `matrix` means in the model. */
  decode(bits: ArrayLike<number>): Evaluation;
}

/**
 * A problem in its own terms: named variables, an objective and constraints.
 *
 * @example
 * ```ts
 * const model = new Model();
 * const [tent, stove] = [model.binary("tent"), model.binary("stove")];
 * model.maximize(tent.times(5).plus(stove.times(3)));
 * model.constrain("weight", tent.times(4).plus(stove.times(2)), { atMost: 5 });
 * (await model.solve()).values; // { tent: 1, stove: 0 }
 * ```
 */
export class Model {
  readonly #variables: Map<string, Variable | Choice> = new Map();
  readonly #constraints: ConstraintList = new ConstraintList();
  /** For each atom, whether it is 0 or 1. */
  readonly #isBinary: boolean[] = [];
  readonly #reals: Set<number> = new Set();
  #objective: Expression = toExpression("", 0);
  #mayProve: boolean = true;
  #sense: "min" | "max" = "min";

  /** The variables by name, in the order in which they were added. */
  get variables(): ReadonlyMap<string, Variable | Choice> {
    return this.#variables;
  }

  /** Whether the objective is minimised or maximised. */
  get sense(): "min" | "max" {
    return this.#sense;
  }

  /** Adds a variable that is 0 or 1. */
  binary(name: string): Variable<0 | 1> {
    return this.#add(new Variable<0 | 1>(this.#place(name), "binary", 0, 1));
  }

  /** Adds a variable that is −1 or +1. */
  spin(name: string): Variable<-1 | 1> {
    return this.#add(new Variable<-1 | 1>(this.#place(name), "spin", -1, 1));
  }

  /** Adds an integer from `min` to `max`, both included. Either may be infinite, or 2⁵³ − 1 for that. */
  integer(name: string, min: number, max: number): Variable {
    return this.#addRanged(name, "integer", min, max, integerRule);
  }

  /**
   * Adds a real number from `min` to `max`. Either may be infinite. A constraint with reals holds
   * if it is broken by at most the option `tolerance`, 10⁻⁶ by default, and their rounding.
   */
  real(name: string, min: number, max: number): Variable {
    const variable = this.#addRanged(name, "real", min, max, numberRule);
    this.#reals.add(variable.atom);
    return variable;
  }

  /** Adds a variable that takes exactly one of `options`. */
  oneOf<const Option extends Value>(name: string, options: readonly Option[]): Choice<Option> {
    const place = this.#place(name);
    if (!Array.isArray(options) || options.length === 0) {
      const where = `The list of options of ${describe(name)}`;
      throw badValue("INVALID_INPUT", where, options, "an array that is not empty");
    }
    return this.#add(new Choice<Option>(place, options));
  }

  /** Sets the objective, to be made as small as possible. It replaces any earlier one. */
  minimize(objective: Operand): this {
    this.#objective = this.#own("The objective", objective);
    this.#sense = "min";
    return this;
  }

  /** Sets the objective, to be made as large as possible. It replaces any earlier one. */
  maximize(objective: Operand): this {
    this.minimize(objective);
    this.#sense = "max";
    return this;
  }

  /** Adds a constraint of any degree, under a name that results use when it is broken. */
  constrain(name: string, expression: Operand, options: ConstraintOptions): this {
    checkName("A constraint's name", name, this.#constraints);
    // A model may have a million constraints, so no message is made before it is needed.
    const where = (): string => `The constraint ${describe(name)}`;
    const own = this.#own(expression instanceof Expression ? "" : where(), expression);
    const { form, written, places, hasReals } = bodyOf(where, own, this.#reals);
    const { low, high } = boundsOf(where, options);
    const { penalty, when, weight } = options;
    const isPlain = when === undefined && weight === undefined;
    this.#constraints.add({
      name,
      form,
      written,
      places,
      hasReals,
      qualifiers: isPlain ? undefined : { weight, when: this.#conditionOf(where(), when) },
      low,
      high,
      penalty,
    });
    return this;
  }

  /** Adds the constraint that at most one of `variables` is not 0: a special ordered set of type 1. */
  sos1(name: string, variables: Iterable<Variable>): this {
    checkName("A constraint's name", name, this.#constraints);
    const where = `The variables of ${describe(name)}`;
    if (typeof variables?.[Symbol.iterator] !== "function")
      throw badValue("INVALID_INPUT", where, variables, "an array or an iterable");
    const atoms = Array.from(variables, (variable, k) => {
      const { atom, kind } = this.#own(`${where}: item ${k}`, variable) as Variable;
      if (atom !== undefined && kind !== "spin") return atom;
      throw badValue(
        "INVALID_INPUT",
        `${where}: item ${k}`,
        variable,
        "a binary, integer or real variable",
      );
    });
    const indices = [...new Set(atoms)];
    const form = { constant: 0, indices, weights: indices.map(() => 1) };
    this.#constraints.add({
      name,
      form,
      qualifiers: { isSos: true },
      low: -Infinity,
      high: 1,
      places: 0,
      hasReals: false,
    });
    return this;
  }

  /**
   * Looks for the best feasible solution. If it finds none, it gives the one that breaks the
   * constraints least, with `feasible` false. An error that ends a started run carries the best
   * result so far as `best`.
   */
  solve(options: ModelSolveOptions = {}): Promise<ModelResult> {
    return solveModel(this, options);
  }

  /** The objective and the broken constraints at the given value of every variable. */
  evaluate(
    values: Readonly<Record<string, Value>>,
    options: { tolerance?: number } = {},
  ): Evaluation {
    checkOptions("options", options, { tolerance: TOLERANCE });
    const definition = this.#definitionWith(options.tolerance);
    return evaluationOf(definition, scoreOf(definition, atomsOf(definition, "values", values)));
  }

  /**
   * The model as one QUBO. Constraints with no `penalty` of their own get the one given here or,
   * by default, one so large that every optimum of the QUBO is an optimum of a feasible model.
   * Where rounding makes that unsure, `warnings` says so.
   * It needs both bounds of every variable, and for reals the `step` between their values.
   */
  toQubo(options: { penalty?: number; step?: number; tolerance?: number } = {}): ModelQubo {
    checkOptions("options", options, { penalty: POSITIVE, step: POSITIVE, tolerance: TOLERANCE });
    const definition = this.#definitionWith(options.tolerance);
    const compiled = new CompiledModel(definition, options);
    const { labels, size, variableBits } = compiled;
    const matrix = compiled.matrix();
    return {
      matrix,
      warnings: warningsAbout(compiled, matrix),
      sense: definition.sense,
      labels: distinct(labels),
      slackBits: size - variableBits,
      decode: (bits) =>
        evaluationOf(definition, scoreOf(definition, compiled.atomsOf(toBits("bits", bits, size)))),
    };
  }

  /** @internal */
  get definition(): Definition {
    return this.#definitionWith(DEFAULT_TOLERANCE);
  }

  /** @internal For a reader that doubts a file's numbers. */
  withoutProofs(): this {
    this.#mayProve = false;
    return this;
  }

  #definitionWith(tolerance: number = DEFAULT_TOLERANCE): Definition {
    return {
      variables: [...this.#variables.values()],
      atomCount: this.#isBinary.length,
      reals: this.#reals,
      objective: this.#objective.node,
      objectiveTerms: this.#objective.termCount,
      sense: this.#sense,
      constraints: this.#constraints.snapshot(),
      tolerance,
      mayProve: this.#mayProve,
    };
  }

  #place(name: string): Place {
    checkName("A variable's name", name, this.#variables);
    return { name, atom: this.#isBinary.length, owner: this };
  }

  #add<Added extends Variable | Choice>(variable: Added): Added {
    const count = this.#isBinary.length + (variable.kind === "oneOf" ? variable.options.length : 1);
    if (count > LIMITS.variables) {
      const where = "The number of variables and options";
      throw badValue("LIMIT_EXCEEDED", where, count, `at most ${LIMITS.variables}`);
    }
    const isBinary =
      variable.kind === "oneOf" ||
      (variable.kind !== "real" && variable.min >= 0 && variable.max <= 1);
    while (this.#isBinary.length < count) this.#isBinary.push(isBinary);
    this.#variables.set(variable.name, variable);
    return variable;
  }

  #addRanged(
    name: string,
    kind: "integer" | "real",
    least: number,
    most: number,
    ruleFor: (least: number, most: number) => Rule,
  ): Variable {
    const place = this.#place(name);
    // Programs write such numbers where they mean that there is no bound.
    const min = typeof least === "number" && least <= Number.MIN_SAFE_INTEGER ? -Infinity : least;
    const max = typeof most === "number" && most >= Number.MAX_SAFE_INTEGER ? Infinity : most;
    if (min !== -Infinity)
      check(`The least value of ${describe(name)}`, min, ruleFor(-WIDEST_BOUND, WIDEST_BOUND));
    if (max !== Infinity)
      check(
        `The greatest value of ${describe(name)}`,
        max,
        ruleFor(Math.max(min, -WIDEST_BOUND), WIDEST_BOUND),
      );
    return this.#add(new Variable(place, kind, min, max));
  }

  #conditionOf(where: string, when: Expression | undefined): Qualifiers["when"] {
    if (when === undefined) return undefined;
    const isExpression = typeof when === "object" && when?.degree === 1;
    const { constant, indices, weights } = linearForm(
      isExpression ? this.#own(where, when).node : 0,
      DOUBLES,
    );
    const isLiteral =
      indices.length === 1 && weights[0] === 1 - 2 * constant && Math.abs(weights[0]) === 1;
    if (isLiteral && this.#isBinary[indices[0]])
      return { atom: indices[0], value: constant ? 0 : 1 };
    const expected = "a binary variable, choice.is(option), or not(…) of either";
    throw badValue("INVALID_OPTION", `${where}: options.when`, when, expected);
  }

  #own(where: string, operand: Operand): Expression {
    const expression = toExpression(where, operand);
    commonOwner(this, expression.owner);
    return expression;
  }
}

function checkName(where: string, name: string, taken: { has(name: string): boolean }): void {
  check(where, name, NAME);
  if (taken.has(name)) throw badValue("INVALID_INPUT", where, name, "a new one");
}
