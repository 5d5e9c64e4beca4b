import { WIDEST_BOUND } from "../problem/integer-code";
import { DEFAULT_TOLERANCE } from "../problem/precision";
import { badValue, describe, QuboError } from "../support/errors";
import { EXACT } from "../support/exact-number";
import type { Definition } from "./definition";
import { shortfall, totalsAt } from "./feasibility";
import { estimateAt, valueIn } from "./node-values";
import { type Choice, domainOf, type Value, type Variable } from "./variables";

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
  /** The objective, with the cost of broken soft constraints but no penalties. */
  readonly objective: number;
  /** Whether every hard constraint holds. */
  readonly feasible: boolean;
  /** The hard constraints that do not hold, in the model's order. */
  readonly violations: readonly Violation[];
  /** The soft constraints that do not hold, in the model's order. */
  readonly softViolations: readonly Violation[];
  /** The tolerance by which it was judged, if that is not the default. */
  readonly tolerance?: number;
  /** A variable's value, with its type. */
  get<Values extends number>(variable: Variable<Values>): Values;
  /** The option that a choice took, with its type. */
  get<Option extends Value>(choice: Choice<Option>): Option;
}

/** An evaluation without its names. */
export interface Score extends Pick<Evaluation, "objective" | "violations" | "softViolations"> {
  readonly atoms: Float64Array;
}

/** Terms this large that cancel to a millionth of it leave few good digits in doubles. */
const LARGE_TERMS = 1e6;

export function scoreOf(definition: Definition, atoms: Float64Array): Score {
  const { softCost } = totalsAt(definition, atoms);
  return {
    atoms,
    objective: objectiveAt(definition, atoms) + (definition.sense === "max" ? -softCost : softCost),
    ...violationsAt(definition, atoms),
  };
}

/** Without the cost of soft constraints. */
export function objectiveAt({ objective }: Definition, atoms: Float64Array): number {
  const { value, magnitude } = estimateAt(objective, atoms);
  const hasCancelled = magnitude > LARGE_TERMS * Math.max(1, Math.abs(value));
  if (!hasCancelled) return value;
  return valueIn(EXACT, objective, (atom) => EXACT.of(atoms[atom])).toNumber();
}

export function violationsAt(
  definition: Definition,
  atoms: Float64Array,
): Pick<Score, "violations" | "softViolations"> {
  const { constraints } = definition;
  const [violations, softViolations]: Violation[][] = [[], []];
  for (let row = 0; row < constraints.length; row++) {
    const amount = shortfall(definition, row, atoms);
    if (amount === 0) continue;
    const list = constraints.qualifiers.get(row)?.weight ? softViolations : violations;
    list.push({ name: constraints.names[row], amount });
  }
  return { violations, softViolations };
}

export function evaluationOf({ variables, tolerance }: Definition, score: Score): Evaluation {
  const { atoms, objective, violations, softViolations } = score;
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
    softViolations,
    ...(tolerance === DEFAULT_TOLERANCE ? {} : { tolerance }),
    get: get as Evaluation["get"],
  };
}

/** Checks a user's values, and gives the atoms that they fix. In a partial set, the rest are plain. */
export function atomsOf(
  { variables, atomCount }: Definition,
  where: string,
  values: Readonly<Record<string, Value>>,
  mayBePartial: boolean = false,
): Float64Array {
  if (typeof values !== "object" || values === null || Array.isArray(values)) {
    throw badValue("INVALID_INPUT", where, values, "an object with a value for each variable");
  }
  const unused = new Set(Object.keys(values));
  const atoms = new Float64Array(atomCount);
  for (const variable of variables) {
    const given = unused.delete(variable.name) ? values[variable.name] : undefined;
    const value = given === undefined && mayBePartial ? plainValue(variable) : given;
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

function plainValue(variable: Variable | Choice): Value {
  if (variable.kind === "oneOf") return variable.options[0];
  return variable.kind === "spin" ? -1 : Math.min(Math.max(0, variable.min), variable.max);
}

function canTake(variable: Variable | Choice, value: Value): boolean {
  if (variable.kind === "oneOf") return variable.options.includes(value);
  if (variable.kind === "spin") return value === -1 || value === 1;
  if (typeof value !== "number") return false;
  return (
    (variable.kind === "real" || Number.isInteger(value)) &&
    value >= Math.max(variable.min, -WIDEST_BOUND) &&
    value <= Math.min(variable.max, WIDEST_BOUND)
  );
}
