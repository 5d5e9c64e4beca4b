import { BUILT_IN_METHODS, Model, solveQubo } from "icd2s";
import { expect } from "vitest";
import { loopback } from "../../cluster/loopback";

export const allBut = (...names) => BUILT_IN_METHODS.filter((name) => !names.includes(name));

const solve = (problem, options) =>
  problem instanceof Model ? problem.solve(options) : solveQubo(problem, options);

/**
 * The result of one method with no other. It is run twice: here, and through the cluster's checks,
 * which hold its tasks to their fields and its outcomes to their energies.
 */
export async function solveAlone(method, problem, options = {}) {
  const settings = { seed: 1, maxEpochs: 3, without: allBut(method), ...options };
  const here = await solve(problem, { ...settings, threads: 1 });
  const remote = await solve(problem, { ...settings, cluster: loopback() });
  expect(Object.keys(here.stats.methods)).toEqual([method]);
  expect([remote.solution, remote.values]).toEqual([here.solution, here.values]);
  expect(remote.stats.moves).toBe(here.stats.moves);
  return here;
}

/** What the other methods prove to be the best objective. */
export async function provenWithout(method, model) {
  const { objective, stopReason } = await model.solve({
    seed: 1,
    maxEpochs: 1e4,
    without: [method],
  });
  expect(stopReason).toBe("optimal");
  return objective;
}

export async function expectUnsuited(method, problem) {
  const solving = solve(problem, { maxEpochs: 1, without: allBut(method) });
  await expect(solving).rejects.toThrow("leaves out every method that suits this problem");
}
