import { expect, it } from "vitest";
import { expectUnsuited, solveAlone } from "./alone";
import { plantedDense, plantedSparse } from "./problems";

it.each(["bifurcation", "recombination"])("%s solves a large full matrix", async (method) => {
  const { problem, lowest } = plantedDense(240);
  expect((await solveAlone(method, problem)).energy).toBe(lowest);
  await expectUnsuited(method, plantedDense(80).problem);
  await expectUnsuited(method, plantedSparse(400).problem);
});
