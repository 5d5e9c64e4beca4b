import fc from "fast-check";
import { BUILT_IN_METHODS, exactMachine, Model, QuboMatrix, solveQubo } from "icd2s";
import { describe, expect, it } from "vitest";
import { bruteForceMinimum, randomRows, squareMatrices } from "../support/problems";
import { glass, KINDS, optimumOf } from "../support/proof-problems";

const CUT = KINDS["a cut"](70, 3);
/** Sphere decoding would prove that in one task. */
const BY_CUTS = { prove: true, without: ["sphere-decoding"] };
const LARGE = KINDS["a cut"](200, 1);

async function watched(problem, options) {
  const [progress, checkpoints] = [[], []];
  const result = await solveQubo(problem, {
    seed: 1,
    threads: 1,
    onProgress: (step) => progress.push(step),
    onCheckpoint: (checkpoint) => checkpoints.push(JSON.parse(JSON.stringify(checkpoint))),
    checkpointEveryMs: 0,
    ...options,
  });
  return { result, progress, checkpoints };
}

describe("every result", () => {
  it.each(["auto", "paper", "machine"])("has a valid bound under %s", (strategy) => {
    const cells = fc.oneof(
      fc.integer({ min: -50, max: 50 }),
      fc.double({ min: -9, max: 9, noNaN: true }),
    );
    const property = fc.asyncProperty(
      squareMatrices(7, cells),
      fc.constantFrom(1, -1),
      async (rows, sign) => {
        const options = { strategy, sense: sign > 0 ? "min" : "max", maxEpochs: 1, threads: 1 };
        const { bound, gap, energy, stopReason } = await solveQubo(rows, options);
        const least = bruteForceMinimum(rows.map((row) => row.map((value) => sign * value)));
        // A proven bound is the energy, whose sum is in another order than the test's.
        expect(sign * bound).toBeLessThanOrEqual(least + (gap === 0 ? 1e-12 : 0));
        expect(gap).toBe(
          bound === energy
            ? 0
            : Math.abs(energy - bound) / Math.max(Math.abs(energy), Math.abs(bound)),
        );
        if (stopReason === "optimal") expect(bound).toBe(energy);
      },
    );
    return fc.assert(property, { numRuns: 30 });
  });

  it("of a longer run has the relaxation's bound, for a few of its tasks", async () => {
    const short = await solveQubo(LARGE, { seed: 1, maxEpochs: 1 });
    const long = await solveQubo(LARGE, { seed: 1, maxEpochs: 30, movesPerSearch: 3e5 });
    expect(Object.keys(short.stats.methods)).not.toContain("semidefinite");
    expect(short.gap).toBeGreaterThan(0.8);
    expect(long.gap).toBeLessThan(0.2);
    expect(long.stats.methods.semidefinite.tasks).toBeLessThan(4);
  });
});

describe("prove", () => {
  it.each(Object.keys(KINDS))("gives what brute force does on %s", async (kind) => {
    const problem = KINDS[kind](25, 1);
    for (const sense of ["min", "max"]) {
      const sign = sense === "min" ? 1 : -1;
      const optimum = optimumOf(problem, sense);
      const { result, progress } = await watched(problem, { prove: true, sense });
      expect(result).toMatchObject({ stopReason: "optimal", bound: result.energy, gap: 0 });
      expect(result.energy / optimum).toBeCloseTo(1, 13);
      for (const { bound } of progress) expect(sign * bound).toBeLessThanOrEqual(sign * optimum);
    }
  });

  it("reports a bound that closes in", async () => {
    const { result, progress } = await watched(CUT, BY_CUTS);
    const bounds = [...progress.map(({ bound }) => bound), result.bound];
    expect(bounds).toEqual(bounds.toSorted((a, b) => a - b));
    expect(new Set(bounds).size).toBeGreaterThan(3);
  });

  it("goes on from any checkpoint as if it had never stopped", async () => {
    const { result, checkpoints } = await watched(CUT, BY_CUTS);
    const withTree = checkpoints.filter((one) => one.stats.methods.semidefinite?.tasks > 1);
    expect(withTree.length).toBeGreaterThan(1);
    for (const resume of [checkpoints[0], withTree[0], withTree.at(-1)]) {
      const resumed = await solveQubo(CUT, { prove: true, threads: 1, resume });
      expect({ ...resumed, elapsedMs: 0 }).toEqual({ ...result, elapsedMs: 0 });
    }
  });

  it("keeps to a time limit", async () => {
    const { stopReason, bound, energy } = await solveQubo(LARGE, { prove: true, timeLimitMs: 200 });
    expect(stopReason).toBe("time-limit");
    expect(bound).toBeLessThan(energy);
  });

  it("ends by patience where no method could give a proof", async () => {
    const withoutTrees = { without: ["semidefinite", "odd-cycles", "sphere-decoding"] };
    const methods = [{ name: "mine", run: ({ elite }) => elite[0].solution }];
    const withoutSearch = {
      methods,
      without: BUILT_IN_METHODS.filter((name) => name !== "semidefinite"),
    };
    for (const options of [withoutTrees, withoutSearch, { strategy: "paper" }]) {
      const { stopReason } = await solveQubo(CUT, { prove: true, seed: 1, ...options });
      expect(stopReason).toBe("patience");
    }
  });

  it("claims no optimum that rounding could hide", async () => {
    const rows = randomRows(26, 1, { weight: (u) => u - 0.5 });
    rows[0][0] += 2e16;
    rows[0][1] -= 4e16;
    rows[1][1] += 2e16;
    const { stopReason, bound, energy } = await solveQubo(rows, { prove: true, seed: 1 });
    expect(stopReason).toBe("patience");
    expect(bound).toBeLessThan(energy);
  });

  it("serves a model that is a QUBO", async () => {
    const rows = randomRows(40, 1);
    const model = new Model();
    const x = rows.map((_, i) => model.binary(`x${i}`));
    const terms = rows.flatMap((row, i) => row.map((value, j) => x[i].times(x[j]).times(value)));
    model.maximize(terms.reduce((sum, term) => sum.plus(term)));
    const { energy } = await solveQubo(QuboMatrix.fromDense(rows), { sense: "max", prove: true });
    const expected = { stopReason: "optimal", objective: energy, bound: energy };
    expect(await model.solve({ prove: true })).toMatchObject(expected);
  });
});

