import { QuboMatrix, solveQubo } from "icd2s";
import { afterEach, describe, expect, it, vi } from "vitest";
import { clock } from "../../src/support/clock";
import { independentSet } from "../support/graphs";
import { randomRows } from "../support/problems";

afterEach(() => {
  vi.restoreAllMocks();
});

/** Each look at the clock takes a millisecond, so that a limit ends at the same step on any computer. */
function countReadings() {
  let readings = 0;
  vi.spyOn(clock, "now").mockImplementation(() => readings++);
  vi.spyOn(clock, "after").mockReturnValue(() => {});
}

describe("a time limit that ends during set-up", () => {
  it("gives an independent set to which no vertex can be added", async () => {
    const matrix = independentSet(1500, 0.1, 1);
    countReadings();
    const { solution, energy, epochs, stopReason } = await solveQubo(matrix, { timeLimitMs: 5 });
    expect([stopReason, epochs]).toEqual(["time-limit", 0]);
    expect(energy).toBe(-solution.reduce((sum, bit) => sum + bit));
    const isCovered = solution.slice();
    for (const [i, j] of matrix.entries()) {
      isCovered[i] |= solution[j];
      isCovered[j] |= solution[i];
    }
    expect(isCovered).not.toContain(0);
  });

  it("has a local minimum on record before it analyses the matrix", async () => {
    const sources = [];
    const onImprovement = ({ source }) => sources.push(source);
    await solveQubo(independentSet(400, 0.1, 1), {
      timeLimitMs: 60_000,
      maxEpochs: 1,
      onImprovement,
    });
    expect(sources[0]).toBe("greedy");
  });

  it("leaves out the rules of mere conflicts once their time is up", async () => {
    const matrix = independentSet(1500, 0.1, 1);
    const run = () => solveQubo(matrix, { timeLimitMs: 60_000, patience: 1, threads: 1, seed: 1 });
    expect((await run()).stats.recovered.conflicts).toBeGreaterThan(0);
    const now = clock.now;
    let delay = 0;
    vi.spyOn(clock, "now").mockImplementation(() => now() + delay);
    const late = run();
    delay = 20_000;
    expect((await late).stats.recovered).toBeUndefined();
  });

  it("gives a small problem more than a greedy solution", async () => {
    const matrix = QuboMatrix.fromDense(randomRows(100, 1));
    countReadings();
    const greedy = await solveQubo(matrix, { timeLimitMs: 0.5 });
    const { energy, solution, stats } = await solveQubo(matrix, { timeLimitMs: 10, seed: 1 });
    expect(stats.methods).toEqual({});
    expect(energy).toBe(matrix.energy(solution));
    expect(energy).toBeLessThan(greedy.energy);
    expect(greedy.energy).toBeLessThan(0);
  });
});
