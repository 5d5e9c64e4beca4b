import { spinsOf } from "../problem/bits";
import type { IsingModel } from "../problem/ising-model";
import { clock } from "../support/clock";
import { accountOf, solve } from "./engine";
import { MatrixObjective, type Problem } from "./matrix-objective";
import { searchMatrix } from "./matrix-search";
import { checkSolveOptions, type SolveOptions } from "./options";
import type { IsingResult, SolveResult, StopReason } from "./result";
import type { EndReason, Run } from "./run";

/**
 * Looks for the lowest energy of a QUBO or Ising problem.
 *
 * It never throws: bad input rejects with a {@link QuboError}, and an error that ends a started
 * run rejects with a {@link RunError}, which carries the best result so far.
 *
 * @example
 * ```ts
 * const { solution, energy } = await solveQubo([[-1, 2], [0, -2]]); // [0, 1], -2
 * ```
 */
export function solveQubo(problem: IsingModel, options?: SolveOptions): Promise<IsingResult>;
/** Looks for the lowest energy of a QUBO, given as a matrix or as rows. */
export function solveQubo(problem: Problem, options?: SolveOptions): Promise<SolveResult>;
export async function solveQubo(
  problem: Problem,
  options: SolveOptions = {},
): Promise<SolveResult> {
  const began = clock.now();
  checkSolveOptions(options);
  return solve(
    {
      objectiveFor: ({ sense = "min" }) => new MatrixObjective(problem, sense),
      async search(run, objective) {
        // A small problem must not lose a turn to this.
        if (!objective.conversion.next(false).done) await run.pacer.run(objective.conversion);
        return searchMatrix(run, objective.terms);
      },
      resultOf,
    },
    options,
    began,
  );
}

function resultOf(
  run: Run,
  objective: MatrixObjective,
  reason: EndReason,
): SolveResult | IsingResult {
  const solutions = run.best.entries.map(({ solution, energy }) => ({
    solution,
    energy: objective.signed(energy),
  }));
  const { solution, energy } = solutions[0];
  return {
    solution: solution.slice(),
    ...(objective.isIsing && { spins: spinsOf(solution) }),
    energy,
    solutions,
    stopReason: reason as StopReason,
    ...accountOf(run),
  };
}
