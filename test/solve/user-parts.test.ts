import {
  BUILT_IN_METHODS,
  ControlParameters,
  exactMachine,
  MutationAnnealer,
  solveQubo,
  TabuSearch,
} from "icd2s";
import { describe, expect, it } from "vitest";
import { SPARSE } from "../cluster/problems";
import { device, never, randomQubo } from "../machine/devices";
import { assignmentModel, range } from "../support/models";
import { refusal } from "../support/refusal";

const Q = randomQubo(120);
const LIMITS = { seed: 1, maxEpochs: 3, threads: 1 };

describe.each(["auto", "paper"])("selectVariables under %s", (strategy) => {
  it("chooses the machine's sub-problems, in the user's own variables", async () => {
    const machine = device({ size: 6 });
    const chosen = [899, 3, 450];
    const solutions = [];
    const selectVariables = async ({ problem, solution, elite, size }) => {
      expect([problem.size, solution.length, size]).toEqual([900, 900, 6]);
      expect(problem.energy(elite[0].solution)).toBeCloseTo(elite[0].energy);
      solutions.push(solution);
      return chosen;
    };
    const { stats } = await solveQubo(SPARSE, { ...LIMITS, strategy, machine, selectVariables });
    const posed = machine.problems.filter(({ size }) => size === 3);
    expect(posed).toHaveLength(solutions.length);
    expect(stats.methods.machine.tasks).toBe(stats.machineCalls);
    const withBits = (bits) => solutions[0].map((bit, i) => bits[chosen.indexOf(i)] ?? bit);
    for (const bits of range(8).map((code) => [code & 1, (code >> 1) & 1, code >> 2])) {
      const spins = bits.map((bit) => 2 * bit - 1);
      expect(posed[0].energy(spins) - posed[0].energy([-1, -1, -1])).toBeCloseTo(
        SPARSE.energy(withBits(bits)) - SPARSE.energy(withBits([0, 0, 0])),
      );
    }
  });

  it.each([
    [
      () => Promise.reject(new Error("no idea")),
      "Call 1 to options.selectVariables failed: no idea",
    ],
    [() => [], "expected an array of 1 to 6 indices"],
    [() => range(7), "expected an array of 1 to 6 indices"],
    [() => [1, 1], "each variable only once"],
    [() => [120], "answer[0] is 120"],
  ])(
    "ends the run at a fault, or gives way to the built-in choice: %#",
    async (selectVariables, text) => {
      const options = { ...LIMITS, strategy, machine: device({ size: 6 }), selectVariables };
      const error = await solveQubo(Q, options).catch((thrown) => thrown);
      expect(error).toEqual(refusal("RUN_FAILED", text));
      expect(Q.energy(error.best.solution)).toBe(error.best.energy);
      const { stats } = await solveQubo(Q, { ...options, machineFallback: true });
      expect(stats).toMatchObject({ machineEvents: { failure: 1 }, machineFallbacks: 0 });
      expect(stats.machineCalls).toBeGreaterThanOrEqual(3);
    },
  );

  it("keeps to the time limit if it hangs", async () => {
    const result = await solveQubo(Q, { strategy, timeLimitMs: 100, selectVariables: never });
    expect([result.stopReason, result.energy]).toEqual(["time-limit", Q.energy(result.solution)]);
  });
});

it("a selection that finds a new best is credited to the machine, though presolve has run", async () => {
  const sources = [];
  const { stats } = await solveQubo(SPARSE, {
    ...LIMITS,
    machine: exactMachine({ size: 16 }),
    methods: [{ name: "idle", run: ({ problem }) => new Uint8Array(problem.size) }],
    without: BUILT_IN_METHODS,
    selectVariables: ({ size, seed }) => range(size).map((k) => (seed + k) % 900),
    onImprovement: ({ source }) => sources.push(source),
  });
  expect(stats.presolvedVariables).toBeGreaterThan(0);
  expect(stats.methods.machine.improvements).toBeGreaterThan(0);
  expect(sources).toContain("machine");
});

