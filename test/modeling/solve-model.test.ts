import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { exactMachine, Model, sum } from "../../src";
import { knapsackModel } from "../support/knapsack-model";
import { answerOf, assignmentModel, labsModel } from "../support/models";
import { allStates, uniformStream } from "../support/problems";

/** A knapsack too large to enumerate, and its optimum by dynamic programming. */
function plainKnapsack(size, seed) {
  const next = uniformStream(seed);
  const weights = Array.from({ length: size }, () => 10 + Math.floor(90 * next()));
  const gains = weights.map((weight) => weight + Math.floor(30 * next()));
  const capacity = 20 * size;
  const best = new Array(capacity + 1).fill(0);
  for (const [i, weight] of weights.entries()) {
    for (let room = capacity; room >= weight; room--) {
      best[room] = Math.max(best[room], best[room - weight] + gains[i]);
    }
  }
  const profits = gains.map((gain, i) => gains.map((_, j) => (i === j ? gain : 0)));
  return { model: knapsackModel({ profits, weights, capacity }), optimum: best[capacity] };
}

function quadraticKnapsack(size, seed) {
  const next = uniformStream(seed);
  const weights = Array.from({ length: size }, () => 1 + Math.floor(50 * next()));
  const profits = weights.map(() => weights.map(() => Math.floor(100 * next())));
  return { profits, weights, capacity: 12 * size };
}

