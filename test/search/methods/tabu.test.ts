import { expect, it } from "vitest";
import { expectUnsuited, solveAlone } from "./alone";
import { plantedDense, plantedSparse } from "./problems";

it.each([
  ["a full matrix", plantedDense(80)],
  ["a sparse one, where it starts from a member", plantedSparse(200)],
])("tabu solves %s", async (_, { problem, lowest }) => {
  expect((await solveAlone("tabu", problem, { maxEpochs: 10 })).energy).toBe(lowest);
});

it("multistart is for a matrix with uneven rows", async () => {
  const { problem, lowest } = plantedDense(240, (i) => (i % 5 === 0 ? 6 : 1));
  expect((await solveAlone("multistart", problem)).energy).toBe(lowest);
  await expectUnsuited("multistart", plantedDense(240).problem);
});
