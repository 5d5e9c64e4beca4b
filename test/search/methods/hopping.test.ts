import { solveQubo } from "icd2s";
import { expect, it } from "vitest";
import { independentSet } from "../../support/graphs";
import { expectUnsuited, solveAlone } from "./alone";
import { plantedDense } from "./problems";

it("hopping solves a matrix of penalties as well as all methods do", async () => {
  const problem = independentSet(60, 0.3, 1);
  const { energy } = await solveQubo(problem, { seed: 1, maxEpochs: 10 });
  expect((await solveAlone("hopping", problem)).energy).toBe(energy);
  await expectUnsuited("hopping", plantedDense(80).problem);
});