describe("small models", () => {
  it("an empty model is solved at once", async () => {
    const result = await new Model().minimize(7).solve();
    expect(result).toMatchObject({
      objective: 7,
      values: {},
      feasible: true,
      stopReason: "optimal",
    });
  });

  it("equal bounds", async () => {
    const model = new Model();
    const x = ["a", "b", "c"].map((name) => model.binary(name));
    model.minimize(sum([x[0].times(3), x[1], x[2].times(2)]));
    model.constrain("two", sum(x), { atLeast: 2, atMost: 2 });
    const result = await model.solve({ keep: 5 });
    expect(result).toMatchObject({ values: { a: 0, b: 1, c: 1 }, stopReason: "optimal" });
    expect(result.solutions.map(({ objective }) => objective)).toEqual([3, 4, 5]);
  });

  it("an integer stays within its bounds", async () => {
    const model = new Model();
    const v = model.integer("v", 0, 200);
    const result = await model.minimize(v.minus(250).squared()).solve();
    expect([result.get(v), result.objective]).toEqual([200, 2500]);
  });

  it("gives each kind of variable in its own terms", async () => {
    const model = new Model();
    const [s, size] = [model.spin("s"), model.oneOf("size", ["S", "M", 3])];
    const { values } = await model.maximize(size.is("M").times(2).minus(s)).solve();
    expect(values).toEqual({ s: -1, size: "M" });
  });

  it("agrees with brute force, on the optimum and on whether there is one", async () => {
    const row = fc.array(fc.integer({ min: -5, max: 5 }), { minLength: 5, maxLength: 5 });
    const rule = fc.tuple(
      row,
      fc.constantFrom("equals", "atMost", "atLeast"),
      fc.integer({ min: -4, max: 4 }),
    );
    await fc.assert(
      fc.asyncProperty(
        row,
        row,
        fc.array(rule, { maxLength: 3 }),
        fc.boolean(),
        async (a, b, rules, isMax) => {
          const model = new Model();
          const x = a.map((_, i) => model.binary(`x${i}`));
          const form = (weights) => sum(weights.map((weight, i) => x[i].times(weight)));
          model[isMax ? "maximize" : "minimize"](form(a).times(form(b).plus(1)));
          for (const [k, [weights, kind, bound]] of rules.entries()) {
            model.constrain(`c${k}`, form(weights), { [kind]: bound });
          }
          const objectives = Array.from(allStates(5), (bits) =>
            model.evaluate(Object.fromEntries(x.map(({ name }, i) => [name, bits[i]]))),
          ).flatMap(({ feasible, objective }) => (feasible ? [objective] : []));
          expect(await model.solve({ seed: 1 })).toMatchObject(
            objectives.length === 0
              ? { feasible: false, stopReason: "infeasible" }
              : {
                  feasible: true,
                  stopReason: "optimal",
                  objective: Math[isMax ? "max" : "min"](...objectives),
                },
          );
        },
      ),
    );
  });

  it("names what is broken when nothing is feasible", async () => {
    const model = new Model();
    const v = model.integer("v", 0, 5);
    const result = await model
      .minimize(v)
      .constrain("enough", v, { atLeast: 8 })
      .solve({ targetObjective: 9 });
    expect(result).toMatchObject({
      feasible: false,
      stopReason: "infeasible",
      violations: [{ name: "enough", amount: 3 }],
    });
  });

  it("keeps a constraint whose weight was set too low", async () => {
    const model = new Model();
    const x = model.binary("x");
    model.maximize(x.times(100)).constrain("off", x, { equals: 0, penalty: 1 });
    expect(await model.solve()).toMatchObject({
      objective: 0,
      feasible: true,
      stopReason: "optimal",
    });
  });

  it("finds a gain that presolve has made alone, however small", async () => {
    const model = new Model();
    expect((await model.maximize(model.binary("x").times(0.1)).solve()).objective).toBe(0.1);
  });

  it("takes products in a constraint", async () => {
    const model = new Model();
    const [a, b, c] = ["a", "b", "c"].map((name) => model.binary(name));
    model.minimize(sum([a.times(-3), b.times(-2), c.times(-4)]));
    model.constrain("apart", a.plus(b).times(c), { atMost: 0 });
    expect(await model.solve()).toMatchObject({
      values: { a: 1, b: 1, c: 0 },
      objective: -5,
      stopReason: "optimal",
    });
  });

  it("takes integers with no bound", async () => {
    const model = new Model();
    const [p, q, r] = ["p", "q", "r"].map((name) => model.integer(name, 0, Infinity));
    model.minimize(sum([p, q, r])).constrain("a", p.times(2).plus(q), { atLeast: 7 });
    model.constrain("b", q.times(3).plus(r.times(6)), { atLeast: 9 });
    expect(await model.solve()).toMatchObject({ objective: 5, stopReason: "optimal" });
    expect(() => model.toQubo()).toThrow(/"p" is unbounded/);

    const free = new Model();
    const v = free.integer("v", -Infinity, Infinity);
    const result = await free.minimize(v.plus(1e9 + 7).squared()).solve({ seed: 1, maxEpochs: 5 });
    expect(result).toMatchObject({ values: { v: -1e9 - 7 }, objective: 0 });
  });

  it("claims no proof that rests on a limit of its own", async () => {
    const model = new Model();
    const x = [0, 1, 2, 3, 4].map((k) => model.integer(`x${k}`, -Infinity, Infinity));
    for (const k of [1, 2, 3, 4])
      model.constrain(`c${k}`, x[k].minus(x[k - 1].times(1000)), { equals: 0 });
    model.constrain("start", x[0].plus(x[1]), { atLeast: 1 });
    const { stopReason, feasible } = await model.solve({ seed: 1, maxEpochs: 3 });
    expect(feasible || stopReason === "max-epochs").toBe(true);
  });

  it("names the variable of an objective that has no bound", async () => {
    const model = new Model();
    const [x, y] = ["x", "y"].map((name) => model.integer(name, 0, Infinity));
    model.minimize(x.times(-1)).constrain("c", x.minus(y), { atLeast: 1 });
    await expect(model.solve({ seed: 1 })).rejects.toMatchObject({
      code: "INVALID_INPUT",
      message: expect.stringMatching(/unbounded.*"x"/),
    });
    const bounded = await model.minimize(x.minus(y)).solve({ seed: 1, maxEpochs: 3 });
    expect(bounded.objective).toBe(1);
  });

  it("gives a machine sub-problems that fit it, however little is left to search", async () => {
    const model = new Model();
    const x = [0, 1, 2, 3, 4].map((k) => model.binary(`x${k}`));
    model.minimize(sum(x)).constrain("all", sum(x), { atLeast: 5 });
    const { machine, sizes } = { machine: exactMachine({ size: 3 }), sizes: [] };
    const solve = (problem, context) => sizes.push(problem.size) && machine.solve(problem, context);
    const result = await model.solve({ machine: { size: 3, solve } });
    expect([result.objective, result.stats.machineCalls, sizes]).toEqual([5, 1, [3]]);
  });

  it("meets a constraint whose weights have no common unit", async () => {
    const model = new Model();
    const [a, b] = [model.integer("a", 0, 3), model.integer("b", 0, 3)];
    model.maximize(a.plus(b.times(4))).constrain("c", a.plus(b.times(Math.PI)), { atMost: 7.5 });
    expect((await model.solve({ seed: 1, maxEpochs: 10 })).values).toEqual({ a: 1, b: 2 });
  });
});

