import { BUILT_IN_METHODS, Model, QuboMatrix, solveQubo, sum } from "icd2s";
import { describe, expect, it } from "vitest";
import { SPARSE } from "../cluster/problems";
import { never, randomQubo } from "../machine/devices";
import { allBut } from "../search/methods/alone";
import { plantedDense, plantedSparse, ringCover } from "../search/methods/problems";
import { assignmentModel } from "../support/models";
import { A, randomBits } from "../support/problems";
import { refusal } from "../support/refusal";

const Q = randomQubo(120);
const LIMITS = { seed: 1, maxEpochs: 3, threads: 1 };
const methodThat = (run, name = "mine") => ({ name, run });
const guessing = methodThat(({ problem, seed }) => randomBits(problem.size, seed));

describe("a user's method", () => {
  it.each([
    ["a matrix that presolve shrinks", SPARSE, "min"],
    ["a matrix to maximise", Q, "max"],
    ["an Ising model", Q.toIsing(), "min"],
    ["a matrix that is solved exactly", QuboMatrix.fromDense(A), "min"],
  ])("sees %s as bits to minimise, in the user's variables", async (_, given, sense) => {
    const contexts = [];
    const noting = methodThat((context) => {
      contexts.push(context);
      return context.elite[0].solution;
    });
    const result = await solveQubo(given, { ...LIMITS, sense, methods: [noting] });
    expect(contexts.length).toBeGreaterThan(0);
    expect(result.stats.methods.mine.tasks).toBe(contexts.length);
    const { problem } = contexts[0];
    expect(problem.energy(result.solution)).toBeCloseTo((sense === "max" ? -1 : 1) * result.energy);
    for (const { elite } of contexts) {
      const energies = elite.map(({ solution }) => problem.energy(solution));
      expect(elite.map(({ energy }) => energy)).toEqual(energies.map((one) => expect.closeTo(one)));
      expect(energies).toEqual(energies.toSorted((a, b) => a - b));
      expect(new Set(elite.map(({ solution }) => solution.join(""))).size).toBe(elite.length);
    }
  });

  it("can search alone, and its best answer is the result", async () => {
    const { problem, hidden, lowest } = plantedDense(80);
    let turn = 0;
    const knowing = methodThat(async () => (turn++ === 1 ? hidden : new Array(80).fill(0)));
    const result = await solveQubo(problem, {
      ...LIMITS,
      methods: [knowing],
      without: BUILT_IN_METHODS,
    });
    expect(result.energy).toBe(lowest);
    expect(result.stats.methods).toEqual({ mine: { tasks: 3, improvements: 2 } });
  });

  it("is the only search when all others are left out, also against the clock", async () => {
    const methods = [methodThat(({ problem }) => new Uint8Array(problem.size))];
    const result = await solveQubo(Q, { timeLimitMs: 300, methods, without: BUILT_IN_METHODS });
    expect(result).toMatchObject({ energy: 0, stopReason: "time-limit" });
  });

  it("gives its answers to the built-in methods to work on", async () => {
    // Contraction only joins what it is given, and each answer is wrong in another part.
    const { problem, hidden, lowest } = plantedSparse(200);
    let part = 0;
    const partlyWrong = methodThat(() => {
      part++;
      return hidden.map((bit, i) => (Math.floor(i / 15) === part ? 1 - bit : bit));
    });
    const options = { seed: 1, maxEpochs: 8, without: allBut("contraction") };
    expect((await solveQubo(problem, options)).energy).toBeGreaterThan(lowest);
    expect((await solveQubo(problem, { ...options, methods: [partlyWrong] })).energy).toBe(lowest);
  });

  it("leaves runs repeatable on any threads, and through a checkpoint", async () => {
    const slow = methodThat(async (context) => {
      await new Promise((resolve) => setTimeout(resolve, 5 * Math.random()));
      return guessing.run(context);
    });
    const options = { seed: 1, maxEpochs: 6, keep: 3, without: ["hopping"] };
    const essence = ({ solutions, stats }) => [solutions, stats.methods, stats.moves];
    const plain = await solveQubo(Q, { ...options, methods: [guessing], threads: 1 });
    let resume: unknown;
    const onCheckpoint = (checkpoint) => {
      resume = JSON.parse(JSON.stringify(checkpoint));
    };
    await solveQubo(Q, { ...options, maxEpochs: 3, methods: [slow], threads: 2, onCheckpoint });
    const resumed = await solveQubo(Q, { maxEpochs: 6, methods: [slow], resume });
    expect(essence(resumed)).toEqual(essence(plain));
    await expect(solveQubo(Q, { resume, without: [] })).rejects.toEqual(
      refusal("INVALID_OPTION", "options.without"),
    );
  });

  it("cannot spoil the run by changing what it is given, or what it gave", async () => {
    const answer = new Uint8Array(Q.size);
    const vandal = methodThat(({ elite }) => {
      answer.set(elite[0].solution);
      for (const member of elite) Object.assign(member, { energy: -1e9 }).solution.fill(1);
      setTimeout(() => answer.fill(1));
      return answer;
    });
    const result = await solveQubo(Q, { ...LIMITS, keep: 5, methods: [vandal] });
    for (const { solution, energy } of result.solutions) expect(Q.energy(solution)).toBe(energy);
    expect(result.energy).toBe((await solveQubo(Q, LIMITS)).energy);
  });

  it("may have a name that objects have", async () => {
    const methods = ["__proto__", "constructor"].map((name) => ({ ...guessing, name }));
    const { stats } = await solveQubo(Q, { ...LIMITS, methods });
    for (const { name } of methods)
      expect(Object.getOwnPropertyDescriptor(stats.methods, name).value.tasks).toBe(3);
  });
});

