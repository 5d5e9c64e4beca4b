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
