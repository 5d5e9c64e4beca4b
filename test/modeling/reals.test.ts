import loadHighs from "highs";
import { describe, expect, it } from "vitest";
import { Model, sum } from "../../src";
import { writeProblem } from "../../src/formats";
import { withClaimedBound } from "../support/claimed-bounds";
import { answerOf, range } from "../support/models";
import { drawing } from "../support/random-cases";
import { lotSizing, roster, unitCommitment } from "../support/real-models";

const LIMITS = { seed: 1, threads: 1, maxEpochs: 20 };
const square = (x) => x.times(x);

/** HiGHS's optimum, with the integers of `values` if they are given. */
async function optimumOf(model, values?) {
  const highs = await loadHighs();
  return highs.withModel({ format: "lp", data: writeProblem({ model }, "lp").text() }, (own) => {
    const integers = values ? model.definition.variables.filter(({ kind }) => kind !== "real") : [];
    const columns = range(own.getDimensions().numCols).filter((j) => own.getModel().integrality[j]);
    const plain = (name) => name.replace(/\W|_/g, "");
    const byName = new Map(integers.map(({ name }) => [plain(name), values[name]]));
    for (const j of values ? columns : []) {
      const value = byName.get(plain(own.getColName(j)));
      own.changeColBounds(j, value, value);
    }
    if (values) own.clearIntegrality();
    own.options.set({ output_flag: false, mip_rel_gap: 0 });
    expect(own.run().modelStatus).toBe(highs.constants.modelStatus.optimal);
    return own.getObjectiveValue();
  });
}

describe("amounts", () => {
  it("are exact for a separable quadratic", async () => {
    const { between } = drawing(1);
    const model = new Model();
    const x = model.reals("x", [200], -100, 100);
    const terms = x.map(() => ({ aim: between(-1500, 1500) / 10, weight: between(1, 50) }));
    model.minimize(sum(terms.map(({ aim, weight }, j) => square(x[j].minus(aim)).times(weight))));
    const result = await model.solve({ seed: 1 });
    expect(result.stopReason).toBe("optimal");
    const nearest = terms.map(({ aim }) => Math.min(Math.max(aim, -100), 100));
    expect(x.map((one) => result.get(one))).toEqual(nearest.map((v) => expect.closeTo(v, 5)));
  });

  it.each([1, 2, 3])("are exact for a singular quadratic under rows, seed %i", async (seed) => {
    const { between } = drawing(seed);
    const model = new Model();
    const x = model.reals("x", [40], 0, Infinity);
    const mixture = () => sum(x.map((one) => one.times(between(-10, 10) / 10)));
    const gains = x.map((one) => one.times(between(1, 9) / 10));
    model.maximize(sum(gains).minus(sum(range(8).map(() => square(mixture())))));
    model.require(sum(x).equals(10));
    for (const _ of range(5)) model.require(mixture().atMost(-0.5));
    const result = await withClaimedBound(() => model.solve({ seed }));
    const optimum = await optimumOf(model);
    expect(result).toMatchObject({ stopReason: "optimal", objective: expect.closeTo(optimum, 4) });
    expect(result.leastCost).toBeLessThanOrEqual(-result.objective);
  });

  it("are exact with no bounds at all", async () => {
    const model = new Model();
    const x = model.reals("x", [500], -Infinity, Infinity);
    const bends = x.slice(1).map((one, j) => square(one.minus(x[j]).minus(0.1)));
    const result = await model.minimize(sum([square(x[0].minus(7)), ...bends])).solve(LIMITS);
    expect(result.get(x[499])).toBeCloseTo(56.9, 4);
  });

  it.each([
    ["quadratic", () => unitCommitment({ units: 5, hours: 12, seed: 1, isQuadratic: true }), []],
    [
      "linear",
      () => lotSizing({ items: 5, periods: 8, seed: 1 }),
      ["branch-and-bound", "core", "region", "ruin-and-recreate"],
    ],
  ])("are the best for the answer's integers, with a %s objective", async (_, build, without) => {
    const model = build();
    const { feasible, objective, values } = await model.solve({ ...LIMITS, without });
    expect(feasible).toBe(true);
    expect(objective / (await optimumOf(model, values))).toBeCloseTo(1, 7);
  });

  it("may stand in products with integers", async () => {
    const model = new Model();
    const [x, y, count] = [model.real("x", 0, 9), model.real("y", 0, 9), model.integer("n", 1, 3)];
    model.require(x.times(count).plus(y).equals(7));
    const { objective } = await model.minimize(sum([square(x), square(y), count])).solve(LIMITS);
    expect(objective).toBeCloseTo(49 / 10 + 3, 5);
  });

  it("give no proof where the objective is not convex", async () => {
    const model = new Model();
    const [x, y] = model.reals("x", [2], -1, 1);
    model.minimize(sum([square(x), square(y), x.times(y).times(3)]));
    const result = await withClaimedBound(() => model.solve(LIMITS));
    expect(result.leastCost).toBeLessThanOrEqual(-1);
    expect(result.stopReason).toBe("max-epochs");
  });

  it("leave a resumed run as it would have been", async () => {
    const model = unitCommitment({ units: 4, hours: 8, seed: 2, isQuadratic: true });
    let resume: unknown;
    const onCheckpoint = (checkpoint) => {
      resume = JSON.parse(JSON.stringify(checkpoint));
    };
    await model.solve({ ...LIMITS, maxEpochs: 3, onCheckpoint });
    const answers = [{ resume }, {}].map((more) =>
      model.solve({ ...LIMITS, maxEpochs: 8, ...more }),
    );
    const [resumed, whole] = await Promise.all(answers);
    expect(resumed.values).toEqual(whole.values);
    expect(resumed.stats.moves).toBe(whole.stats.moves);
  });
});

