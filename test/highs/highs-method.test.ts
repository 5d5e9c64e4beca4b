import loadHighs from "highs";
import { describe, expect, it, onTestFinished } from "vitest";
import { BUILT_IN_METHODS, Model, solveQubo, sum } from "../../src";
import { writeProblem } from "../../src/formats";
import { highsMethod } from "../../src/highs";
import { run } from "../cli/run";
import { withClaimedBound } from "../support/claimed-bounds";
import { leastCost } from "../support/exact-optimum";
import { answerOf, range } from "../support/models";
import { LARGE_KINDS, modelOf, randomCase, SMALL_KINDS } from "../support/random-cases";
import { lotSizing, roster, unitCommitment } from "../support/real-models";

const ALONE = { seed: 1, threads: 1, without: BUILT_IN_METHODS, methods: [highsMethod()] };
const plan = lotSizing({ items: 6, periods: 10, seed: 1 });
const highs = await loadHighs();
const optimumOf = (model) =>
  highs.solve(writeProblem({ model }, "lp").text(), { mip_rel_gap: 0 }).ObjectiveValue;

/** The worker threads that are started from now on, each as a promise of its end. */
function watchThreads() {
  const ends = [];
  const listener = (worker) => ends.push(new Promise((resolve) => worker.on("exit", resolve)));
  process.on("worker", listener);
  onTestFinished(() => void process.off("worker", listener));
  return ends;
}

