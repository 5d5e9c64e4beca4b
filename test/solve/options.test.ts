import { describe, expect, it } from "vitest";
import { exactMachine, solveQubo } from "../../src";
import { A } from "../support/problems";
import { refusal } from "../support/refusal";

describe("solveQubo rejects, and does not throw, on", () => {
  it.each([
    ["sense", "maximise", '"maximise"'],
    ["strategy", "fast", '"fast"'],
    ["seed", -1],
    ["seed", 0.5],
    ["seed", 2 ** 53],
    ["seed", null],
    ["timeLimitMs", -1],
    ["timeLimitMs", "100", '"100"'],
    ["timeLimitMs", Number.NaN],
    ["targetEnergy", Number.NEGATIVE_INFINITY],
    ["maxEpochs", 0],
    ["patience", 0],
    ["threads", 0],
    ["threads", 1.5],
    ["signal", new AbortController(), "an object"],
    ["onProgress", true],
    ["initialSolutions", Uint8Array.of(0, 1, 0), "an array of length 3"],
    ["keep", 0],
    ["populationSize", 0],
    ["tenure", -1],
    ["tenureSpread", 0.5],
    ["movesPerSearch", 0],
    ["useControlParameters", 0],
    ["useMachine", "no", '"no"'],
    ["machine", null],
    ["machineFallback", 1],
    ["onMachineEvent", 1],
    ["influenceWeight", Number.NaN],
    ["disagreementWeight", Number.POSITIVE_INFINITY],
    ["stabilityWeight", "1", '"1"'],
    ["mutationAmplitude", 0.6],
    ["mutationHalfPeriod", 0],
    ["mutationDecay", 1.1],
  ])("%s: %o", async (name, value, shown = String(value)) => {
    await expect(solveQubo(A, { [name]: value })).rejects.toEqual(
      refusal("INVALID_OPTION", `options.${name} is ${shown}; expected`),
    );
  });

  it.each([
    ["an unknown option", { timeLimit: 5 }, "options.timeLimit is not an option"],
    ["a name that every object has", { toString: 5 }, "options.toString is not an option"],
    ["options that are no object", 1000, "options is 1000"],
    ["null for options", null, "options is null"],
    ["a machine of size 0", { machine: { size: 0, solve() {} } }, "options.machine.size is 0"],
    ["a machine that cannot solve", { machine: { size: 5 } }, "options.machine.solve is undefined"],
    [
      "a machine that is switched off",
      { machine: exactMachine(), useMachine: false },
      "useMachine",
    ],
  ])("%s", async (_, options, text) => {
    await expect(solveQubo(A, options)).rejects.toEqual(refusal("INVALID_OPTION", text));
  });

  it.each([
    ["no problem", undefined, "INVALID_INPUT", "The problem is undefined"],
    ["a file name", "a.qubo", "INVALID_INPUT", 'The problem is "a.qubo"'],
    ["a flat array", [1, 2], "INVALID_INPUT", "rows[0] is 1"],
    ["ragged rows", [[1, 2], [3]], "INVALID_INPUT", "rows[1] is an array of length 1"],
    [
      "text in a row",
      [
        [1, "2"],
        [3, 4],
      ],
      "INVALID_INPUT",
      'rows[0][1] is "2"',
    ],
    ["too many variables", { length: 2e7 }, "LIMIT_EXCEEDED", "is 20000000"],
  ])("%s", async (_, problem, code, text) => {
    await expect(solveQubo(problem)).rejects.toEqual(refusal(code, text));
  });

  it("a signal that is already aborted", async () => {
    const signal = AbortSignal.abort("Too late.");
    await expect(solveQubo(A, { signal })).rejects.toMatchObject({
      code: "ABORTED",
      cause: "Too late.",
    });
  });
});

describe("solveQubo accepts", () => {
  it.each([
    { seed: undefined, machine: undefined, keep: undefined },
    { seed: Number.MAX_SAFE_INTEGER },
    { timeLimitMs: 2 ** 40, maxEpochs: 3 },
    { initialSolutions: [] },
    { tenure: 0, populationSize: 1, threads: 1024 },
  ])("%o", async (options) => {
    for (const strategy of ["auto", "paper"]) {
      const result = await solveQubo(A, Object.freeze({ strategy, seed: 1, ...options }));
      expect(result.energy).toBe(-6);
      expect(result.stopReason).not.toBe("time-limit");
    }
  });
});
