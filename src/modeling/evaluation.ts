import { WIDEST_BOUND } from "../problem/integer-code";
import { excessOf } from "../problem/sparse-rows";
import { badValue, describe, QuboError } from "../support/errors";
import type { Constraints } from "./constraints";
import type { Definition } from "./definition";
import { forEachTerm, type Node, valueAt } from "./nodes";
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

/** An evaluation without its names. */
export interface Score extends Pick<Evaluation, "objective" | "violations"> {
  readonly atoms: Float64Array;
}

export function scoreOf({ objective, constraints }: Definition, atoms: Float64Array): Score {
  return {
    atoms,
    objective: valueAt(objective, atoms),
    violations: violationsAt(constraints, atoms),
  };
}

export function violationsAt(constraints: Constraints, atoms: Float64Array): Violation[] {
  const violations: Violation[] = [];
  for (let row = 0; row < constraints.length; row++) {
    const amount = shortfall(constraints, row, atoms);
    if (amount > 0) violations.push({ name: constraints.names[row], amount });
  }
  return violations;
}

/** By how much a constraint is broken, or 0. */
export function shortfall(constraints: Constraints, row: number, atoms: Float64Array): number {
  const { rows, constants, quadratics } = constraints;
  const { start, column, weight } = rows;
  const quadratic = start[row] === start[row + 1] ? quadratics.get(row) : undefined;
  let value = quadratic ? valueAt(quadratic, atoms) : constants[row];
  for (let k = start[row]; k < start[row + 1]; k++) value += weight[k] * atoms[column[k]];
  const amount = excessOf(rows, row, value);
  if (amount === 0) return 0;
  // Only fractions can have been rounded, so only they earn any tolerance.
  let scale =
    fraction(constants[row], 1) +
    fraction(value < rows.low[row] ? rows.low[row] : rows.high[row], 1);
  for (let k = start[row]; k < start[row + 1]; k++) scale += fraction(weight[k], atoms[column[k]]);
  if (quadratic) scale += fractionsOf(quadratic, atoms);
  return amount <= ROUNDING_TOLERANCE * scale ? 0 : amount;
}

/** The magnitude of a term, if it is not a product of whole numbers. */
function fraction(a: number, b: number): number {
  return Number.isInteger(a) && Number.isInteger(b) ? 0 : Math.abs(a * b);
}

function fractionsOf(node: Node, atoms: Float64Array): number {
  let total = 0;
  const add = (weight: number, value: number = 1): void => {
    total += fraction(weight, value);
  };
  forEachTerm(node, {
    constant: add,
    atom: (atom, weight) => add(weight, atoms[atom]),
    pair: (first, second, weight) => add(weight, atoms[first] * atoms[second]),
    product: (left, right, weight) => add(weight, valueAt(left, atoms) * valueAt(right, atoms)),
  });
  return total;
}

export function evaluationOf({ variables }: Definition, score: Score): Evaluation {
  const { atoms, objective, violations } = score;
  const valueFor = (variable: Variable | Choice): Value =>
    variable.kind === "oneOf"
      ? variable.options[atoms.indexOf(1, variable.atom) - variable.atom]
      : atoms[variable.atom];
  // With no prototype, "__proto__" is a name like any other.
  const values: Record<string, Value> = Object.create(null);
  for (const variable of variables) values[variable.name] = valueFor(variable);
  Object.setPrototypeOf(values, Object.prototype);
  const get = (variable: Variable | Choice): Value => {
    const isKnown = variable?.owner === variables[0]?.owner && variable?.atom < atoms.length;
    if (isKnown) return values[variable.name];
    throw badValue("INVALID_INPUT", "The argument of get", variable, "a variable of this model");
  };
  return {
    values,
    objective,
    feasible: violations.length === 0,
    violations,
    get: get as Evaluation["get"],
  };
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
  return (
    Number.isInteger(value) &&
    value >= Math.max(variable.min, -WIDEST_BOUND) &&
    value <= Math.min(variable.max, WIDEST_BOUND)
  );
}
