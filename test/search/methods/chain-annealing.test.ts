import { expect, it } from "vitest";
import { balancingModel, plantedDurations } from "../../support/textbook-models";
import { solveAlone } from "./alone";
import { ringColouring } from "./problems";

it.each(["chain-annealing", "chain-reheating", "chain-crossover"])(
  "%s colours a ring",
  async (method) => {
    expect(await solveAlone(method, ringColouring(15))).toMatchObject({
      feasible: true,
      objective: 0,
    });
  },
);

it("swaps jobs between machines that are full", async () => {
  const model = balancingModel(plantedDurations(8, 100, 1), 8);
  expect((await solveAlone("chain-annealing", model, { maxEpochs: 6 })).objective).toBe(100);
});
