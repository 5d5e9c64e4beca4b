import {
  heuristicMachine,
  IsingModel,
  type QuboMatrix,
  type Solution,
  type SolveStats,
  solveQubo,
} from "icd2s";
import type { Sample } from "../harness/outcome";
import { BASELINES } from "./baselines";
import type { Measurement, Trial } from "./trial";

interface Found extends Solution {
  history: Sample[];
  stats?: SolveStats;
  standing?: Measurement["standing"];
}

export async function search(problem: QuboMatrix | IsingModel, trial: Trial): Promise<Found> {
  if (trial.baseline) {
    return runBaseline(problem instanceof IsingModel ? problem.toQubo() : problem, trial);
  }
  const history: Sample[] = [];
  const { solution, energy, stats, bound, gap, stopReason } = await solveQubo(problem, {
    ...trial.options,
    machine: trial.withMachine ? heuristicMachine() : undefined,
    sense: trial.instance.sense,
    onProgress: ({ elapsedMs, energy }) => history.push({ elapsedMs, energy }),
  });
  return { solution, energy, stats, history, standing: { bound, gap, stopReason } };
}

async function runBaseline(q: QuboMatrix, { instance, baseline, options }: Trial): Promise<Found> {
  const { seed, maxEpochs = 1, targetEnergy } = options;
  const began = performance.now();
  const sign = instance.sense === "max" ? -1 : 1;
  const epochs = BASELINES[baseline ?? "d2ts"](sign < 0 ? q.negated() : q, seed);
  const history: Sample[] = [];
  for (;;) {
    const { solution, energy: cost } = (await epochs.next()).value;
    const energy = sign * cost;
    history.push({ elapsedMs: performance.now() - began, energy });
    const isOnTarget = targetEnergy !== undefined && cost <= sign * targetEnergy;
    if (isOnTarget || history.length === maxEpochs) return { solution, energy, history };
  }
}
