import { type Expression, not, type Operand, sum } from "../../modeling/expression";
import { Model } from "../../modeling/model";
import type { Variable } from "../../modeling/variables";
import { isQuboError, QuboError } from "../../support/errors";
import type { FileConstraint, FileTerm, FileVariable, Literal, ModelFile } from "./model-file";

/** CPLEX writes infinity as 1e20 or more. */
export const INFINITE_BOUND: number = 1e20;

export function modelOf(file: ModelFile, sense: "min" | "max" = file.sense): Model {
  const model = new Model();
  const variables = new Map<FileVariable | undefined, Variable>();
  for (const constraint of file.constraints) fixIfConstant(constraint);
  for (const variable of file.variables.values()) {
    variables.set(
      variable,
      atLine(variable.line, () => declare(model, variable)),
    );
  }
  const variableOf = (variable: FileVariable): Variable => variables.get(variable) as Variable;
  const literalOf = ({ variable, isNegated }: Literal): Expression =>
    isNegated ? not(variableOf(variable)) : variableOf(variable);
  const operandOf = ({ weight, first, second, literals }: FileTerm): Operand => {
    if (literals)
      return literals
        .map(literalOf)
        .reduce((a, b) => a.times(b))
        .times(weight);
    const [a, b] = [variables.get(first), variables.get(second)];
    if (!a) return weight;
    const isLinear = !b || (a === b && a.kind !== "real" && a.min >= 0 && a.max <= 1);
    return (isLinear ? a : a.times(b)).times(weight);
  };
  model[sense === "max" ? "maximize" : "minimize"](sum(file.objective.map(operandOf)));
  const named = new Set([...file.constraints, ...file.sets].map(({ name }) => name));
  const unusedName = (name: string): string => (named.has(name) ? unusedName(`${name}_`) : name);
  file.constraints.forEach((constraint, k) => {
    const { name, line, terms, when, weight } = constraint;
    atLine(line, () => {
      const options = { ...boundsOf(constraint), when: when && literalOf(when), weight };
      model.constrain(name ?? unusedName(`R${k + 1}`), sum(terms.map(operandOf)), options);
    });
  });
  file.sets.forEach(({ name, line, members }, k) => {
    atLine(line, () => model.sos1(name ?? unusedName(`SOS${k + 1}`), members.map(variableOf)));
  });
  for (const variable of file.variables.values()) {
    if (!variable.isSemi) continue;
    // Only between 0 and the nearer bound is this product negative.
    const { min, max } = rangeOf(variable);
    const nearest = Math.min(Math.max(0, min), max);
    const x = variableOf(variable);
    if (Math.abs(nearest) > Number(x.kind !== "real"))
      model.constrain(unusedName(`${variable.name}_semi`), x.times(x.minus(nearest)), {
        atLeast: 0,
      });
  }
  return model;
}

/** Pyomo writes a constant as a real that one row fixes. */
function fixIfConstant({ terms, low, high, when, weight }: FileConstraint): void {
  if (terms.length !== 1 || low !== high || when || weight) return;
  const [{ first, second, weight: factor }] = terms;
  const value = low / factor + 0;
  if (first?.kind !== "continuous" || second || first.isSemi) return;
  if (value >= first.low && value <= first.high) [first.low, first.high] = [value, value];
}

function declare(model: Model, variable: FileVariable): Variable {
  const { name, kind, isSemi } = variable;
  const { min, max } = rangeOf(variable);
  if (kind === "binary" && min === 0 && max === 1) return model.binary(name);
  const isWhole = kind !== "continuous" || (min === max && Number.isInteger(min) && !isSemi);
  const range: [number, number] = isSemi ? [Math.min(0, min), Math.max(0, max)] : [min, max];
  return isWhole ? model.integer(name, ...range) : model.real(name, ...range);
}

function rangeOf({ kind, low, high }: FileVariable): { min: number; max: number } {
  const [min, max] = [
    low <= -INFINITE_BOUND ? -Infinity : low,
    high >= INFINITE_BOUND ? Infinity : high,
  ];
  if (kind === "continuous") return { min, max };
  if (kind === "general") return { min: Math.ceil(min) + 0, max: Math.floor(max) + 0 };
  return { min: Math.max(0, Math.ceil(min)), max: Math.min(1, Math.floor(max)) + 0 };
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