describe("a user's method at fault", () => {
  const cause = new Error("out of ideas");
  const FAULTS = [
    ["throws", () => Promise.reject(cause), 'Call 1 to the method "mine" failed: out of ideas'],
    ["returns nothing", () => {}, "answer is undefined; expected an array of length 120"],
    ["returns too few bits", () => [0, 1], "answer is an array of length 2"],
    ["returns spins", () => new Array(120).fill(-1), "answer[0] is -1; expected 0 or 1"],
  ];

  it.each(FAULTS)("ends the run with the best so far if it %s", async (_, run, message) => {
    const start = randomBits(120, 1);
    const options = { ...LIMITS, initialSolutions: [start], methods: [methodThat(run)] };
    const error = await solveQubo(Q, options).catch((thrown) => thrown);
    expect(error).toEqual(refusal("RUN_FAILED", message));
    expect(error.best.energy).toBe(Q.energy(error.best.solution));
    expect(error.best.energy).toBeLessThanOrEqual(Q.energy(start));
    if (run === FAULTS[0][1]) expect(error.cause).toBe(cause);
  });

  it.each(FAULTS)("is left out under machineFallback if it %s", async (_, run) => {
    const options = { ...LIMITS, machineFallback: true, methods: [methodThat(run)] };
    const { stopReason, stats } = await solveQubo(Q, options);
    expect([stopReason, stats.methods.mine.tasks, stats.machineEvents]).toEqual([
      "max-epochs",
      1,
      { failure: 1 },
    ]);
    const alone = await solveQubo(Q, { ...options, without: BUILT_IN_METHODS });
    expect(alone.stopReason).toBe("patience");
  });

  it("does not hold up a run against the clock if it hangs, and is told of the end", async () => {
    const signals = [];
    const hanging = methodThat(({ signal }) => signals.push(signal) && never());
    const options = { seed: 1, timeLimitMs: 400, threads: 1, methods: [hanging] };
    const { stopReason, epochs, stats } = await solveQubo(Q, options);
    expect([stopReason, stats.machineEvents]).toEqual(["time-limit", { unanswered: 1 }]);
    expect(epochs).toBeGreaterThan(0);
    expect(signals.map(({ aborted }) => aborted)).toEqual([true]);
  });
});

it.each([
  [{ methods: [null] }, "options.methods[0] is null"],
  [{ methods: [{ name: "mine" }] }, "options.methods[0].run"],
  [{ methods: [guessing, guessing] }, "options.methods[1].name"],
  [{ methods: [{ ...guessing, name: "tabu" }] }, "options.methods[0].name"],
  [{ methods: [{ ...guessing, name: "machine" }] }, "options.methods[0].name"],
  [{ without: ["taboo"] }, 'options.without[0] is "taboo"; expected one of'],
  [{ without: "tabu" }, "options.without"],
  [{ without: BUILT_IN_METHODS }, 'every method that suits this problem: "tabu"'],
  [{ tabuSearch: {} }, "options.tabuSearch"],
])("refuses %j", async (options, message) => {
  await expect(solveQubo(Q, options)).rejects.toEqual(refusal("INVALID_OPTION", message));
});

