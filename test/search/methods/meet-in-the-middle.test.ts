import { Model, sum } from "icd2s";
import { expect, it } from "vitest";
import { range } from "../../support/models";
import { uniformStream } from "../../support/problems";
import { expectUnsuited, solveAlone } from "./alone";
import { ringCover } from "./problems";

it("meeting solves a few dense equations, beside other rows", async () => {
  const next = uniformStream(1);
  const model = new Model();
  const x = range(30).map((j) => model.binary(`x${j}`));
  for (const row of range(4)) {
    const weights = x.map(() => 1 + Math.floor(100 * next()));
    const equals = weights.reduce((total, weight, j) => total + (j % 2) * weight, 0);
    model.constrain(`row ${row}`, sum(x.map((bit, j) => bit.times(weights[j]))), { equals });
  }
  model.constrain("loose", sum(x.map((bit, j) => bit.times(j + 1))), { atMost: 400 });
  for (const j of range(14))
    model.constrain(`either ${j}`, x[2 * j].plus(x[2 * j + 2]).plus(x[29]), { atMost: 2 });
  expect((await solveAlone("meeting", model, { maxEpochs: 6 })).feasible).toBe(true);
  await expectUnsuited("meeting", ringCover(60, 3));
});
