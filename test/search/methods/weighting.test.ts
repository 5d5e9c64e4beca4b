import { expect, it } from "vitest";
import { labsModel } from "../../support/models";
import { expectUnsuited, solveAlone } from "./alone";
import { ringCover } from "./problems";

it("weighting finds the least cover", async () => {
  expect(await solveAlone("weighting", ringCover(60, 3))).toMatchObject({
    feasible: true,
    objective: 20,
  });
  await expectUnsuited("weighting", labsModel(40));
});
