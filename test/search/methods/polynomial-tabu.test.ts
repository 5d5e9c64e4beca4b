import { expect, it } from "vitest";
import { labsModel } from "../../support/models";
import { expectUnsuited, solveAlone } from "./alone";
import { ringCover } from "./problems";

it("polynomial-tabu finds the sequence of 27 with the least autocorrelation", async () => {
  expect((await solveAlone("polynomial-tabu", labsModel(27))).objective).toBe(37);
  await expectUnsuited("polynomial-tabu", ringCover(60, 3));
});
