import { IsingModel, solveQubo } from "icd2s";
import { beforeAll, describe, expect, it } from "vitest";
import { checkTerms } from "../../src/cluster/check-terms";
import { receivePayload, sendPayload } from "../../src/cluster/problem-transfer";
import { replySchema } from "../../src/cluster/replies";
import { taskSchema } from "../../src/cluster/task-schema";
import { decode, encode } from "../../src/cluster/wire";
import { complete } from "../../src/support/steps";
import { answerOf, assignmentModel, labsModel, range } from "../support/models";
import { refusal } from "../support/refusal";
import { loopback, partsIn } from "./loopback";
import { CASES, DENSE, essence, SPARSE } from "./problems";

const { signal } = new AbortController();

it.each(CASES)("the wire changes nothing about %s", async (_, problem, settings) => {
  const options = { ...settings, seed: 3, maxEpochs: 6, keep: 4 };
  const log = [];
  const remote = await solveQubo(problem, { ...options, cluster: loopback(log) });
  expect(essence(remote)).toEqual(essence(await solveQubo(problem, options)));
  expect(log.length).toBeGreaterThanOrEqual(6);
});

describe.each([
  ["an assignment", assignmentModel(6, 60, 1)],
  ["a model with products in its rows", labsModel(40)],
])("a cluster given %s", (_, model) => {
  const options = { seed: 3, maxEpochs: 4, keep: 2 };

  it("gives the answer of one thread", async () => {
    const log = [];
    const remote = await model.solve({ ...options, cluster: loopback(log) });
    expect(answerOf(remote)).toEqual(answerOf(await model.solve({ ...options, threads: 1 })));
    expect(log.length).toBeGreaterThanOrEqual(16);
  });

  it.each([
    [{ bound: -1e9 }, /bound is -1000000000/],
    [{ bound: Infinity }, /bound is Infinity/],
    [{ solution: new Float64Array(3) }, /solution/],
    [{ violation: 0.5 }, /violation is 0.5/],
    [{ energy: -1e9 }, /energy is -1000000000/],
  ])("does not believe %j", async (lie, message) => {
    const cluster = loopback([], (outcome) => ({ ...outcome, ...lie }));
    await expect(model.solve({ ...options, cluster })).rejects.toThrow(
      refusal("WORKER_FAILED", message),
    );
  });
});

describe("a worker refuses a task", () => {
  const log = [];
  const sample = (kind) => log.find(({ task }) => task.method === kind);
  const read = (text, prepared) => () => decode("task", text, taskSchema(prepared));
  beforeAll(async () => {
    // Contraction needs solutions from two basins, which only a frustrated graph gives.
    const couplings = range(3000).map((k) => [
      k % 1000,
      (k + 1 + (((k % 997) * (1 + (k % 7))) % 998)) % 1000,
      1,
    ]);
    const glass = IsingModel.from({ h: new Int8Array(1000), couplings });
    for (const [, problem, settings] of [...CASES, ["a glass", glass, {}]]) {
      await solveQubo(problem, { ...settings, seed: 3, maxEpochs: 6, cluster: loopback(log) });
    }
  });

  it.each([
    ["tabu", { start: new Uint8Array(3) }, "task.plan.start"],
    ["tabu", { start: { length: 260 } }, "task.plan.start"],
    ["tabu", { tenure: -1 }, "task.plan.tenure is -1"],
    ["tabu", { moves: 0.5 }, "task.plan.moves is 0.5"],
    ["tabu", { seed: undefined }, "task.plan.seed"],
    ["tabu", { core: [1e9] }, "task.plan.core"],
    ["hopping", { tournamentSize: 1e9 }, "task.plan.tournamentSize is 1000000000"],
    ["hopping", { cold: 0 }, "task.plan.cold is 0"],
    ["bifurcation", { tilt: Number.NaN }, "task.plan.tilt"],
    ["bifurcation", { parents: [new Uint8Array(261)] }, "task.plan.parents.0"],
    ["contraction", { parents: [] }, "task.plan.parents"],
    ["annealing", { cooling: { sweeps: 9, hot: 2, cold: 0 } }, "task.plan.cooling.hot is 2"],
    ["one-hot", { roundMoves: 0 }, "task.plan.roundMoves is 0"],
  ])("of kind %s with %j", (kind, change, message) => {
    const { task, prepared } = sample(kind);
    expect(read(encode({ ...task, plan: { ...task.plan, ...change } }), prepared)).toThrow(
      refusal("INVALID_INPUT", message),
    );
  });

  it.each([
    ["annealing", "bifurcation"],
    ["one-hot", "bifurcation"],
  ])("of kind %s on the problem of %s", (kind, other) => {
    expect(read(encode(sample(kind).task), sample(other).prepared)).toThrow("task.method");
  });

  it("of no method", () => {
    const { task, prepared } = sample("tabu");
    expect(read(encode({ ...task, method: "script" }), prepared)).toThrow("task.method");
  });

  it.each([2, -1, 0.5, Number.NaN])(
    "whose start gives a binary variable the value %d",
    async (value) => {
      const tasks = [];
      await assignmentModel(6, 60, 1).solve({ seed: 3, maxEpochs: 3, cluster: loopback(tasks) });
      const { task, prepared } = tasks.find(({ task }) => task.plan.start);
      const plan = { ...task.plan, start: task.plan.start.with(7, value) };
      expect(read(encode({ ...task, plan }), prepared)).toThrow("task.plan.start");
    },
  );

  it("that is not JSON", () => {
    expect(read("{", sample("tabu").prepared)).toThrow(
      refusal("INVALID_INPUT", "cannot be unpacked"),
    );
  });
});

