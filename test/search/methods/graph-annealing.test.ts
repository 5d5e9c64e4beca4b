import { expect, it } from "vitest";
import { expectUnsuited, solveAlone } from "./alone";
import { plantedDense, plantedSparse } from "./problems";

const { problem, lowest } = plantedSparse(200);

it.each(["annealing", "reheating"])("%s solves a sparse problem", async (method) => {
  expect((await solveAlone(method, problem)).energy).toBe(lowest);
  await expectUnsuited(method, plantedDense(80).problem);
});

it("contraction joins the good parts of its parents", async () => {
  const { hidden } = plantedSparse(200);
  const spoil = (isSpoilt) => hidden.map((bit, i) => (isSpoilt(i) ? 1 - bit : bit));
  const initialSolutions = [0, 1, 2].map((part) => spoil((i) => Math.floor(i / 15) === part));
  expect((await solveAlone("contraction", problem, { initialSolutions })).energy).toBe(lowest);
});
