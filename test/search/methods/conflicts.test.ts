import { expect, it } from "vitest";
import { expectUnsuited, solveAlone } from "./alone";
import { ringCover } from "./problems";

it("conflicts finds the least vertex cover of an odd ring", async () => {
  expect(await solveAlone("conflicts", ringCover(61, 2))).toMatchObject({
    feasible: true,
    objective: 31,
  });
  await expectUnsuited("conflicts", ringCover(60, 3));
});
