import { expect, it } from "vitest";
import { expectUnsuited, solveAlone } from "./alone";
import { ringColouring, ringCover } from "./problems";

it.each(["chain-annealing", "chain-reheating", "chain-crossover"])(
  "%s colours a ring",
  async (method) => {
    expect(await solveAlone(method, ringColouring(15))).toMatchObject({
      feasible: true,
      objective: 0,
    });
    await expectUnsuited(method, ringCover(61, 2));
  },
);
