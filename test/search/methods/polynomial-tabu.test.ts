import { sum } from "icd2s";
import { expect, it } from "vitest";
import { labsModel } from "../../support/models";
import { expectUnsuited, solveAlone } from "./alone";
import { ringCover } from "./problems";

it("polynomial-tabu finds the sequence of 27 with the least autocorrelation", async () => {
  expect((await solveAlone("polynomial-tabu", labsModel(27))).objective).toBe(37);
  await expectUnsuited("polynomial-tabu", ringCover(60, 3));
});

it("keeps a row of another kind", async () => {
  const model = labsModel(20);
  model.constrain("biased", sum([...model.variables.values()].slice(0, 9)), { atLeast: 7 });
  const { objective } = await model.solve({ without: ["polynomial-tabu"], seed: 1, maxEpochs: 50 });
  expect(await solveAlone("polynomial-tabu", model)).toMatchObject({ feasible: true, objective });
});
