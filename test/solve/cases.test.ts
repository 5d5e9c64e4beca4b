// Kinds of fault that users of other QUBO solvers have met.
import { afterEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { exactMachine, IsingModel, QuboMatrix, solveQubo } from "../../src";
import { clock } from "../../src/support/clock";
import { A, B } from "../support/problems";
import { refusal } from "../support/refusal";
import { hang, recordingMachine } from "../support/stand-ins";

const plain = ({ solution, energy }) => [solution.join(""), energy];
const diagonal = (...values) =>
  QuboMatrix.fromEntries(
    values.length,
    values.map((value, i) => [i, i, value]),
  );
const B_MINIMUM = Uint8Array.from("101".repeat(8), Number);

afterEach(() => vi.useRealTimers());

describe.each(["auto", "paper"])("the %s strategy", (strategy) => {
  const solve = (problem, options) => solveQubo(problem, { strategy, seed: 0, ...options });

  it("has nothing to do without variables", async () => {
    const result = await solve(QuboMatrix.fromDense([], { offset: 7 }));
    expect([...plain(result), result.stopReason, result.epochs]).toEqual(["", 7, "optimal", 0]);
  });

  it.each([3, 100])("ends by itself on a zero matrix of size %i", async (size) => {
    const { solution, energy } = await solve(QuboMatrix.fromEntries(size, []));
    expect([solution.length, energy]).toEqual([size, 0]);
  });

  it.each([
    ["one variable", [[-2]], "1", -2],
    ["no couplings", diagonal(-1, 2, -3), "101", -4],
    [
      "no couplings, past enumeration",
      diagonal(...Array(40).fill([-1, 2, -3]).flat()),
      "101".repeat(40),
      -160,
    ],
    [
      "the lower triangle",
      [
        [1, 0],
        [-5, 2],
      ],
      "11",
      -2,
    ],
    [
      "the upper triangle",
      [
        [1, -5],
        [0, 2],
      ],
      "11",
      -2,
    ],
    [
      "repeated terms",
      QuboMatrix.fromEntries(2, [
        [0, 0, 2],
        [1, 1, 3],
        [0, 1, -2],
        [1, 0, -3],
        [0, 1, -1],
      ]),
      "11",
      -1,
    ],
    [
      "fractions",
      [
        [-0.25, 0.625],
        [0, -0.5],
      ],
      "01",
      -0.5,
    ],
    [
      "sums past 32 bits",
      [
        [-2e9, -1],
        [0, -2e9],
      ],
      "11",
      -4_000_000_001,
    ],
    [
      "huge coefficients",
      A.map((row) => row.map((value) => value * 2 ** 1000)),
      "101",
      -6 * 2 ** 1000,
    ],
    [
      "tiny coefficients",
      A.map((row) => row.map((value) => value * 2 ** -1000)),
      "101",
      -6 * 2 ** -1000,
    ],
    ["unconnected parts", B, "101".repeat(8), -48],
  ])("solves %s", async (_, problem, bits, energy) => {
    expect(plain(await solve(problem))).toEqual([bits, energy]);
  });

  it.each([3, 50])("caps a tenure of %i", async (tenure) => {
    expect(plain(await solve(A, { tenure, machine: recordingMachine(2) }))).toEqual(["101", -6]);
  });

  it("keeps an Ising offset: directly, as a QUBO and through a machine", async () => {
    const model = IsingModel.from({ h: [1, -2], couplings: [[0, 1, 3]], offset: 10 });
    const expected = { spins: Int8Array.of(-1, 1), energy: 4 };
    expect(await solve(model)).toMatchObject(expected);
    expect(await solve(model, { machine: exactMachine() })).toMatchObject(expected);
    expect(plain(await solve(model.toQubo()))).toEqual(["01", 4]);
  });

  it.each([
    [A.with(1, [0, -2, Number.NaN]), "[1][2] is NaN"],
    [A.with(2, [0, 0, Number.POSITIVE_INFINITY]), "[2][2] is Infinity"],
    [
      [
        [-1e308, 0],
        [0, -1e308],
      ],
      "overflow",
    ],
  ])("refuses what is not a number %#", async (rows, text) => {
    await expect(solve(rows)).rejects.toEqual(refusal("INVALID_INPUT", text));
  });

  it("returns several solutions, best first and none twice", async () => {
    const three = await solve(A, { keep: 3 });
    expect(three.solutions.map(plain)).toEqual([
      ["101", -6],
      ["001", -4],
      ["100", -3],
    ]);
    const { solutions } = await solve(A, { keep: 20 });
    expect(solutions.map(({ energy }) => energy)).toEqual([-6, -4, -3, -2, -1, -1, 0, 1]);
    expect(new Set(solutions.map(({ solution }) => solution.join(""))).size).toBe(8);
  });

  it("returns at the time limit while the machine is still busy", async () => {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] });
    const spies = [
      vi.spyOn(clock, "now").mockImplementation(() => performance.now()),
      vi.spyOn(clock, "after").mockImplementation((delayMs, action) => {
        const timer = setTimeout(action, delayMs);
        return () => clearTimeout(timer);
      }),
      vi.spyOn(clock, "standsStill").mockReturnValue(false),
    ];
    onTestFinished(() => {
      for (const spy of spies) spy.mockRestore();
    });
    const machine = recordingMachine(6, () => {
      queueMicrotask(() => vi.advanceTimersByTime(200));
      return hang();
    });
    const result = await solve(B, { machine, timeLimitMs: 200 });
    expect(result).toMatchObject({ stopReason: "time-limit", energy: B.energy(result.solution) });
    expect(result.elapsedMs).toBe(200);
    expect(machine.calls[0].signal.aborted).toBe(true);
  });

  it("can be aborted while the machine hangs, and the next run is normal", async () => {
    const controller = new AbortController();
    const machine = recordingMachine(6, () => {
      setTimeout(() => controller.abort());
      return hang();
    });
    const result = await solve(B, { machine, signal: controller.signal });
    expect(result).toMatchObject({ stopReason: "aborted", energy: B.energy(result.solution) });
    expect(machine.calls.map(({ signal }) => signal.aborted)).toEqual([true]);
    expect((await solve(B)).energy).toBe(-48);
  });

  it("starts from a given state, which it leaves alone", async () => {
    const start = Uint8Array.of(0, 1, 0);
    expect(plain(await solve(A, { initialSolutions: [start] }))).toEqual(["101", -6]);
    expect([...start]).toEqual([0, 1, 0]);
  });

  it.each([
    [[0, 7, 1], "options.initialSolutions[0][1] is 7"],
    [[0, 1], "options.initialSolutions[0] is an array of length 2"],
  ])("refuses the start state %j", async (start, text) => {
    await expect(solve(A, { initialSolutions: [start] })).rejects.toEqual(
      refusal("INVALID_OPTION", text),
    );
  });

  it("calls a given machine however small the problem, and counts the calls", async () => {
    const machine = recordingMachine(50);
    const { stats } = await solve(A, { machine });
    expect(stats.machineCalls).toBeGreaterThan(0);
    expect(stats).toMatchObject({ machineCalls: machine.calls.length, machineImprovements: 0 });
  });

  it.each([
    [
      "throws",
      (error) => {
        throw error;
      },
    ],
    ["rejects", (error) => Promise.reject(error)],
  ])("hands on the cause and the best so far when the machine %s", async (_, fail) => {
    const cause = new Error("Too hot.");
    const machine = recordingMachine(6, () => fail(cause));
    const error = await solve(B, { machine, initialSolutions: [B_MINIMUM] }).catch(
      (error) => error,
    );
    expect(error).toEqual(refusal("MACHINE_FAILED", "Too hot."));
    expect(error.cause).toBe(cause);
    expect(error.best.energy).toBe(-48);
  });

  it.each([
    ["bits for spins", (size) => ({ samples: [new Uint8Array(size)] }), "samples[0][0] is 0"],
    ["too few values", () => ({ samples: [[]] }), "samples[0] is an array of length 0"],
    ["NaN", (size) => ({ samples: [Array(size).fill(Number.NaN)] }), "samples[0][0] is NaN"],
    ["no samples", () => ({ samples: [] }), "samples is an array of length 0"],
    ["nothing", () => undefined, "answer is undefined"],
  ])("refuses a machine that answers with %s", async (_, answer, text) => {
    const machine = recordingMachine(6, ({ size }) => answer(size));
    await expect(solve(B, { machine })).rejects.toEqual(refusal("MACHINE_FAILED", text));
  });

  it("is not made worse by poor answers", async () => {
    const machine = recordingMachine(6, ({ size }) => ({ samples: [Array(size).fill(1)] }));
    expect((await solve(B, { machine })).energy).toBe(-48);
  });
});

it("solves a chain of 200,000, which as a full matrix would not fit in memory", async () => {
  const size = 200_000;
  function* chain() {
    for (let i = 0; i < size; i++) {
      yield [i, i, -1];
      if (i > 0) yield [i - 1, i, 2];
    }
  }
  const { energy } = await solveQubo(QuboMatrix.fromEntries(size, chain()), {
    seed: 0,
    maxEpochs: 3,
  });
  expect(energy).toBe(-100_000);
});
