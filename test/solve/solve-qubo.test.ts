import { getEventListeners } from "node:events";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { exactMachine, QuboMatrix, solveQubo } from "../../src";
import { SHAPES } from "../support/lanes";
import {
  A,
  bruteForceMinimum,
  naiveEnergy,
  randomBits,
  randomRows,
  squareMatrices,
} from "../support/problems";
import { refusal } from "../support/refusal";
import { recordingMachine } from "../support/stand-ins";
import { repeatablePart } from "../support/workers";

const ROWS = randomRows(120, 1);
const MATRIX = QuboMatrix.fromDense(ROWS, { offset: 1000 });
const CELLS = {
  "small integers": fc.integer({ min: -50, max: 50 }),
  "large integers": fc.integer({ min: -1e9, max: 1e9 }).map((value) => 1001 * value + 1),
  fractions: fc.integer({ min: -5000, max: 5000 }).map((value) => value / 997),
};

describe.each(["auto", "paper"])("solveQubo with the %s strategy", (strategy) => {
  const solve = (problem, options) => solveQubo(problem, { strategy, seed: 0, ...options });

  async function epochsOf(options) {
    const reports = [];
    const result = await solve(MATRIX, {
      ...options,
      onProgress: (report) => reports.push(report),
    });
    return { result, reports, energies: reports.map(({ energy }) => energy) };
  }

  it.each(Object.keys(CELLS))("agrees with brute force on %s, in both senses", async (kind) => {
    await fc.assert(
      fc.asyncProperty(
        squareMatrices(10, CELLS[kind]),
        fc.nat(),
        fc.constantFrom(1, -1),
        async (rows, seed, sign) => {
          const { solution, energy } = await solve(rows, { seed, sense: sign > 0 ? "min" : "max" });
          const lowest = bruteForceMinimum(rows.map((row) => row.map((value) => sign * value)));
          expect(energy).toBeCloseTo(sign * lowest, 9);
          expect(energy).toBeCloseTo(naiveEnergy(rows, solution), 9);
        },
      ),
      { numRuns: 20 },
    );
  });

  it.each(Object.keys(SHAPES))(
    "reports energies from the user's coefficients, for %s",
    async (kind) => {
      const matrix = QuboMatrix.fromDense(randomRows(300, 2, SHAPES[kind]), { offset: 0.1 });
      const result = await solve(matrix, { maxEpochs: 3, keep: 5 });
      const energies = result.solutions.map(({ energy }) => energy);
      expect(result.solutions.map(({ solution }) => matrix.energy(solution))).toEqual(energies);
      expect(energies).toEqual(energies.toSorted((a, b) => a - b));
      expect(new Set(result.solutions.map(({ solution }) => solution.join(""))).size).toBe(5);
      expect(result).toMatchObject(result.solutions[0]);
    },
  );

  it("reaches the same energy for a QUBO and its Ising model", async () => {
    const model = MATRIX.toIsing();
    const [byBits, bySpins] = [await solve(MATRIX), await solve(model)];
    expect([bySpins.energy, model.energy(bySpins.spins)]).toEqual([byBits.energy, byBits.energy]);
    expect(byBits).not.toHaveProperty("spins");
  });

  it("hands the machine a minimisation when maximising", async () => {
    const machine = recordingMachine(3, (problem, context) =>
      exactMachine().solve(problem, context),
    );
    const { energy } = await solve(A, { sense: "max", machine });
    const { problem } = machine.calls.find((call) => call.problem.size === 3);
    expect(energy).toBe(1);
    // A is 1 at 111 and 0 at 000, in any order of its variables.
    expect(problem.energy([1, 1, 1]) - problem.energy([-1, -1, -1])).toBe(-1);
  });

  it("keeps to the machine's size and concurrency, and adds up its time", async () => {
    let [busy, busiest] = [0, 0];
    const machine = recordingMachine(7, async (_, { initial }) => {
      busiest = Math.max(busiest, ++busy);
      await new Promise(setImmediate);
      busy--;
      return { samples: [initial], deviceTimeMs: 2 };
    });
    const { stats } = await solve(MATRIX, {
      machine: { ...machine, concurrency: 3 },
      maxEpochs: 3,
    });
    expect(Math.max(...machine.calls.map(({ problem }) => problem.size))).toBe(7);
    expect(new Set(machine.calls.map(({ seed }) => seed)).size).toBe(machine.calls.length);
    expect(busiest).toBeLessThanOrEqual(3);
    expect(stats.deviceTimeMs).toBeGreaterThan(0);
    expect(stats.deviceTimeMs).toBeLessThanOrEqual(2 * stats.machineCalls);
  });

  it("repeats for seed 0, and for a seed that it drew", async () => {
    for (const seed of [0, undefined]) {
      const first = await solve(MATRIX, { seed, maxEpochs: 3, keep: 4 });
      const again = await solve(MATRIX, { seed: seed ?? first.seed, maxEpochs: 3, keep: 4 });
      expect(repeatablePart(again)).toEqual(repeatablePart(first));
    }
  });

  it("reports each epoch up to maxEpochs, with no default patience", async () => {
    const { result, reports, energies } = await epochsOf({ maxEpochs: 30 });
    expect(result).toMatchObject({ stopReason: "max-epochs", epochs: 30, energy: energies.at(-1) });
    expect(reports.map(({ epoch }) => epoch)).toEqual(Array.from({ length: 30 }, (_, k) => k + 1));
    expect(energies).toEqual(energies.toSorted((a, b) => b - a));
    expect(result.stats.moves).toBeGreaterThan(0);
  });

  it("stops after `patience` epochs without improvement", async () => {
    const { result, energies } = await epochsOf({ patience: 4 });
    expect(result.stopReason).toBe("patience");
    expect(result.epochs).toBe(energies.indexOf(result.energy) + 1 + 4);
  });

  it("stops by itself when given no limit, and claims no proof", async () => {
    expect((await solve(MATRIX)).stopReason).toBe("patience");
  });

  it.each(["min", "max"])("stops at a target in the user's terms, for sense %s", async (sense) => {
    const { energy } = await solve(MATRIX, { sense, maxEpochs: 3 });
    const beyond = energy + (sense === "min" ? -1 : 1);
    expect(await solve(MATRIX, { sense, maxEpochs: 3, targetEnergy: energy })).toMatchObject({
      stopReason: "target",
      energy,
    });
    expect(await solve(MATRIX, { sense, maxEpochs: 3, targetEnergy: beyond })).toMatchObject({
      stopReason: "max-epochs",
      energy,
    });
  });

  it("is never worse than its start, even with no time at all", async () => {
    const best = await solve(MATRIX);
    const initialSolutions = [randomBits(120, 1), best.solution];
    const result = await solve(MATRIX, { initialSolutions, timeLimitMs: 0 });
    expect(result).toMatchObject({ stopReason: "time-limit", energy: best.energy });
  });

  it("keeps the best so far when aborted, and reports no more", async () => {
    const controller = new AbortController();
    const energies = [];
    const onProgress = ({ energy }) => energies.push(energy) === 2 && controller.abort();
    const result = await solve(MATRIX, { signal: controller.signal, onProgress });
    expect([result.stopReason, result.epochs, energies.length]).toEqual(["aborted", 2, 2]);
    expect(result.energy).toBeLessThanOrEqual(energies[1]);
  });

  it("leaves no listener on the caller's signal", async () => {
    const { signal } = new AbortController();
    await solve(MATRIX, { signal, maxEpochs: 1 });
    expect(getEventListeners(signal, "abort")).toEqual([]);
  });

  it("hands on an error from onProgress, with the best so far", async () => {
    const cause = new Error("No screen.");
    const onProgress = () => {
      throw cause;
    };
    const error = await solve(MATRIX, { onProgress }).catch((error) => error);
    expect(error).toEqual(refusal("RUN_FAILED", "No screen."));
    expect(error.cause).toBe(cause);
    expect(error.best.energy).toBe(MATRIX.energy(error.best.solution));
  });

  it("calls no machine with useMachine: false", async () => {
    expect((await solve(MATRIX, { useMachine: false, maxEpochs: 3 })).stats.machineCalls).toBe(0);
  });

  it("leaves the rows alone", async () => {
    await solve(ROWS, { sense: "max", maxEpochs: 1 });
    expect(ROWS).toEqual(randomRows(120, 1));
  });
});

it("proves the optimum of a small problem by default", async () => {
  const rows = randomRows(14, 3);
  expect(await solveQubo(rows)).toMatchObject({
    stopReason: "optimal",
    energy: bruteForceMinimum(rows),
  });
});
