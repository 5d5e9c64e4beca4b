import { sum } from "icd2s";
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

it("keeps a row of another kind", async () => {
  const model = ringCover(60, 2);
  const some = ["x0", "x1", "x30", "x31"].map((name) => model.variables.get(name));
  model.constrain("three of four", sum(some), { atLeast: 3 });
  expect(await solveAlone("conflicts", model)).toMatchObject({ feasible: true, objective: 31 });
});
