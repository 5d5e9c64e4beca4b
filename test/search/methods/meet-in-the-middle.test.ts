import { Model, sum } from "icd2s";
import { expect, it } from "vitest";
import { range } from "../../support/models";
import { uniformStream } from "../../support/problems";
import { expectUnsuited, solveAlone } from "./alone";
import { ringCover } from "./problems";

it("meeting solves a few dense equations", async () => {
  const next = uniformStream(1);
  const model = new Model();
  const x = range(30).map((j) => model.binary(`x${j}`));
  for (const row of range(4)) {
    const weights = x.map(() => 1 + Math.floor(100 * next()));
    const equals = weights.reduce((total, weight, j) => total + (j % 2) * weight, 0);
    model.constrain(`row ${row}`, sum(x.map((bit, j) => bit.times(weights[j]))), { equals });
  }
  expect((await solveAlone("meeting", model, { maxEpochs: 6 })).feasible).toBe(true);
  await expectUnsuited("meeting", ringCover(60, 3));
});
