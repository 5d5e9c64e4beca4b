import { solveQubo } from "icd2s";
import { describe, expect, it } from "vitest";
import { loopback } from "../../cluster/loopback";
import { glass, KINDS } from "../../support/proof-problems";

const sign = (u) => (u < 0.5 ? -1 : 1);
const essence = ({ solution, bound, stopReason, epochs, stats }) => [
  solution,
  bound,
  stopReason,
  epochs,
  stats.methods,
];

const PROBLEMS = new Map([
  ["sphere-decoding", KINDS["squares of low rank"](46, 1)],
  ["semidefinite", KINDS["a cut"](70, 3)],
  ["odd-cycles", glass(110, 1, sign, 5.5 / 110)],
]);

describe.each([...PROBLEMS])("%s", (method, problem) => {
  const options = {
    seed: 1,
    prove: true,
    without: [...PROBLEMS.keys()].filter((name) => name !== method),
  };

  it("grows one tree across tasks, the same on one thread, two threads and a cluster", async () => {
    const here = await solveQubo(problem, { ...options, threads: 1 });
    expect(here).toMatchObject({ stopReason: "optimal", bound: here.energy, gap: 0 });
    expect(here.stats.methods[method].tasks).toBeGreaterThan(2);
    for (const where of [{ threads: 2 }, { cluster: loopback() }])
      expect(essence(await solveQubo(problem, { ...options, ...where }))).toEqual(essence(here));
  });

  it.each([
    ["closes what it has not searched", (outcome) => outcome.open && { ...outcome, open: [] }],
    ["gives no subtrees", (outcome) => ({ ...outcome, open: undefined })],
  ])("refuses a worker that %s", async (_, lie) => {
    const cluster = loopback([], (outcome) => lie(outcome) ?? outcome);
    await expect(solveQubo(problem, { ...options, cluster })).rejects.toThrow("outcome.open");
  });
});