describe("larger models", () => {
  const model = knapsackModel(quadraticKnapsack(70, 1));

  it("reach the optimum with no penalty set", async () => {
    const { model, optimum } = plainKnapsack(70, 1);
    const result = await model.solve({
      seed: 1,
      threads: 1,
      maxEpochs: 500,
      targetObjective: optimum,
    });
    expect(result).toMatchObject({ objective: optimum, feasible: true, stopReason: "target" });
  });

  it("meet two sums exactly", async () => {
    const exact = new Model();
    const next = uniformStream(3);
    const x = Array.from({ length: 40 }, (_, i) => exact.binary(`x${i}`));
    exact.maximize(sum(x).times(1e6));
    for (const name of ["a", "b"]) {
      const weights = x.map(() => 1 + Math.floor(30 * next()));
      const equals = weights.slice(0, 12).reduce((total, weight) => total + weight);
      exact.constrain(name, sum(x.map((bit, i) => bit.times(weights[i]))), { equals });
    }
    const result = await exact.solve({ seed: 1, maxEpochs: 200, targetObjective: 12e6 });
    expect(result).toMatchObject({ feasible: true, stopReason: "target" });
  });

  it("repeat on any number of threads, and report each epoch", async () => {
    const epochs = [];
    const options = { seed: 0, maxEpochs: 6, keep: 3 };
    const one = await model.solve({
      ...options,
      threads: 1,
      onProgress: ({ epoch }) => epochs.push(epoch),
    });
    const two = await model.solve({ ...options, threads: 2 });
    const valuesOf = ({ solutions }) => solutions.map(({ values }) => JSON.stringify(values));
    expect(valuesOf(two)).toEqual(valuesOf(one));
    expect(new Set(valuesOf(one)).size).toBe(3);
    expect(one).toMatchObject({ epochs: 6, stopReason: "max-epochs", seed: 0 });
    expect(epochs).toEqual([1, 2, 3, 4, 5, 6]);
  });

  it("stop on patience, on time and on a signal", async () => {
    expect((await model.solve({ patience: 2, threads: 1 })).stopReason).toBe("patience");
    expect((await model.solve({ timeLimitMs: 0 })).stopReason).toBe("time-limit");
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort(), threads: 1 };
    expect(await model.solve(options)).toMatchObject({ stopReason: "aborted", feasible: true });
    await expect(model.solve(options)).rejects.toMatchObject({ code: "ABORTED" });
  });

  it("give a feasible answer when aborted before their first search", async () => {
    const controller = new AbortController();
    const running = model.solve({ signal: controller.signal });
    controller.abort();
    expect(await running).toMatchObject({ stopReason: "aborted", feasible: true });
  });

  it("prove the optimum of a knapsack", async () => {
    for (const seed of [1, 2, 3]) {
      const { model, optimum } = plainKnapsack(70, seed);
      expect(await model.solve({ seed, maxEpochs: 50 })).toMatchObject({
        objective: optimum,
        stopReason: "optimal",
      });
    }
  });

  it.each([
    ["a quadratic knapsack", model, {}],
    ["an assignment", assignmentModel(6, 60, 2), { keep: 2 }],
    [
      "an assignment with a machine",
      assignmentModel(6, 60, 2),
      { machine: exactMachine({ size: 8 }) },
    ],
    ["products in rows", labsModel(40), {}],
    ["the paper's strategy", model, { strategy: "paper", penalty: 500 }],
  ])("resume %s to the same answer, on other threads", async (_, subject, settings) => {
    const saved = [];
    const onCheckpoint = (checkpoint) => saved.push(JSON.stringify(checkpoint));
    const options = { seed: 4, maxEpochs: 5, threads: 1, checkpointEveryMs: 0, onCheckpoint };
    const whole = await subject.solve({ ...options, ...settings });
    const resume = JSON.parse(saved[1]);
    const rest = await subject.solve({
      resume,
      maxEpochs: 5,
      threads: 2,
      machine: settings.machine,
    });
    expect(answerOf(rest)).toEqual(answerOf(whole));
    const other = labsModel(41).solve({ resume: { ...resume } });
    await expect(other).rejects.toThrow(/as in the checkpoint|another problem/);
  });

  it("are never worse than their start", async () => {
    const { values, objective } = await model.solve({ seed: 2, maxEpochs: 3, threads: 1 });
    const again = await model.solve({ timeLimitMs: 0, initialSolutions: [values] });
    expect(again.feasible && again.objective >= objective).toBe(true);
  });

  it("use a machine, and keep the best so far if it fails", async () => {
    const options = { seed: 1, maxEpochs: 2, threads: 1 };
    const { stats } = await model.solve({ ...options, machine: exactMachine({ size: 8 }) });
    expect(stats.machineCalls).toBeGreaterThan(0);
    const machine = { size: 8, solve: () => Promise.reject(new Error("unplugged")) };
    const error = await model.solve({ ...options, machine }).catch((thrown) => thrown);
    expect(error.code).toBe("MACHINE_FAILED");
    expect(error.best.objective).toBe(model.evaluate(error.best.values).objective);
  });

  it.each([
    [{ sense: "max" }, /minimize or maximize/],
    [{ targetEnergy: 1 }, /targetObjective/],
    [{ onCheckpoint: 1 }, /a function/],
    [{ penalty: 0 }, /above 0/],
    [{ timeLimit: 1 }, /timeLimit is not an option/],
    [null, /an object/],
  ])("reject the options %j", async (options, message) => {
    await expect(model.solve(options)).rejects.toMatchObject({
      code: "INVALID_OPTION",
      message: expect.stringMatching(message),
    });
  });
});