describe("a coordinator refuses an outcome", () => {
  const honest = { solution: new Uint8Array(9), energy: 0, moves: 1, work: 1 };
  it.each([
    { solution: new Uint8Array(10) },
    { energy: Number.NEGATIVE_INFINITY },
    { work: -1 },
    { flipCounts: new Uint32Array(8) },
    { flipCounts: new Uint32Array(1e4) },
  ])("that is malformed: %#", (change) => {
    const text = encode({
      kind: "outcome",
      worker: "w",
      task: "0",
      outcome: { ...honest, ...change },
    });
    expect(() =>
      decode("reply", text, replySchema({ image: { size: 9 } }), "WORKER_FAILED"),
    ).toThrow(refusal("WORKER_FAILED", "reply"));
  });
});

describe("a worker refuses a problem", () => {
  const spoil = (name, place, value) => (terms) => {
    (terms[name] ?? terms.couplings[name])[place] = value;
  };
  it.each([
    ["a column out of range", SPARSE, spoil("columns", 5, 900), "columns[5] is 900"],
    ["a row past the end", SPARSE, spoil("rowStart", 4, 1e9), "rowStart[4]"],
    ["a weight that is no number", SPARSE, spoil("values", 0, Number.NaN), "is NaN"],
    ["an infinite field", SPARSE, spoil("linear", 0, Number.POSITIVE_INFINITY), "finite"],
    ["a lopsided pair", DENSE, spoil("values", 1, 0), "rowMagnitudes[0]"],
    ["a diagonal", DENSE, spoil("values", 0, 1), "weight(0, 0)"],
  ])("with %s", (_, { terms }, change, message) => {
    const copy = structuredClone(terms);
    change(copy);
    expect(() => complete(checkTerms(copy))).toThrow(refusal("INVALID_INPUT", message));
  });

  it.each([
    ["values@0", () => Buffer.alloc(3), "problem.values@0"],
    ["header", (old) => `${old}`.replace('"size":260', '"size":1e6'), "problem.size is 1000000"],
  ])("whose %s is wrong", async (part, change, message) => {
    const map = new Map();
    await sendPayload(partsIn(map), { problem: DENSE.terms, strategy: "auto" }, signal);
    map.set(part, change(map.get(part)));
    await expect(receivePayload(partsIn(map), signal)).rejects.toEqual(
      refusal("INVALID_INPUT", message),
    );
  });
});
