import type { State } from "../problem/solution-space";
import { isQuboError, messageOf, QuboError } from "../support/errors";
import { plainCopy } from "../support/plain-copy";
import { fromCheckpoint } from "./checkpoint/checkpoint";
import { withSettings } from "./checkpoint/options";
import { checkBelongs } from "./checkpoint/scheduler";
import { optionsIgnoredBy } from "./ignored-options";
import type { RunOptions } from "./options";
import type { SolveResult } from "./result";
import { type Standing, standingOf } from "./run/bound";
import type { EndReason } from "./run/ending";
import type { Objective } from "./run/objective";
import { Run, type UserInputs } from "./run/run";
import { noteIgnored } from "./run/stats";
import { View } from "./run/view";

/** What filling up the best solutions, or waiting for a callback, may add to a run whose time is up. */
const OVERTIME_MS = 20;
/** About what it takes to sort a solution and to put it in the result. */
const CLOSING_MS_PER_SOLUTION = 0.003;

/** What sets one kind of problem apart from another. */
export interface Solver<S extends State, Kind extends Objective<S>, Result> {
  /** `options` include the settings of the checkpoint, if there is one. */
  objectiveFor(options: RunOptions): Kind;
  inputsFor(objective: Kind): UserInputs<S>;
  search(view: View<S>, objective: Kind): Promise<void>;
  resultOf(run: Run<S>, objective: Kind, reason: EndReason): Result;
  /** Throws if a best solution that is not proven optimal shows the problem to be at fault. */
  checkBest?(run: Run<S>): void;
}

/** One run from start to end, for options that have been checked. It began at the time given. */
export async function solve<S extends State, Kind extends Objective<S>, Result>(
  solver: Solver<S, Kind, Result>,
  options: RunOptions,
  began: number,
): Promise<Result> {
  if (options.signal?.aborted) {
    throw new QuboError("ABORTED", "options.signal is already aborted; expected one that is not.", {
      cause: options.signal.reason,
    });
  }
  const saved =
    options.resume === undefined ? undefined : fromCheckpoint("options.resume", options.resume);
  const settled = saved ? withSettings(options, saved.settings) : { ...options };
  const objective = solver.objectiveFor(settled);
  if (saved) await checkBelongs(saved, objective);
  const run = new Run(objective, settled, began, solver.inputsFor(objective), saved);
  noteIgnored({ options: settled, stats: run.stats }, optionsIgnoredBy(settled));
  solver.search(View.of(run), objective).catch((error: unknown) => run.ending.fail(error));
  const end = await run.ending.reached;
  const reason = "reason" in end ? end.reason : "aborted";
  const wasCutOff = reason === "time-limit" || reason === "aborted";
  await run.resources.close(wasCutOff);
  if (wasCutOff) run.lateEntries.enterAfterCutOff();
  if (run.pacer.isDue) await run.pacer.giveWay();
  const lastReason = await fillBestSolutions(run, reason);
  run.resources.release();
  const result = solver.resultOf(run, objective, lastReason);
  if ("error" in end) throw withBest(end.error, result);
  try {
    await finishCallbacks(run);
    if (reason !== "optimal") solver.checkBest?.(run);
  } catch (error) {
    throw withBest(error, result);
  }
  return result;
}

/** The part of a result that is the same for every kind of problem. */
export function accountOf(
  run: Run,
): Standing & Pick<SolveResult, "epochs" | "elapsedMs" | "seed" | "stats" | "solutionsProven"> {
  const { best, ending, epochs, elapsedMs, seed, stats } = run;
  // No list can beat one that is full of optima.
  const solutionsProven = ending.isOptimal && (best.isComplete || best.cutoff === best.best.energy);
  return {
    ...standingOf(run),
    solutionsProven,
    epochs: epochs.count,
    elapsedMs,
    seed,
    stats: plainCopy(stats),
  };
}

/** Returns why the run ended, which is another reason if the list had to be left short. */
async function fillBestSolutions(run: Run, reason: EndReason): Promise<EndReason> {
  const { best, objective, options, pacer } = run;
  if (best.size === 0) best.offer(objective.defaultSolution(), "greedy");
  if (reason === "infeasible") return reason;
  const grace = run.elapsedMs + OVERTIME_MS;
  const steps = run.lateEntries.runnersUp();
  while (!steps.next(false).done) {
    const isAborted = reason === "aborted" || options.signal?.aborted;
    const doneAt = run.elapsedMs + CLOSING_MS_PER_SOLUTION * best.size;
    if (doneAt > grace && (isAborted || doneAt > (options.timeLimitMs ?? Infinity)))
      return best.size === best.keep ? reason : isAborted ? "aborted" : "time-limit";
    if (pacer.isDue) await pacer.giveWay();
  }
  return reason;
}

/** A callback may still reject after the last epoch. Waiting for that keeps to the run's limits. */
function finishCallbacks({ callbacks, options, elapsedMs }: Run): Promise<void> {
  const { signal, timeLimitMs = Number.POSITIVE_INFINITY } = options;
  const leftMs = signal?.aborted ? 0 : timeLimitMs - elapsedMs;
  return callbacks.finish(Math.max(leftMs, OVERTIME_MS), signal);
}

function withBest(thrown: unknown, best: unknown): QuboError {
  const error = isQuboError(thrown)
    ? new QuboError(thrown.code, thrown.message, {
        cause: "cause" in thrown ? thrown.cause : thrown,
      })
    : new QuboError("RUN_FAILED", `The run failed: ${messageOf(thrown)}`, { cause: thrown });
  error.best = best;
  return error;
}
