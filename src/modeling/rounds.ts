import type { QuboMatrix } from "../model/qubo-matrix";
import { Random } from "../model/random";
import type { SolveResult } from "../solve/result";
import type { Pressure } from "./compiled-model";
import type { ModelRun, ModelStopReason } from "./model-run";
import { Pressures } from "./pressures";
import { type Draft, Repair } from "./repair";

const DEFAULT_PATIENCE_IN_ROUNDS = 30;
/** How many of a search's solutions are repaired: fewer where each takes long. */
const MOST_DRAFTS = 16;
const PAIRS_PER_ROUND = 2 ** 20;

/** Short searches with the penalties adjusted between them, and the answers of each repaired. */
export async function searchInRounds(run: ModelRun): Promise<ModelStopReason> {
  const { compiled, standings, options } = run;
  const pressures = new Pressures(compiled);
  const repair = new Repair(compiled);
  const random = new Random(run.seed);
  let lastGain = { round: 0, epoch: 0 };
  for (let round = 1; ; round++) {
    const [before, firstEpoch] = [standings.best, run.epochs];
    const { current } = pressures;
    const matrix = compiled.matrix(current);
    const length = Math.min(lubyLength(round), (options.maxEpochs ?? Infinity) - firstEpoch);
    const found = await run.search(matrix, {
      seed: random.seed(),
      maxEpochs: length,
      patience: undefined,
      keep: Math.min(draftCount(matrix) + 4 * ((options.keep ?? 1) - 1), Number.MAX_SAFE_INTEGER),
      initialSolutions: round === 1 ? run.starts : [compiled.bitsOf(before.atoms)],
      // The last epoch is told below, once its answers are in.
      onProgress: ({ epoch }) => epoch < length && report(run, firstEpoch + epoch),
    });
    const wasRepaired = await harvest(run, repair, found, draftCount(matrix));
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
      const proven = verdict(run, matrix, current, repair.assess(found.solution));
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

function draftCount({ terms }: QuboMatrix): number {
  const work = terms.size + terms.couplings.pairs;
  return Math.min(MOST_DRAFTS, Math.ceil(PAIRS_PER_ROUND / work));
}

/** Puts the best of a search's solutions and their repairs on record. Says if any is feasible. */
async function harvest(
  run: ModelRun,
  repair: Repair,
  found: SolveResult,
  count: number,
): Promise<boolean> {
  const drafts: Draft[] = found.solutions.map(({ solution }) => repair.assess(solution));
  for (const draft of distinctDrafts(drafts).slice(0, count)) {
    drafts.push(await run.pace(repair.improve(draft)));
    if (run.isLate) break;
  }
  const { keep = 1 } = run.options;
  const ranked = distinctDrafts(drafts).sort((a, b) => a.breach - b.breach || a.cost - b.cost);
  let feasible = 0;
  for (const [place, { bits, breach }] of ranked.entries()) {
    if (place >= keep && (breach > 0 || feasible >= 2 * keep - 1)) break;
    feasible += Number(run.offer(bits));
  }
  return feasible > 0;
}

/** Solutions that differ only in their slack are one draft. */
function distinctDrafts(drafts: readonly Draft[]): Draft[] {
  const decoder = new TextDecoder();
  return [...new Map(drafts.map((draft) => [decoder.decode(draft.bits), draft])).values()];
}

function report({ standings: { best }, options, elapsedMs }: ModelRun, epoch: number): void {
  if (!best) return;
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