describe("a model that its relaxation refutes", () => {
  const WITHOUT_TREES = ["branch-and-bound", "core", "region", "ruin-and-recreate"];

  it.each([
    [38, 1, []],
    [38, Infinity, WITHOUT_TREES],
    [190, 1, WITHOUT_TREES],
  ])("is infeasible with %i nurses and values up to %d", async (nurses, top, without) => {
    const model = roster({ nurses, days: 26, most: 16, need: (8 * nurses) / 38, top });
    const { stopReason, conflict } = await model.solve({ ...LIMITS, maxEpochs: 8, without });
    expect(stopReason).toBe("infeasible");
    // All loads against all covers: 16 shifts for each nurse, and 16.4 needed.
    expect(conflict.filter((name) => /^(load|cover)/.test(name))).toEqual(conflict);
    expect(conflict.filter((name) => name.startsWith("load"))).toHaveLength(nurses);
    expect(conflict.length - nurses).toBeGreaterThanOrEqual(77);
  });

  it("is not one whose supply just meets its demand", async () => {
    const model = roster({ nurses: 39, days: 26, most: 16, need: 8 });
    const { stopReason } = await model.solve({ ...LIMITS, maxEpochs: 8, without: WITHOUT_TREES });
    expect(stopReason).not.toBe("infeasible");
  });
});

describe("a plan's bound", () => {
  const model = lotSizing({ items: 6, periods: 8, seed: 3 });

  it("is finite at once, and the relaxation's after a few epochs", async () => {
    const bounds = [];
    const onProgress = ({ bound }) => bounds.push(bound);
    const result = await model.solve({ ...LIMITS, maxEpochs: 4, onProgress });
    expect(bounds[0]).toBeGreaterThanOrEqual(0);
    expect(result.bound).toBeLessThan(await optimumOf(model));
    expect(result.gap).toBeLessThan(0.6);
  });

  it("is worked on past the usual patience, until it is a proof", async () => {
    const options = { seed: 1, threads: 1 };
    expect((await model.solve({ ...options, prove: true, patience: 1 })).stopReason).toBe(
      "patience",
    );
    const result = await model.solve({ ...options, prove: true });
    expect(result).toMatchObject({ stopReason: "optimal", gap: 0 });
    expect(result.objective).toBeCloseTo(await optimumOf(model), 3);
  });

  it("rises to the gap that is asked for, alike on any threads", async () => {
    const options = { seed: 1, gapLimit: 0.2, maxEpochs: 300 };
    const result = await model.solve({ ...options, threads: 1 });
    expect(result.stopReason).toBe("gap");
    expect(result.bound).toBeLessThan(await optimumOf(model));
    expect(answerOf(await model.solve({ ...options, threads: 2 }))).toEqual(answerOf(result));
  });
});
