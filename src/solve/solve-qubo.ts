import { spinsOf } from "../problem/bits";
import type { IsingModel } from "../problem/ising-model";
import { isQuboError, messageOf, QuboError } from "../support/errors";
import { autoStrategy } from "./auto/auto-strategy";
import { fromCheckpoint } from "./checkpoint/checkpoint";
import { withSettings } from "./checkpoint/options";
import { checkBelongs } from "./checkpoint/scheduler";
import { Objective, type Problem } from "./objective";
import { checkSolveOptions, type SolveOptions } from "./options";
import { paperStrategy } from "./paper/paper-strategy";
import type { IsingResult, SolveResult, StopReason } from "./result";
import { Run } from "./run";
import { addRunnersUp } from "./runners-up";

/** What filling up `solutions` may add to a run whose time is up. */
const OVERTIME_MS = 20;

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
  const began = performance.now();
  checkSolveOptions(options);
  if (options.signal?.aborted) {
    throw new QuboError("ABORTED", "options.signal is already aborted; expected one that is not.", {
      cause: options.signal.reason,
    });
  }
  const saved =
    options.resume === undefined ? undefined : fromCheckpoint("options.resume", options.resume);
  const settled = saved ? withSettings(options, saved.settings) : { ...options };
  const objective = new Objective(problem, settled.sense ?? "min");
  if (saved) await checkBelongs(saved, objective);
  const run = new Run(objective, settled, began, saved);
  search(run).catch((error: unknown) => run.end({ error }));
  const ending = await run.ending;
  const reason = "reason" in ending ? ending.reason : "aborted";
  await run.close(reason === "time-limit" || reason === "aborted");
  await fillBestSolutions(run, reason);
  const result = resultOf(run, reason);
  if ("error" in ending) throw withBest(ending.error, result);
  return result;
}

async function search(run: Run): Promise<void> {
  if (run.objective.terms.size === 0) return run.end({ reason: "optimal" });
  await (run.options.strategy === "paper" ? paperStrategy(run) : autoStrategy(run));
}

async function fillBestSolutions(run: Run, reason: StopReason): Promise<void> {
  const { best, objective, options, pacer } = run;
  if (best.entries.length === 0) best.offer(new Uint8Array(objective.terms.size));
  const grace = run.elapsedMs + OVERTIME_MS;
  const isLate = (): boolean =>
    run.elapsedMs > grace &&
    (reason === "aborted" ||
      options.signal?.aborted ||
      run.elapsedMs > (options.timeLimitMs ?? Number.POSITIVE_INFINITY));
  const steps = addRunnersUp(best, objective.terms);
  while (!steps.next(false).done && !isLate()) if (pacer.isDue) await pacer.giveWay();
}

function resultOf(run: Run, stopReason: StopReason): SolveResult | IsingResult {
  const { objective, epochs, seed } = run;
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
    stopReason,
    epochs,
    elapsedMs: run.elapsedMs,
    seed,
    stats: structuredClone(run.stats),
  };
}

function withBest(thrown: unknown, best: SolveResult): QuboError {
  const error = isQuboError(thrown)
    ? new QuboError(thrown.code, thrown.message, {
        cause: "cause" in thrown ? thrown.cause : thrown,
      })
    : new QuboError("RUN_FAILED", `The run failed: ${messageOf(thrown)}`, { cause: thrown });
  error.best = best;
  return error;
}