describe("gapLimit", () => {
  it.each(["min", "max"])("stops at that gap, in the sense %s", async (sense) => {
    const { stopReason, gap } = await solveQubo(LARGE, { gapLimit: 0.15, seed: 1, sense });
    expect(stopReason).toBe(gap > 0 ? "gap" : "optimal");
    expect(gap).toBeLessThanOrEqual(0.15);
  });

  it("of 0 is a proof", async () => {
    expect((await solveQubo(CUT, { gapLimit: 0, seed: 1 })).stopReason).toBe("optimal");
  });

  it("closes parts early, and a resumed proof searches them again", async () => {
    const problem = glass(66, 2, (u) => u - 0.5);
    const proven = await solveQubo(problem, { prove: true, seed: 1 });
    const { result, checkpoints } = await watched(problem, { ...BY_CUTS, gapLimit: 0.004 });
    expect(result.stopReason).toBe("gap");
    expect(result.bound).toBeLessThan(proven.energy);
    const resumed = await solveQubo(problem, { prove: true, resume: checkpoints.at(-1) });
    expect(resumed.stopReason).toBe("optimal");
    expect(resumed.energy).toBeCloseTo(proven.energy, 12);
  });

  it("is refused if it is negative", async () => {
    await expect(solveQubo(CUT, { gapLimit: -0.1 })).rejects.toThrow("options.gapLimit is -0.1");
  });
});

describe("a model with objectives by priority", () => {
  it("has the bound and the gap of the first", async () => {
    const model = new Model();
    const x = Array.from({ length: 60 }, (_, i) => model.binary(`x${i}`));
    const rows = randomRows(60, 1, { weight: (u) => Math.floor(9 * u) - 4 });
    const terms = rows.flatMap((row, i) => row.map((value, j) => x[i].times(x[j]).times(value)));
    model.maximize([
      terms.reduce((sum, term) => sum.plus(term)),
      x.reduce((sum, one) => sum.plus(one)),
    ]);
    const { energy } = await solveQubo(rows, { sense: "max", prove: true });
    const { bound, gap, objective } = await model.solve({ gapLimit: 0.2, seed: 1 });
    expect(bound).toBeGreaterThanOrEqual(energy);
    expect(gap).toBe((bound - objective) / bound);
    expect(gap).toBeLessThanOrEqual(0.2);
  });
});

describe("exactMachine", () => {
  const context = (size, signal = new AbortController().signal) => ({
    seed: 1,
    signal,
    initial: new Int8Array(size).fill(1),
  });

  it.each(Object.keys(KINDS))("gives a ground state of 25 spins with %s", async (kind) => {
    const given = KINDS[kind](25, 2);
    const problem = given.toIsing?.() ?? given;
    const { samples } = await exactMachine({ size: 50 }).solve(problem, context(25));
    expect(problem.energy(samples[0]) / optimumOf(problem)).toBeCloseTo(1, 13);
  });

  it("takes the paper's 50 spins, and no more", async () => {
    const problem = KINDS["a cut"](50, 1);
    const { samples } = await exactMachine({ size: 50 }).solve(problem, context(50));
    expect(problem.energy(samples[0])).toBe((await solveQubo(problem, { prove: true })).energy);
    expect(() => exactMachine({ size: 51 })).toThrow("options.size is 51");
  });
});
