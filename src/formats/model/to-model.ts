import { type Expression, not, type Operand, sum } from "../../modeling/expression";
import { Model } from "../../modeling/model";
import type { Variable } from "../../modeling/variables";
import { isQuboError, QuboError } from "../../support/errors";
import type { Warnings } from "../text/warnings";
import type { FileConstraint, FileTerm, FileVariable, Literal, ModelFile } from "./model-file";
import { HUGE_SIDE } from "./numbers";
import { outsideGap } from "./semi-continuous";
import { declare, fixIfConstant } from "./variables";

export function modelOf(file: ModelFile, sense: "min" | "max" = file.sense): Model {
  const { warnings } = file;
  const model = new Model();
  const names = new ConstraintNames(file);
  const variables = new Map<FileVariable | undefined, Variable>();
  const gaps: [FileVariable, number][] = [];
  for (const constraint of file.constraints) fixIfConstant(constraint);
  for (const source of file.variables.values()) {
    atLine(source.line, () => {
      const { variable, crossedBound, gapEdge } = declare(model, source, warnings);
      variables.set(source, variable);
      if (gapEdge !== undefined) gaps.push([source, gapEdge]);
      // Under the variable's name, so that the conflict names it.
      if (crossedBound !== undefined)
        model.constrain(names.madeUp(source.name), variable, { atMost: crossedBound });
    });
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
  file.constraints.forEach((constraint, k) => {
    const { line, terms, when, weight } = constraint;
    const name = names.of(constraint, "R", k);
    const { atLeast, atMost } = sidesOf(constraint, warnings);
    if (atLeast === undefined && atMost === undefined) return;
    atLine(line, () => {
      const body = sum(terms.map(operandOf));
      const options = { atLeast, atMost, when: when && literalOf(when), weight };
      if ((atLeast ?? -Infinity) <= (atMost ?? Infinity)) model.constrain(name, body, options);
      else {
        model.constrain(name, body, { ...options, atMost: undefined });
        model.constrain(names.madeUp(`${name}_max`), body, { ...options, atLeast: undefined });
      }
    });
  });
  file.sets.forEach((set, k) => {
    atLine(set.line, () => model.sos1(names.of(set, "SOS", k), set.members.map(variableOf)));
  });
  for (const [source, edge] of gaps) {
    const name = names.madeUp(`${source.name}_semi`);
    atLine(source.line, () =>
      model.constrain(name, outsideGap(variableOf(source), edge), { atLeast: 0 }),
    );
  }
  return model;
}

/** Gives each constraint a name of its own, and leaves the file's names as they are where it can. */
class ConstraintNames {
  readonly #warnings: Warnings;
  /** Each name, and whether a constraint has it yet. */
  readonly #isGiven: Map<string, boolean> = new Map();

  constructor({ constraints, sets, warnings }: ModelFile) {
    this.#warnings = warnings;
    for (const items of [constraints, sets])
      for (const { name } of items) if (name !== undefined) this.#isGiven.set(name, false);
  }

  /** `place` counts from 0 among the items that share the `prefix`. */
  of({ name, line }: Pick<FileConstraint, "name" | "line">, prefix: string, place: number): string {
    if (name === undefined) return this.#unused(`${prefix}${place + 1}`);
    if (this.#isGiven.get(name)) {
      this.#warnings.add("A constraint's name is taken, so its number was added to it.", line);
      return this.madeUp(`${name}_${place + 1}`);
    }
    this.#isGiven.set(name, true);
    return name;
  }

  madeUp(wanted: string): string {
    const name = this.#unused(wanted);
    this.#isGiven.set(name, true);
    return name;
  }

  #unused(wanted: string): string {
    let name = wanted;
    while (this.#isGiven.has(name)) name += "_";
    return name;
  }
}

/** A huge side stands for infinity, unless the row's coefficients are large enough to reach it. */
function sidesOf(
  { low, high, terms, line }: FileConstraint,
  warnings: Warnings,
): { atLeast?: number; atMost?: number } {
  const isOpen = (side: number): boolean => {
    if (side < HUGE_SIDE) return false;
    if (terms.every(({ weight }) => Math.abs(weight) * 2 ** 53 <= side)) return true;
    warnings.add(
      "A huge side of a constraint was kept as a number, as its coefficients can reach it. Other solvers may take it for infinity.",
      line,
    );
    return false;
  };
  return { atLeast: isOpen(-low) ? undefined : low, atMost: isOpen(high) ? undefined : high };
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