describe("highsMethod", () => {
  it("finds a plan's optimum, and a checked bound far above the relaxation's", async () => {
    const result = await withClaimedBound(() => plan.solve({ ...ALONE, maxEpochs: 200 }));
    const optimum = optimumOf(plan);
    expect(result.objective).toBeCloseTo(optimum, 4);
    expect(result.leastCost).toBeLessThanOrEqual(optimum);
    expect(result.gap).toBeLessThan(0.03);
    expect(result.stats.methods.highs.improvements).toBeGreaterThan(0);
  });

  it("calls that optimal only if it is trusted", async () => {
    const reasons = [];
    for (const trustBounds of [false, true]) {
      const methods = [highsMethod({ trustBounds })];
      reasons.push((await plan.solve({ ...ALONE, maxEpochs: 200, methods })).stopReason);
    }
    expect(reasons).toEqual(["patience", "optimal"]);
  });

  it("stops at a gap", async () => {
    const result = await plan.solve({ seed: 1, gapLimit: 0.05, methods: [highsMethod()] });
    expect(result.stopReason).toBe("gap");
  });

  it("repeats with a seed, on any number of threads", async () => {
    const model = lotSizing({ items: 15, periods: 16, seed: 2 });
    const options = { seed: 5, maxEpochs: 6, methods: [highsMethod()] };
    const result = await model.solve({ ...options, threads: 1 });
    expect(result.stats.methods.highs.tasks).toBe(6);
    const again = await model.solve({ ...options, threads: 3 });
    expect([answerOf(again), again.bound]).toEqual([answerOf(result), result.bound]);
  });

  it("takes squares by their tangents, and gives the amounts exactly", async () => {
    const model = unitCommitment({ units: 5, hours: 8, seed: 1, isQuadratic: true });
    const result = await withClaimedBound(() => model.solve({ ...ALONE, maxEpochs: 100 }));
    const fix = Object.fromEntries(
      Object.entries(result.values).filter(([name]) => /^on/.test(name)),
    );
    const exact = await model.solve({ seed: 1, fix });
    expect(exact.stopReason).toBe("optimal");
    expect(result.objective / exact.objective).toBeCloseTo(1, 7);
    expect(result.leastCost).toBeLessThanOrEqual(exact.objective);
    expect(result.gap).toBeLessThan(0.05);
  });

  it("proves a shortage by a certificate, with its conflict", async () => {
    const model = roster({ nurses: 38, days: 26, most: 16, need: 8 });
    const { stopReason, conflict } = await model.solve({ ...ALONE, maxEpochs: 10 });
    expect(stopReason).toBe("infeasible");
    expect(conflict.filter((name) => /^(load|cover)/.test(name))).toEqual(conflict);
  });

  it("is not misled by a switch that is whole only within HiGHS's tolerance", async () => {
    const model = new Model();
    const [amount, isOpen] = [model.real("amount", 0, 1e9), model.binary("open")];
    const bought = model.real("bought", 0, 1e9);
    model.require(amount.atMost(isOpen.times(1e9))).require(amount.plus(bought).atLeast(5));
    model.minimize(sum([isOpen.times(100), amount, bought.times(1000)]));
    const result = await model.solve({ ...ALONE, maxEpochs: 5 });
    expect(result).toMatchObject({ feasible: true, objective: 105, values: { open: 1 } });
  });

  const kinds = ["a real", "a real far from zero", "a big M"];
  it.each(kinds)("claims nothing false of models with %s", { timeout: 0 }, async (kind) => {
    let turns = 0;
    for (const seed of range(Number(process.env.DIFFERENTIAL_CASES ?? 80) / 8)) {
      const problem = randomCase(SMALL_KINDS[kind], seed);
      const least = leastCost(problem)?.toNumber() ?? Infinity;
      const result = await withClaimedBound(() =>
        modelOf(problem).solve({ ...ALONE, maxEpochs: 5 }),
      );
      expect(result.leastCost, `seed ${seed}`).toBeLessThanOrEqual(least);
      if (result.stopReason === "infeasible") expect(least, `seed ${seed}`).toBe(Infinity);
      turns += result.stats.methods.highs.tasks;
      expect(result.stats.machineEvents, `seed ${seed}`).toEqual({});
    }
    expect(turns).toBeGreaterThan(0);
  });

  it.each(Object.keys(LARGE_KINDS))(
    "has no bound above an answer to %s",
    { timeout: 0 },
    async (kind) => {
      let compared = 0;
      for (const seed of range(Number(process.env.DIFFERENTIAL_CASES ?? 80) / 8)) {
        const model = modelOf(
          randomCase(
            { ...LARGE_KINDS[kind], variables: [30, 40], rows: [4, 8], terms: [15, 25] },
            seed,
          ),
        );
        const own = await model.solve({ seed, threads: 1, maxEpochs: 6 });
        if (!own.feasible) continue;
        const result = await withClaimedBound(() => model.solve({ ...ALONE, maxEpochs: 5 }));
        const cost = (model.definition.sense === "max" ? -1 : 1) * own.objective;
        expect(result.leastCost, `seed ${seed}`).toBeLessThanOrEqual(cost);
        expect(result.stopReason, `seed ${seed}`).not.toBe("infeasible");
        compared += Math.sign(result.stats.methods.highs.tasks);
      }
      expect(compared).toBeGreaterThan(0);
    },
  );

  it("leaves the event loop free during a turn, and ends its thread with the run", async () => {
    const ends = watchThreads();
    const controller = new AbortController();
    process.once("worker", () => setTimeout(() => controller.abort(), 300));
    const model = unitCommitment({ units: 60, hours: 48, seed: 1 });
    const result = await model.solve({ ...ALONE, timeLimitMs: 1e6, signal: controller.signal });
    expect(result.stopReason).toBe("aborted");
    expect(await Promise.all(ends)).toHaveLength(1);
  });

  it("sits out a model with products of variables", async () => {
    const ends = watchThreads();
    const model = new Model();
    const x = model.integers("x", [30], 0, 9);
    model
      .require(sum(x).equals(100))
      .minimize(sum(x.map((one, j) => one.times(x[(7 * j + 1) % 30]))));
    const result = await model.solve({
      seed: 1,
      threads: 1,
      maxEpochs: 2,
      methods: [highsMethod()],
    });
    expect([result.feasible, result.stats.methods.highs.tasks, ends]).toEqual([true, 0, []]);
  });

  it("refuses unknown options, and a matrix", async () => {
    expect(() => highsMethod({ trust: true })).toThrow(/trust/);
    await expect(solveQubo([[-1]], { methods: [highsMethod()] })).rejects.toThrow(/Model.solve/);
  });
});

describe("--highs", () => {
  it("adds the method, and --trust-highs its proofs", async () => {
    const input = JSON.stringify(plan);
    const solve = async (flags) =>
      JSON.parse((await run(`solve --seed 1 --json ${flags}`.split(" "), { input })).stdout);
    expect((await solve("--highs --max-epochs 2")).stats.methods.highs.tasks).toBe(2);
    expect((await solve("--trust-highs --max-epochs 100")).stopReason).toBe("optimal");
  });

  it("is refused for a matrix", async () => {
    const { stderr } = await run(["solve", "--highs"], { input: "-1,2\n0,-2\n" });
    expect(stderr).toMatch(/--highs was given for a csv file/);
  });
});