describe("onImprovement", () => {
  it.each([
    ["auto", { maxEpochs: 5 }],
    ["auto", { timeLimitMs: 30 }],
    ["paper", { maxEpochs: 5 }],
  ])("hears of each new best, under %s with %j", async (strategy, limits) => {
    const [q, heard] = [randomQubo(400), []];
    const result = await solveQubo(q, {
      ...limits,
      strategy,
      sense: "max",
      initialSolutions: [randomBits(400, 1)],
      onImprovement: (improvement) => heard.push(improvement),
    });
    expect(heard[0].source).toBe("initial");
    expect(heard.at(-1)).toMatchObject({ energy: result.energy, solution: result.solution });
    for (const [k, { energy, solution, elapsedMs }] of heard.entries()) {
      expect(q.energy(solution)).toBe(energy);
      expect(energy).toBeGreaterThan(heard[k - 1]?.energy ?? -Infinity);
      expect(elapsedMs).toBeGreaterThanOrEqual(heard[k - 1]?.elapsedMs ?? 0);
    }
    for (const [name, { improvements }] of Object.entries(result.stats.methods))
      expect(heard.filter(({ source }) => source === name)).toHaveLength(improvements);
  });

  it("names presolve and enumeration", async () => {
    const sourcesFor = async (problem) => {
      const sources = [];
      await solveQubo(problem, { onImprovement: ({ source }) => sources.push(source) });
      return sources;
    };
    const diagonal = QuboMatrix.fromEntries(50, [[7, 7, -1]]);
    expect([await sourcesFor(A), await sourcesFor(diagonal)]).toEqual([
      ["enumeration"],
      ["presolve"],
    ]);
  });

  it.each([[[]], [[randomBits(120, 1)]]])(
    "ends the run if it throws: %#",
    async (initialSolutions) => {
      const onImprovement = ({ solution }) => {
        solution.fill(1);
        throw new Error("full disk");
      };
      const error = await solveQubo(Q, { initialSolutions, onImprovement }).catch(
        (thrown) => thrown,
      );
      expect(error).toEqual(refusal("RUN_FAILED", "full disk"));
      expect(Q.energy(error.best.solution)).toBe(error.best.energy);
    },
  );
});

describe("on a model", () => {
  it("a method gets evaluations, and gives values by name", async () => {
    const model = ringCover(60, 3);
    const heard = [];
    const everyThird = methodThat((context) => {
      expect(context.model).toBe(model);
      const [{ values, objective, feasible }] = context.elite;
      expect(model.evaluate(values)).toMatchObject({ objective, feasible });
      return Object.fromEntries(Object.keys(values).map((name, j) => [name, Number(j % 3 === 0)]));
    });
    const result = await model.solve({
      ...LIMITS,
      methods: [everyThird],
      without: BUILT_IN_METHODS,
      onImprovement: (improvement) => heard.push(improvement),
    });
    expect(result).toMatchObject({ objective: 20, feasible: true });
    expect(heard.at(-1)).toMatchObject({ source: "mine", objective: 20, values: result.values });
    expect(heard.at(-1).get(model.variables.get("x3"))).toBe(1);
  });

  it("an infeasible answer never replaces a feasible one, and a wrong value is refused", async () => {
    const model = assignmentModel(5, 40, 1);
    const allOn = (agent) =>
      methodThat(({ elite }) =>
        Object.fromEntries(Object.keys(elite[0].values).map((name) => [name, agent])),
      );
    expect((await model.solve({ ...LIMITS, methods: [allOn(0)] })).feasible).toBe(true);
    await expect(model.solve({ ...LIMITS, methods: [allOn(9)] })).rejects.toEqual(
      refusal("RUN_FAILED", 'answer["job0"] is 9'),
    );
  });

  it("a method has a turn even if the model is solved exactly", async () => {
    const model = new Model();
    model.maximize(sum([model.binary("a"), model.integer("b", 0, 5)]));
    const { stopReason, stats } = await model.solve({
      methods: [methodThat(() => ({ a: 0, b: 0 }))],
    });
    expect([stopReason, stats.methods]).toEqual([
      "optimal",
      { mine: { tasks: 1, improvements: 0 } },
    ]);
  });

  it("the options for a matrix's variables are refused", async () => {
    await expect(new Model().solve({ selectVariables: () => [0] })).rejects.toEqual(
      refusal("INVALID_OPTION", "options.selectVariables is not an option for a model"),
    );
  });
});
