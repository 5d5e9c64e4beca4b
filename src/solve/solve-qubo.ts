import { bitsOf } from "../problem/bits";
import type { IsingModel } from "../problem/ising-model";
import { QuboMatrix } from "../problem/qubo-matrix";
import { matrixOf } from "../search/tabu-search";
import { toBits, toSpins } from "../support/checks";
import { clock } from "../support/clock";
import { QuboError } from "../support/errors";
import { accountOf, solve } from "./engine";
import { MatrixObjective, type Problem } from "./matrix-objective";
import { searchMatrix } from "./matrix-search";
import { checkSolveOptions, type SolveOptions } from "./options";
import type { IsingResult, SolveResult, StopReason } from "./result";
import type { EndReason } from "./run/ending";
import type { Run, UserInputs } from "./run/run";
import { copiesOf } from "./run/user-elite";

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
  checkTabuSense(problem, options);
  return solve<Uint8Array, MatrixObjective, SolveResult>(
    {
      objectiveFor: ({ sense = "min" }) => new MatrixObjective(problem, sense),
      inputsFor: (objective) => inputsOf(objective, options),
      async search(view, objective) {
        view.claimBound(objective.termwiseBound());
        // A small problem must not lose a turn to this.
        if (!objective.conversion.next(false).done) await view.run.pacer.run(objective.conversion);
        return searchMatrix(view, objective.terms);
      },
      resultOf,
    },
    options,
    began,
  );
}

/** A tabu search minimises its own matrix, so it would work against a run that maximises that. */
function checkTabuSense(problem: Problem, { sense, strategy, tabuSearch }: SolveOptions): void {
  if (sense !== "max" || strategy !== "paper" || !tabuSearch || matrixOf(tabuSearch) !== problem)
    return;
  throw new QuboError(
    "INVALID_OPTION",
    'options.tabuSearch minimises the problem, but options.sense is "max"; expected a search of the negated matrix.',
  );
}

function inputsOf(objective: MatrixObjective, options: SolveOptions): UserInputs<Uint8Array> {
  const { initialSolutions = [], methods = [], onImprovement } = options;
  let problem: QuboMatrix | undefined;
  return {
    initialSolutions: Array.from(initialSolutions, (bits, k) =>
      startOf(`options.initialSolutions[${k}]`, bits, objective),
    ),
    methods: methods.map((method) => ({
      name: method.name,
      run(elite, seed, signal) {
        problem ??= QuboMatrix.fromTerms(objective.terms);
        return method.run({ problem, elite: copiesOf(elite), seed, signal });
      },
      read: (where, answer) => toBits(where, answer as ArrayLike<number>, objective.size),
    })),
    onImprovement:
      onImprovement &&
      (({ solution, energy }, source, elapsedMs) =>
        onImprovement({
          energy: objective.signed(energy),
          solution: solution.slice(),
          source,
          elapsedMs,
        })),
  };
}

function resultOf(
  run: Run<Uint8Array>,
  objective: MatrixObjective,
  reason: EndReason,
): SolveResult | IsingResult {
  const solutions = run.best.entries.map((one) => objective.resultFor(one.solution, one.energy));
  const [{ solution, energy }] = run.best.entries;
  return {
    ...objective.resultFor(solution.slice(), energy),
    solutions,
    stopReason: reason as StopReason,
    ...accountOf(run),
  };
}

/** A start for an Ising model may be given as spins. */
function startOf(
  where: string,
  given: ArrayLike<number>,
  { isIsing, size }: MatrixObjective,
): Uint8Array {
  return isIsing && Array.prototype.includes.call(given ?? [], -1)
    ? bitsOf(toSpins(where, given, size, "INVALID_OPTION"))
    : toBits(where, given, size, "INVALID_OPTION");
}
