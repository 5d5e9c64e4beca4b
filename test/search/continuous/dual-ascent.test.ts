import { expect, it } from "vitest";
import { Model, sum } from "../../../src";
import { Columns } from "../../../src/modeling/columns";
import { toProgram } from "../../../src/modeling/to-program";
import { ascentBound } from "../../../src/search/continuous/dual-ascent";
import { complete } from "../../../src/support/steps";

const boundOf = ({ definition }) =>
  complete(ascentBound(complete(toProgram(definition, new Columns(definition)))));
const weighted = (x, weights) => sum(x.map((one, j) => one.times(weights[j])));

it("counts the cheapest option of each choice", () => {
  const model = new Model();
  const x = model.binaries("x", [2, 3]);
  for (const own of x) model.require(sum(own).equals(1));
  expect(boundOf(model.minimize(weighted(x.flat(), [5, 3, 9, -2, -7, -4])))).toBeCloseTo(-4, 9);
});

it("fills a knapsack with the best ratios, and a part of the next item", () => {
  const model = new Model();
  const x = model.binaries("x", [4]);
  model.require(weighted(x, [10, 20, 30, 40]).atMost(50));
  expect(boundOf(model.maximize(weighted(x, [60, 100, 120, 40])))).toBeCloseTo(-240, 9);
});
