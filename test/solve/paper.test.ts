import { describe, expect, it } from "vitest";
import { paperLoop } from "../../examples/paper-loop";
import { exactMachine, QuboMatrix, solveQubo } from "../../src";
import { Random } from "../../src/support/random";
import { randomBits, randomRows } from "../support/problems";
import { recordingMachine } from "../support/stand-ins";

const SIZE = 110;
const MATRIX = QuboMatrix.fromDense(randomRows(SIZE, 1));
const solve = (options, matrix = MATRIX) =>
  solveQubo(matrix, { strategy: "paper", seed: 0, ...options });
const couplingsOf = (model) => [...model.couplings()];
const range = (from, to) => Array.from({ length: to - from }, (_, k) => from + k);

/** The sub-problems that the machine got after the opening sweep. */
async function callsInEpochs(options, matrix) {
  const machine = recordingMachine(5);
  await solve({ machine, populationSize: 1, ...options }, matrix);
  return machine.calls.slice(-options.maxEpochs);
}

describe("the paper's strategy", () => {
  it("opens with a sweep in blocks, the last one shorter, and the others clamped", async () => {
    const [machine, start] = [recordingMachine(50), randomBits(SIZE, 1)];
    await solve({ machine, populationSize: 1, initialSolutions: [start], maxEpochs: 1 });
    [range(0, 50), range(50, 100), range(100, 110)].forEach((block, k) => {
      const { problem, initial } = machine.calls[k];
      const expected = MATRIX.subProblem(block, start).toIsing();
      expect([problem.h, couplingsOf(problem)]).toEqual([expected.h, couplingsOf(expected)]);
      expect([...initial]).toEqual(block.map((i) => 2 * start[i] - 1));
    });
  });

  it.each([
    ["z = 4, α = 5n and m = 50 by default", {}, 4, 5 * SIZE],
    ["the z and α that are given", { populationSize: 7, movesPerSearch: 33 }, 7, 33],
  ])("uses %s", async (_, options, z, alpha) => {
    const { stats } = await solve({ ...options, maxEpochs: 6 });
    expect(stats.moves).toBe(6 * z * alpha);
    expect(stats.machineCalls).toBe(z * (3 + 6));
  });

  it("sends the machine the variables with the highest A, unless told not to", async () => {
    const heavy = [3, 20, 41, 77, 109];
    const extra = heavy.flatMap((i) => heavy.filter((j) => j > i).map((j) => [i, j, 1e5]));
    const matrix = QuboMatrix.fromEntries(SIZE, [...MATRIX.entries(), ...extra]);
    const expected = couplingsOf(matrix.subProblem(heavy, new Uint8Array(SIZE)).toIsing());
    for (const { problem } of await callsInEpochs({ maxEpochs: 3 }, matrix)) {
      expect(couplingsOf(problem)).toEqual(expected);
    }
    for (const { problem } of await callsInEpochs(
      { maxEpochs: 3, useControlParameters: false },
      matrix,
    )) {
      expect(couplingsOf(problem)).not.toEqual(expected);
    }
  });

  it("takes in the machine's answers", async () => {
    const options = { movesPerSearch: 1, maxEpochs: 2 };
    const helped = await solve({ ...options, machine: exactMachine({ size: 10 }) });
    const alone = await solve({ ...options, useMachine: false });
    expect(helped.stats.machineImprovements).toBeGreaterThan(0);
    expect(helped.energy).toBeLessThan(alone.energy);
  });

  it.each([
    { tenure: 30 },
    { tenureSpread: 30 },
    { influenceWeight: 0 },
    { disagreementWeight: -1 },
    { stabilityWeight: 5 },
    // A longer search would undo any mutation on so small a problem.
    { mutationAmplitude: 0, movesPerSearch: 5 },
    { mutationHalfPeriod: 1, movesPerSearch: 5 },
    { mutationDecay: 0.1, movesPerSearch: 5 },
  ])("heeds %o", async ({ movesPerSearch = 60, ...option }) => {
    const fieldsSent = async (options) => {
      const machine = recordingMachine(5);
      await solve({ ...options, machine, movesPerSearch, maxEpochs: 4 });
      return machine.calls.map(({ problem }) => problem.h);
    };
    expect(await fieldsSent(option)).not.toEqual(await fieldsSent({}));
  });

  it.each([1, 2, 3])("matches the loop of public parts at every epoch (seed %i)", async (seed) => {
    // Fractions leave no ties, which the two would break differently.
    const matrix = QuboMatrix.fromDense(randomRows(200, seed, { weight: (u) => u - 0.5 }));
    const [ours, theirs] = [0, 1].map(() => recordingMachine(10, exactMachine({ size: 10 }).solve));
    const energies = [];
    const onProgress = ({ energy }) => energies.push(energy);
    await solve({ seed, machine: ours, maxEpochs: 12, onProgress }, matrix);
    const loop = paperLoop(matrix, theirs, new Random(seed));
    for (const energy of energies) expect((await loop.next()).value.energy).toBe(energy);
    const lastSubProblems = ({ calls }) => calls.slice(-48).map(({ problem }) => problem.h);
    expect(energies).toHaveLength(12);
    expect(lastSubProblems(theirs)).toEqual(lastSubProblems(ours));
  });

  it("gives each search a random stream of its own", async () => {
    // On a plateau only the breaking of ties tells equal starts apart.
    const pairs = range(0, 40).flatMap((i) => range(i + 1, 40).map((j) => [i, j, 2]));
    const chooseTwenty = QuboMatrix.fromEntries(40, [
      ...pairs,
      ...range(0, 40).map((i) => [i, i, -39]),
    ]);
    const machine = recordingMachine(40);
    await solve(
      { machine, initialSolutions: Array(4).fill(new Uint8Array(40)), maxEpochs: 1 },
      chooseTwenty,
    );
    expect(new Set(machine.calls.slice(-4).map(({ initial }) => initial.join())).size).toBe(4);
  });
});
