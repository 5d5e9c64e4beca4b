import { expect, it } from "vitest";
import { leastSquares } from "../recovery/textbook";
import { expectUnsuited, solveAlone } from "./alone";
import { plantedDense } from "./problems";

it("relaxation fits a planted least-squares problem exactly", async () => {
  const { matrix } = leastSquares(80, 60, 1);
  expect((await solveAlone("relaxation", matrix)).energy).toBe(0);
  await expectUnsuited("relaxation", plantedDense(40).problem);
});
