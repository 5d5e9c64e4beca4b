import { badValue, describe, QuboError } from "../support/errors";
import type { Constraint, Definition } from "./definition";
import { formValue } from "./linear-form";
import { valueAt } from "./nodes";
import { type Choice, domainOf, type Value, type Variable } from "./variables";

/** Lets 0.1 + 0.2 ≤ 0.3 hold. It is relative to the terms' magnitudes. */
export const ROUNDING_TOLERANCE = 1e-12;

/** A broken constraint. */
export interface Violation {
  /** The constraint's name. */
  readonly name: string;
  /** How far its expression is from the nearest allowed value. Always positive. */
  readonly amount: number;
}

/** A value for every variable of a model, and what the model makes of them. */
export interface Evaluation {
  /** Each variable's value, by name. */
  readonly values: Readonly<Record<string, Value>>;
  /** The objective, without penalties. */
  readonly objective: number;
  /** Whether every constraint holds. */
  readonly feasible: boolean;
  /** The constraints that do not hold, in the model's order. */
  readonly violations: readonly Violation[];
  /** A variable's value, with its type. */
  get<Values extends number>(variable: Variable<Values>): Values;
  /** The option that a choice took, with its type. */
  get<Option extends Value>(choice: Choice<Option>): Option;
}

/** The part of an evaluation that is needed to rank it. */
export interface Score extends Pick<Evaluation, "objective" | "feasible" | "violations"> {
  readonly atoms: Float64Array;
}

export function scoreOf({ objective, constraints }: Definition, atoms: Float64Array): Score {
  const violations: Violation[] = [];
  for (const constraint of constraints) {
    const amount = shortfall(constraint, atoms);
    if (amount > 0) violations.push({ name: constraint.name, amount });
  }
  const feasible = violations.length === 0;
  return { atoms, objective: valueAt(objective, atoms), feasible, violations };
}

function shortfall({ form, low, high }: Constraint, atoms: Float64Array): number {
  const value = formValue(form, atoms);
  const amount = Math.max(low - value, value - high);
  if (amount <= 0) return 0;
  // Only fractions can have been rounded, so only they earn any tolerance.
  const fractions = [form.constant, ...form.weights.map((w, k) => w * atoms[form.indices[k]])]
    .filter((term, k) => !Number.isInteger(k === 0 ? term : form.weights[k - 1]))
    .reduce((total, term) => total + Math.abs(term), 0);
  const bound = value < low ? low : high;
  const scale = fractions + (Number.isInteger(bound) ? 0 : Math.abs(bound));
  return amount > ROUNDING_TOLERANCE * scale ? amount : 0;
}

export function evaluationOf({ variables }: Definition, score: Score): Evaluation {
  const { atoms, objective, feasible, violations } = score;
  const valueFor = (variable: Variable | Choice): Value =>
    variable.kind === "oneOf"
      ? variable.options[atoms.indexOf(1, variable.atom) - variable.atom]
      : atoms[variable.atom];
  const values = Object.fromEntries(
    variables.map((variable) => [variable.name, valueFor(variable)]),
  );
  const get = (variable: Variable | Choice): Value => {
    const isKnown = variable?.owner === variables[0]?.owner && variable?.atom < atoms.length;
    if (isKnown) return values[variable.name];
    throw badValue("INVALID_INPUT", "The argument of get", variable, "a variable of this model");
  };
  return { values, objective, feasible, violations, get: get as Evaluation["get"] };
}

/** Checks a user's values, and gives the atoms that they fix. */
export function atomsOf(
  { variables, atomCount }: Definition,
  where: string,
  values: Readonly<Record<string, Value>>,
): Float64Array {
  if (typeof values !== "object" || values === null || Array.isArray(values)) {
    throw badValue("INVALID_INPUT", where, values, "an object with a value for each variable");
  }
  const unused = new Set(Object.keys(values));
  const atoms = new Float64Array(atomCount);
  for (const variable of variables) {
    const value = unused.delete(variable.name) ? values[variable.name] : undefined;
    if (value === undefined || !canTake(variable, value)) {
      const place = `${where}[${describe(variable.name)}]`;
      throw badValue("INVALID_INPUT", place, value, domainOf(variable));
    }
    if (variable.kind === "oneOf") atoms[variable.atom + variable.options.indexOf(value)] = 1;
    else atoms[variable.atom] = value as number;
  }
  if (unused.size === 0) return atoms;
  const [stray] = unused;
  throw new QuboError(
    "INVALID_INPUT",
    `${where} has the name ${describe(stray)}; expected only the model's variables.`,
  );
}

function canTake(variable: Variable | Choice, value: Value): boolean {
  if (variable.kind === "oneOf") return variable.options.includes(value);
  if (variable.kind === "spin") return value === -1 || value === 1;
  if (typeof value !== "number") return false;
  return Number.isInteger(value) && value >= variable.min && value <= variable.max;
}
