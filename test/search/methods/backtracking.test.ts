import { expect, it } from "vitest";
import { expectUnsuited, solveAlone } from "./alone";
import { ringColouring, ringCover } from "./problems";

it("backtracking proves the optimum of a small model with products", async () => {
  expect(await solveAlone("backtracking", ringColouring(9))).toMatchObject({
    objective: 0,
    stopReason: "optimal",
  });
  await expectUnsuited("backtracking", ringCover(60, 3));
});