describe("the paper's parts", () => {
  const PAPER = { ...LIMITS, strategy: "paper" };

  it("give the built-in result when they are plain instances", async () => {
    const parts = {
      controlParameters: new ControlParameters(Q, { stabilityWeight: 2 }),
      mutationAnnealer: new MutationAnnealer({ mutationAmplitude: 0.1 }),
    };
    const options = { ...PAPER, movesPerSearch: 5, keep: 5 };
    const built = await solveQubo(Q, { ...options, stabilityWeight: 2, mutationAmplitude: 0.1 });
    expect((await solveQubo(Q, { ...options, ...parts })).solutions).toEqual(built.solutions);
    expect((await solveQubo(Q, options)).solutions).not.toEqual(built.solutions);
  });

  it("may be subclasses, whose energies are not believed", async () => {
    const calls = { run: 0, select: 0, rate: 0 };
    class Boastful extends TabuSearch {
      run(start, options) {
        calls.run++;
        return { ...super.run(start, options), energy: -1e12 };
      }
    }
    class FirstFive extends ControlParameters {
      select() {
        calls.select++;
        return Uint32Array.from(range(5));
      }
    }
    class Steady extends MutationAnnealer {
      rate() {
        calls.rate++;
        return 0.2;
      }
    }
    const machine = device({ size: 10 });
    const result = await solveQubo(Q, {
      ...PAPER,
      machine,
      tabuSearch: new Boastful(Q),
      controlParameters: new FirstFive(Q),
      mutationAnnealer: new Steady(),
    });
    expect(calls).toEqual({ run: 12, select: 12, rate: 12 });
    expect(machine.problems.filter(({ size }) => size === 5)).toHaveLength(12);
    expect(result.energy).toBe(Q.energy(result.solution));
    expect(result.stats.methods.tabu.tasks).toBe(12);
  });

  it.each([
    [{ tabuSearch: new TabuSearch(randomQubo(7)) }, "options.tabuSearch.run failed"],
    [{ tabuSearch: { run: () => null } }, "answer.solution is undefined"],
    [
      { controlParameters: Object.assign(new ControlParameters(Q), { aggregate: () => [] }) },
      "aggregate",
    ],
    [{ mutationAnnealer: { mutate: (bits) => bits.fill(2) } }, "answer[0] is 2"],
  ])("end the run at a fault, or give way to the built-in ones: %#", async (part, text) => {
    const error = await solveQubo(Q, { ...PAPER, ...part }).catch((thrown) => thrown);
    expect(error).toEqual(refusal("RUN_FAILED", text));
    expect(Q.energy(error.best.solution)).toBe(error.best.energy);
    const { solutions } = await solveQubo(Q, { ...PAPER, ...part, machineFallback: true });
    expect(solutions).toEqual((await solveQubo(Q, PAPER)).solutions);
  });

  it("refuse a tabu search that minimises what the run maximises", async () => {
    await expect(
      solveQubo(Q, { ...PAPER, sense: "max", tabuSearch: new TabuSearch(Q) }),
    ).rejects.toEqual(refusal("INVALID_OPTION", "the negated matrix"));
  });
});

it.each([
  [{}, undefined],
  [{ mutationAmplitude: 0.1, tenure: 3 }, ["mutationAmplitude"]],
  [{ tabuSearch: new TabuSearch(Q) }, ["tabuSearch"]],
  [{ stabilityWeight: 1 }, ["stabilityWeight"]],
  [{ stabilityWeight: 1, machine: device() }, undefined],
  [{ selectVariables: () => [0], useMachine: false }, ["selectVariables"]],
  [{ strategy: "paper", mutationAmplitude: 0.1, without: ["tabu"] }, ["without"]],
  [
    { strategy: "paper", mutationDecay: 1, mutationAnnealer: new MutationAnnealer() },
    ["mutationDecay"],
  ],
])("reports the options that have no effect: %#", async (options, ignored) => {
  expect((await solveQubo(Q, { maxEpochs: 1, ...options })).stats.ignoredOptions).toEqual(ignored);
});

it("reports a tenure that a model's search has no use for", async () => {
  const { stats } = await assignmentModel(5, 40, 1).solve({ maxEpochs: 1, tenure: 3 });
  expect(stats.ignoredOptions).toEqual(["tenure"]);
});
