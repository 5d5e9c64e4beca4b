import type { QuboMatrix } from "../problem/qubo-matrix";
import { Random } from "../support/random";
import type { Pressure } from "./compiled-model";
import { Finisher } from "./finisher";
import type { ModelRun, ModelStopReason } from "./model-run";
import type { Draft } from "./position";
import { Pressures } from "./pressures";

const DEFAULT_PATIENCE_IN_ROUNDS = 30;

/** Short searches with the penalties adjusted between them, and the answers of each repaired. */
export async function searchInRounds(run: ModelRun): Promise<ModelStopReason> {
  const { compiled, standings, options } = run;
  const pressures = new Pressures(compiled);
  const random = new Random(run.seed);
  const finisher = new Finisher(run, new Random(run.seed, 1));
  let lastGain = { round: 0, epoch: 0 };
  await finisher.sketch();
  for (let round = 1; ; round++) {
    const [before, firstEpoch] = [standings.best, run.epochs];
    const { current } = pressures;
    const matrix = compiled.matrix(current);
    const length = Math.min(lubyLength(round), (options.maxEpochs ?? Infinity) - firstEpoch);
    const found = await run.search(matrix, {
      seed: random.seed(),
      maxEpochs: length,
      patience: undefined,
      keep: finisher.appetite,
      initialSolutions: [
        compiled.bitsOf(before.atoms, current),
        ...(round === 1 ? run.starts : []),
      ],
      // The last epoch is told below, once its answers are in.
      onProgress: ({ epoch }) => epoch < length && report(run, firstEpoch + epoch),
    });
    const wasRepaired = await finisher.harvest(
      found.solutions.map(({ solution }) => solution),
      length,
    );
    const wasCutOff = found.stopReason === "aborted" || found.stopReason === "time-limit";
    if (!wasCutOff) {
      if (found.epochs < length) run.epochs++;
      report(run, run.epochs);
    }
    if (standings.best !== before) lastGain = { round, epoch: run.epochs };

    const { targetObjective: target } = options;
    if (target !== undefined && standings.reaches(target)) return "target";
    if (compiled.isImpossible) return "infeasible";
    if (found.stopReason !== "optimal") pressures.adapt(found.solution, wasRepaired);
    else {
      const proven = verdict(run, matrix, current, finisher.position.assess(found.solution));
      if (proven || !pressures.raiseFully()) return proven ?? "patience";
    }
    const reason = wasCutOff
      ? found.stopReason
      : (budgetSpent(run, round - lastGain.round, run.epochs - lastGain.epoch) ?? run.cutOff);
    if (reason) return reason;
  }
}

/** 1, 1, 2, 1, 1, 2, 4, …: equal time for every length of search, as the right one is not known. */
function lubyLength(round: number): number {
  const power = 2 ** Math.floor(Math.log2(round));
  return round === 2 * power - 1 ? power : lubyLength(round - power + 1);
}

function report({ standings: { best }, options, elapsedMs }: ModelRun, epoch: number): void {
  options.onProgress?.({ epoch, objective: best.objective, feasible: best.feasible, elapsedMs });
}

/** What a matrix's proven optimum proves about the model, if anything. */
function verdict(
  { compiled, standings }: ModelRun,
  matrix: QuboMatrix,
  pressures: readonly Pressure[],
  optimum: Draft,
): ModelStopReason | undefined {
  const isSound = pressures.every(({ shift }) => shift === 0) && compiled.isFaithful(matrix);
  if (!isSound) return undefined;
  // Penalties cost a feasible solution nothing, so none can beat an optimum that pays none.
  if (optimum.breach === 0) return standings.best.feasible ? "optimal" : undefined;
  return pressures.every(({ weight }) => weight >= compiled.safeWeight) ? "infeasible" : undefined;
}

function budgetSpent(
  { options, epochs }: ModelRun,
  idleRounds: number,
  idleEpochs: number,
): ModelStopReason | undefined {
  const { maxEpochs, timeLimitMs, patience } = options;
  if (maxEpochs !== undefined && epochs >= maxEpochs) return "max-epochs";
  if (patience !== undefined) return idleEpochs >= patience ? "patience" : undefined;
  const isUnbounded = maxEpochs === undefined && timeLimitMs === undefined;
  return isUnbounded && idleRounds >= DEFAULT_PATIENCE_IN_ROUNDS ? "patience" : undefined;
}
