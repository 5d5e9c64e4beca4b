// The child process: answers each trial with its measurement.
import { type IsingModel, type QuboMatrix, solveQubo } from "icd2s";
import { load } from "../harness/instances";
import { verify } from "../harness/outcome";
import { peakResidentBytes } from "./peak-memory";
import { search } from "./search";
import { watchStalls } from "./stalls";
import type { Measurement, Trial } from "./trial";

const WARM_UP_MS = 100;

interface Loaded {
  problem: QuboMatrix | IsingModel;
  loadMs: number;
}

const idleBytes = process.memoryUsage.rss();
const loaded = new Map<string, Loaded>();

async function prepare({ instance, cold }: Trial): Promise<Loaded> {
  const began = performance.now();
  const problem = await load(instance);
  const loadMs = performance.now() - began;
  if (!cold) {
    const { sense } = instance;
    await solveQubo(problem, { sense, seed: 0, threads: 1, timeLimitMs: WARM_UP_MS });
  }
  return { problem, loadMs };
}

async function measure(trial: Trial): Promise<Measurement> {
  const { problem, loadMs } = loaded.get(trial.instance.name) ?? (await prepare(trial));
  loaded.set(trial.instance.name, { problem, loadMs });

  const stopWatching = watchStalls();
  const began = performance.now();
  const { solution, ...found } = await search(problem, trial);
  const elapsedMs = performance.now() - began;
  const longestStallMs = stopWatching();
  const peakBytes = peakResidentBytes();

  const outcome = { ...found, elapsedMs, solution: solution.join("") };
  verify(trial.baseline ?? "icd2s", problem, outcome);
  return { ...outcome, variables: problem.size, loadMs, longestStallMs, idleBytes, peakBytes };
}

process.on("message", async (trial: Trial) => process.send?.(await measure(trial)));
process.on("disconnect", () => process.exit());
