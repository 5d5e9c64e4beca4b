import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { exactMachine, heuristicMachine, QuboMatrix, solveQubo } from "icd2s";
import { quboMatrices } from "icd2s/arbitraries";
import { describe, expect, it } from "vitest";
import { MatrixObjective } from "../../src/solve/matrix-objective";
import { Run } from "../../src/solve/run/run";
import { View } from "../../src/solve/run/view";
import { blockProblem, cutIntoBlocks } from "../../src/solve/sub-problems/blocks";
import { MachineLink } from "../../src/solve/sub-problems/machine-link";
import { solveAndMerge } from "../../src/solve/sub-problems/sub-problem";
import { Random } from "../../src/support/random";
import { device, randomQubo } from "../machine/devices";
import { allStates, randomBits } from "../support/problems";

async function refined(q, solution, blocks) {
  const machine = { ...exactMachine(), concurrency: 4 };
  const run = new Run(new MatrixObjective(q, "min"), { machine }, 0);
  const incumbent = { solution: solution.slice(), energy: q.energy(solution) };
  const subProblems = blocks.map((block) => blockProblem(q.terms, solution, block));
  await solveAndMerge(View.of(run), MachineLink.for(run), incumbent, subProblems, new Random(1));
  return { ...incumbent, improvements: run.stats.machineImprovements };
}

describe("solveAndMerge", () => {
  const variables = Uint32Array.of(7, 2, 4, 0, 5, 1, 6, 3);

  it("reaches the best state of a block, and counts it exactly when that is a gain", async () => {
    await fc.assert(
      fc.asyncProperty(quboMatrices({ minSize: 8 }), fc.nat(), async (q, seed) => {
        const start = randomBits(8, seed);
        const blocks = cutIntoBlocks(variables, [4]);
        const block = blocks[0].variables;
        const reachable = [...allStates(8)].filter((bits) =>
          bits.every((bit, i) => block.includes(i) || bit === start[i]),
        );
        const { energy, improvements } = await refined(q, start, blocks);
        expect(energy).toBe(Math.min(...reachable.map((bits) => q.energy(bits))));
        expect(improvements).toBe(energy < q.energy(start) ? 1 : 0);
      }),
    );
  });

  it("keeps the energy exact, and never higher, when blocks are solved at once", async () => {
    await fc.assert(
      fc.asyncProperty(quboMatrices({ minSize: 8 }), fc.nat(), async (q, seed) => {
        const start = randomBits(8, seed);
        const { solution, energy } = await refined(
          q,
          start,
          cutIntoBlocks(variables, [3, 1, 2, 2]),
        );
        expect(energy).toBe(q.energy(solution));
        expect(energy).toBeLessThanOrEqual(q.energy(start));
      }),
    );
  });

  it("drops an answer that an earlier one has turned into a loss", async () => {
    const rivals = QuboMatrix.fromDense([
      [-2, 5],
      [0, -1],
    ]);
    const incumbent = await refined(rivals, Uint8Array.of(0, 0), [
      { variables: Uint32Array.of(0) },
      { variables: Uint32Array.of(1) },
    ]);
    expect(incumbent).toEqual({ solution: Uint8Array.of(1, 0), energy: -2, improvements: 1 });
  });
});

describe.each(["paper", "auto"])("under the %s strategy", (strategy) => {
  const q = randomQubo(300);
  const options = { strategy, seed: 3, maxEpochs: 4, keep: 3 };

  /** A run whose machine dawdles at random or not at all, and the calls that it got. */
  async function runWith({ concurrency, threads, dawdles }) {
    const software = heuristicMachine({ size: 30 });
    const calls = [];
    const solve = async (problem, context) => {
      calls.push(`${context.seed} ${problem.h} ${context.initial}`);
      if (dawdles) await sleep(3 * Math.random());
      return software.solve(problem, context);
    };
    const machine = { size: 30, concurrency, solve };
    const { solutions, stats } = await solveQubo(q, { ...options, machine, threads });
    return { solutions, gains: stats.machineImprovements, calls: calls.sort() };
  }

  it.each([1, 5])("calls do not depend on timing or threads (%d at once)", async (concurrency) => {
    const plain = await runWith({ concurrency, threads: 1, dawdles: false });
    expect(await runWith({ concurrency, threads: 2, dawdles: true })).toEqual(plain);
  });

  it("a machine that takes one call at a time gets them in the same order", async () => {
    const orders = [];
    for (const delayMs of [0, 1]) {
      const machine = device({ size: 30, delayMs });
      await solveQubo(q, { ...options, machine, threads: 1 + delayMs });
      orders.push(machine.problems.map(({ h }) => String(h)));
    }
    expect(orders[1]).toEqual(orders[0]);
  });
});

it("the paper's loop gives each solution a sub-problem for each device", async () => {
  const machine = device({ size: 10, concurrency: 3 });
  const { stats } = await solveQubo(randomQubo(100), { machine, strategy: "paper", maxEpochs: 2 });
  expect(stats.machineCalls).toBe(4 * 10 + 2 * 4 * 3);
});
