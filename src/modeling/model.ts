import { WIDEST_BOUND } from "../problem/integer-code";
import type { QuboMatrix } from "../problem/qubo-matrix";
import {
  areOptions,
  check,
  checkOptions,
  FINITE,
  integerRule,
  POSITIVE,
  type Rule,
  toBits,
} from "../support/checks";
import { badValue, describe, QuboError } from "../support/errors";
import { LIMITS } from "../support/limits";
import { CompiledModel } from "./compiled-model";
import { ConstraintList } from "./constraints";
import type { Definition } from "./definition";
import { atomsOf, type Evaluation, evaluationOf, scoreOf } from "./evaluation";
import { commonOwner, Expression, type Operand, toExpression } from "./expression";
import { linearForm } from "./linear-form";
import { distinct } from "./names";
import { magnitudeOf, type Node } from "./nodes";
import type { ModelResult } from "./result";
import { solveModel } from "./solve-model";
import type { ModelSolveOptions } from "./solve-options";
import { Choice, type Place, type Value, Variable } from "./variables";

const NAME: Rule = {
  expected: "a string that is not empty",
  accepts: (name: unknown): boolean => typeof name === "string" && name !== "",
};

const CONSTRAINT_RULES: Record<keyof ConstraintOptions, Rule> = {
  equals: FINITE,
  atLeast: FINITE,
  atMost: FINITE,
  penalty: POSITIVE,
};

/** What a constraint demands: `equals`, or one or both of `atLeast` and `atMost`. */
export interface ConstraintOptions {
  /** The one value that the expression may have. */
  equals?: number;
  /** Its least value. */
  atLeast?: number;
  /** Its greatest value. */
  atMost?: number;
  /** What the smallest violation costs, in the objective's units. Default: chosen and adjusted. */
  penalty?: number;
}

/** A model as a plain QUBO, for other solvers. */
export interface ModelQubo {
  /** The objective, worsened by the penalties. */
  readonly matrix: QuboMatrix;
  /** Whether to minimise or maximise it. */
  readonly sense: "min" | "max";
  /** A name for each bit. */
  readonly labels: readonly string[];
  /** How many of the bits, the last ones, are slack. */
  readonly slackBits: number;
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
  #atomCount: number = 0;
  #objective: Node = 0;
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

  /** Adds an integer from `min` to `max`, both included. Either may be infinite. */
  integer(name: string, min: number, max: number): Variable {
    const place = this.#place(name);
    if (min !== -Infinity)
      check(`The least value of ${describe(name)}`, min, integerRule(-WIDEST_BOUND, WIDEST_BOUND));
    if (max !== Infinity)
      check(
        `The greatest value of ${describe(name)}`,
        max,
        integerRule(Math.max(min, -WIDEST_BOUND), WIDEST_BOUND),
      );
    return this.#add(new Variable(place, "integer", min, max));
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
    this.#objective = this.#own("The objective", objective).node;
    this.#sense = "min";
    return this;
  }

  /** Sets the objective, to be made as large as possible. It replaces any earlier one. */
  maximize(objective: Operand): this {
    this.minimize(objective);
    this.#sense = "max";
    return this;
  }

  /** Adds a linear or quadratic constraint, under a name that results use when it is broken. */
  constrain(name: string, expression: Operand, options: ConstraintOptions): this {
    checkName("A constraint's name", name, this.#constraints);
    // A model may have a million constraints, so no message is made before it is needed.
    const where = (): string => `The constraint ${describe(name)}`;
    const { node, degree } = this.#own(expression instanceof Expression ? "" : where(), expression);
    const form = linearForm(degree > 1 ? 0 : node);
    const magnitude =
      degree > 1
        ? magnitudeOf(node)
        : form.weights.reduce((sum, weight) => sum + Math.abs(weight), form.constant);
    if (!Number.isFinite(magnitude))
      check(`${where()}: the sum of its coefficients`, magnitude, FINITE);
    const { low, high } = boundsOf(where, options);
    this.#constraints.add({
      name,
      form,
      quadratic: degree > 1 ? node : undefined,
      low,
      high,
      penalty: options.penalty,
    });
    return this;
  }

  /**
   * Looks for the best feasible solution. If it finds none, it gives the one that breaks the
   * constraints least, with `feasible` false. An error that ends a started run carries the best
   * result so far as `best`.
   */
  solve(options: ModelSolveOptions = {}): Promise<ModelResult> {
    return solveModel(this.definition, options);
  }

  /** The objective and the broken constraints at the given value of every variable. */
  evaluate(values: Readonly<Record<string, Value>>): Evaluation {
    const { definition } = this;
    return evaluationOf(definition, scoreOf(definition, atomsOf(definition, "values", values)));
  }

  /**
   * The model as one QUBO. Constraints with no `penalty` of their own get the one given here or,
   * by default, one so large that every optimum of the QUBO is an optimum of a feasible model.
   * It needs linear constraints, and both bounds of every integer.
   */
  toQubo(options: { penalty?: number } = {}): ModelQubo {
    checkOptions("options", options, { penalty: POSITIVE });
    const { definition } = this;
    const compiled = new CompiledModel(definition, options.penalty);
    const { labels, size, objective } = compiled;
    return {
      matrix: compiled.matrix(),
      sense: definition.sense,
      labels: distinct(labels),
      slackBits: size - objective.size,
      decode: (bits) =>
        evaluationOf(definition, scoreOf(definition, compiled.atomsOf(toBits("bits", bits, size)))),
    };
  }

  /** @internal */
  get definition(): Definition {
    return {
      variables: [...this.#variables.values()],
      atomCount: this.#atomCount,
      objective: this.#objective,
      sense: this.#sense,
      constraints: this.#constraints.snapshot(),
    };
  }

  #place(name: string): Place {
    checkName("A variable's name", name, this.#variables);
    return { name, atom: this.#atomCount, owner: this };
  }

  #add<Added extends Variable | Choice>(variable: Added): Added {
    const count = this.#atomCount + (variable.kind === "oneOf" ? variable.options.length : 1);
    if (count > LIMITS.variables) {
      const where = "The number of variables and options";
      throw badValue("LIMIT_EXCEEDED", where, count, `at most ${LIMITS.variables}`);
    }
    this.#atomCount = count;
    this.#variables.set(variable.name, variable);
    return variable;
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

function boundsOf(where: () => string, options: ConstraintOptions): { low: number; high: number } {
  if (!areOptions(options, CONSTRAINT_RULES))
    checkOptions(`${where()}: options`, options, CONSTRAINT_RULES);
  const { equals, atLeast, atMost } = options;
  if ((equals === undefined) === (atLeast === undefined && atMost === undefined)) {
    throw new QuboError(
      "INVALID_OPTION",
      `${where()} has ${equals === undefined ? "no bound" : "both kinds of bound"}; ` +
        "expected either equals, or one or both of atLeast and atMost.",
    );
  }
  const low = equals ?? atLeast ?? -Infinity;
  const high = equals ?? atMost ?? Infinity;
  if (low <= high) return { low, high };
  throw badValue("INVALID_OPTION", `${where()}: options.atMost`, high, `at least ${low}`);
}
