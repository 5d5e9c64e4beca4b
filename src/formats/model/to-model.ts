import { type Operand, sum } from "../../modeling/expression";
import { Model } from "../../modeling/model";
import type { Variable } from "../../modeling/variables";
import { describe, isQuboError, QuboError } from "../../support/errors";
import type { FileConstraint, FileTerm, FileVariable, ModelFile } from "./model-file";

/** CPLEX writes infinity as 1e20 or more. */
export const INFINITE_BOUND: number = 1e20;

/** `howToBeInteger` says how the format marks an integer. */
export function modelOf(file: ModelFile, sense: "min" | "max", howToBeInteger: string): Model {
  const model = new Model();
  const variables = new Map<FileVariable | undefined, Variable>();
  for (const variable of file.variables.values()) {
    variables.set(
      variable,
      atLine(variable.line, () => declare(model, variable, howToBeInteger)),
    );
  }
  const operandOf = ({ weight, first, second }: FileTerm): Operand => {
    const [a, b] = [variables.get(first), variables.get(second)];
    if (!a) return weight;
    const isLinear = !b || (a === b && a.min >= 0 && a.max <= 1);
    return (isLinear ? a : a.times(b)).times(weight);
  };
  model[sense === "max" ? "maximize" : "minimize"](sum(file.objective.map(operandOf)));
  const named = new Set(file.constraints.map(({ name }) => name));
  const unusedName = (name: string): string => (named.has(name) ? unusedName(`${name}_`) : name);
  file.constraints.forEach((constraint, k) => {
    atLine(constraint.line, () => {
      const expression = sum(constraint.terms.map(operandOf));
      model.constrain(constraint.name ?? unusedName(`R${k + 1}`), expression, boundsOf(constraint));
    });
  });
  for (const variable of file.variables.values()) {
    if (!variable.isSemi) continue;
    // Only between 0 and the nearer bound is this product negative.
    const { min, max } = rangeOf(variable);
    const nearest = Math.min(Math.max(0, min), max);
    const x = variables.get(variable) as Variable;
    if (Math.abs(nearest) > 1)
      model.constrain(unusedName(`${variable.name}_semi`), x.times(x.minus(nearest)), {
        atLeast: 0,
      });
  }
  return model;
}

function declare(model: Model, variable: FileVariable, howToBeInteger: string): Variable {
  const { name, kind, isSemi } = variable;
  const { min, max } = rangeOf(variable);
  if (kind === "binary" && min === 0 && max === 1) return model.binary(name);
  if (kind === "continuous" && !(variable.low === variable.high && min === max)) {
    throw new QuboError(
      "PARSE_ERROR",
      `The variable ${describe(name)} is continuous; expected it to be ${howToBeInteger}.`,
    );
  }
  return isSemi
    ? model.integer(name, Math.min(0, min), Math.max(0, max))
    : model.integer(name, min, max);
}

function rangeOf({ kind, low, high }: FileVariable): { min: number; max: number } {
  const min = low <= -INFINITE_BOUND ? -Infinity : Math.ceil(low) + 0;
  const max = high >= INFINITE_BOUND ? Infinity : Math.floor(high) + 0;
  return kind === "binary" ? { min: Math.max(0, min), max: Math.min(1, max) } : { min, max };
}

function boundsOf({ low, high }: FileConstraint): { atLeast?: number; atMost?: number } {
  if (low === -Infinity && high === Infinity) return { atMost: Number.MAX_VALUE };
  return {
    atLeast: low === -Infinity ? undefined : low,
    atMost: high === Infinity ? undefined : high,
  };
}

/** Tells where in the file the model's refusal comes from. */
function atLine<Result>(line: number, step: () => Result): Result {
  try {
    return step();
  } catch (cause) {
    if (!isQuboError(cause)) throw cause;
    const code = cause.code === "LIMIT_EXCEEDED" ? cause.code : "PARSE_ERROR";
    throw new QuboError(code, `Line ${line}: ${cause.message}`, { cause });
  }
}
