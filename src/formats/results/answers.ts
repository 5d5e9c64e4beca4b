import type { Evaluation } from "../../modeling/evaluation";
import type { Value } from "../../modeling/variables";
import { spinsOf } from "../../problem/bits";
import { IsingModel } from "../../problem/ising-model";
import { toBits } from "../../support/checks";
import { badValue, QuboError } from "../../support/errors";
import { type AnyProblem, holdsModel } from "../any-problem";

/** One solution in its problem's own terms: spins for spins, and no penalties. */
export interface Answer
  extends Partial<Pick<Evaluation, "feasible" | "violations" | "softViolations">> {
  readonly energy: number;
  readonly values: readonly Value[];
}

export function answerOf(
  problem: AnyProblem,
  found: Evaluation | { solution: Uint8Array },
): Answer {
  if (holdsModel(problem)) {
    if (!("values" in found)) throw badValue("INVALID_INPUT", "result", found, "a model's result");
    const { objective, feasible, violations, softViolations } = problem.model.evaluate(
      found.values,
      { tolerance: found.tolerance },
    );
    const values = Array.from(problem.model.variables.keys(), (name) => found.values[name]);
    return {
      energy: objective,
      values,
      feasible,
      violations,
      softViolations: softViolations.length > 0 ? softViolations : undefined,
    };
  }
  if (!("solution" in found)) {
    throw new QuboError("INVALID_INPUT", "result has no solution; expected solveQubo's result.");
  }
  const { matrix } = problem;
  const bits = toBits("result.solution", found.solution, matrix.size);
  const values = Array.from(IsingModel.is(matrix) ? spinsOf(bits) : bits);
  return { energy: matrix.energy(values), values };
}
