import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { describe, expect, it } from "vitest";
import { QuboMatrix, solveQubo } from "../../src";
import { randomRows } from "../support/problems";
import { crashOnFirstTask, endIdleThreads, repeatablePart, watchWorkers } from "../support/workers";

const PROBLEMS = {
  dense: QuboMatrix.fromDense(randomRows(900, 1)),
  float: QuboMatrix.fromDense(randomRows(700, 2, { weight: (u) => Math.PI * (u - 0.5) })),
  sparse: QuboMatrix.fromDense(randomRows(900, 3, { density: 0.02 })),
};

/** Workers join a run in their own time, so the budget grows until they have played their part. */
async function solveUntil(hasHappened, matrix, options) {
  for (let maxEpochs = 4; maxEpochs <= 4096; maxEpochs *= 2) {
    const result = await solveQubo(matrix, { ...options, maxEpochs });
    if (!hasHappened(result)) continue;
    return { result, alone: await solveQubo(matrix, { ...options, maxEpochs, threads: 1 }) };
  }
  throw new Error("No worker took part, however long the run.");
}

describe.each(["auto", "paper"])("the %s strategy on threads", (strategy) => {
  const options = { strategy, seed: 0, keep: 8 };

  it.each([
    ["dense", 2],
    ["float", 3],
    ["sparse", 2],
  ])("gives a %s problem the same result on %i threads as on one", async (kind, threads) => {
    const workers = watchWorkers();
    const { result, alone } = await solveUntil(() => workers.answers >= 3, PROBLEMS[kind], {
      ...options,
      threads,
    });
    expect([result.stats.threads, alone.stats.threads]).toEqual([threads, 1]);
    expect(repeatablePart(result)).toEqual(repeatablePart(alone));
    await endIdleThreads();
    expect(workers.exited).toBe(workers.started);
  });

  it("gives the same result when workers crash", async () => {
    watchWorkers(crashOnFirstTask);
    const hasCrashed = ({ stats }) => stats.workerCrashes > 0;
    const { result, alone } = await solveUntil(hasCrashed, PROBLEMS.dense, {
      ...options,
      threads: 2,
    });
    expect(repeatablePart(result)).toEqual(repeatablePart(alone));
  });

  it("keeps concurrent calls apart", async () => {
    const calls = [PROBLEMS.dense, ...Object.values(PROBLEMS)].map(
      (matrix, seed) => (threads) => solveQubo(matrix, { ...options, seed, threads, maxEpochs: 4 }),
    );
    const together = await Promise.all(calls.map((call) => call(2)));
    for (const [k, call] of calls.entries()) {
      expect(repeatablePart(together[k])).toEqual(repeatablePart(await call(1)));
    }
  });

  it("starts no worker for 50 variables", async () => {
    const workers = watchWorkers();
    const { stats } = await solveQubo(randomRows(50, 4), { ...options, threads: 4, maxEpochs: 50 });
    expect([stats.threads, workers.started]).toEqual([1, 0]);
  });
});

describe("a process whose workers have run tasks exits by itself", () => {
  it.each([
    ["aborted", "aborted"],
    ["abandoned", "unsettled"],
  ])("when the run is %s", async (ending, expected) => {
    const script = ["--import", "tsx", "test/executor/end-a-run.ts", ending];
    const { stdout } = await promisify(execFile)(process.execPath, script, { timeout: 55_000 });
    expect(stdout.trim()).toBe(expected);
  });
});
