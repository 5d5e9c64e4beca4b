import { expect, it } from "vitest";
import { expectUnsuited, solveAlone } from "./alone";
import { ringColouring, ringCover } from "./problems";

it.each(["branch-and-bound", "core"])("%s proves the least cover", async (method) => {
  expect(await solveAlone(method, ringCover(61, 3))).toMatchObject({
    objective: 21,
    stopReason: "optimal",
  });
  await expectUnsuited(method, ringColouring(30));
});

it.each(["ruin-and-recreate", "region"])("%s turns any cover into the least", async (method) => {
  expect(await solveAlone(method, ringCover(61, 3))).toMatchObject({
    feasible: true,
    objective: 21,
  });
});
