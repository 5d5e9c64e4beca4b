import { isQuboError, messageOf, QuboError } from "../support/errors";
import type { Definition } from "./definition";
import { ModelRun, type ModelStopReason } from "./model-run";
import type { ModelResult } from "./result";
import { searchInRounds } from "./rounds";
import { checkModelOptions, type ModelSolveOptions } from "./solve-options";

export async function solveModel(
  definition: Definition,
  options: ModelSolveOptions,
): Promise<ModelResult> {
  checkModelOptions(options);
  const run = new ModelRun(definition, { ...options });
  const { penalties, isExact } = run.compiled;
  const isPlain = penalties.length === 0 && isExact;
  try {
    return run.result(await (isPlain ? searchOnce(run) : searchInRounds(run)));
  } catch (cause) {
    if (!run.hasStarted) throw cause;
    const error = isQuboError(cause)
      ? cause
      : new QuboError("RUN_FAILED", `The run failed: ${messageOf(cause)}`, { cause });
    error.best = run.result("aborted");
    throw error;
  }
}

/** With nothing to penalise, energies are objectives. */
async function searchOnce(run: ModelRun): Promise<ModelStopReason> {
  const { targetObjective, onProgress, keep = 1 } = run.options;
  const { solutions, stopReason } = await run.search(run.compiled.matrix([]), {
    seed: run.seed,
    // An integer can have two spellings in bits.
    keep: keep > 1 ? Math.min(4 * keep, Number.MAX_SAFE_INTEGER) : 1,
    targetEnergy: targetObjective,
    initialSolutions: run.starts,
    onProgress: ({ epoch, energy }) =>
      onProgress?.({ epoch, objective: energy, feasible: true, elapsedMs: run.elapsedMs }),
  });
  for (const { solution } of solutions) run.offer(solution);
  return stopReason;
}
