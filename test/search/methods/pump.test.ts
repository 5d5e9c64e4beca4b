import { Model, sum } from "icd2s";
import { expect, it } from "vitest";
import { borrowArenaForProgram } from "../../../src/kernel/program-image";
import { Columns } from "../../../src/modeling/columns";
import { toProgram } from "../../../src/modeling/to-program";
import { prepareWithoutParts } from "../../../src/search/constrained/prepared-program";
import { RoughRelaxation } from "../../../src/search/methods/pump/rough-relaxation";
import { Workspace } from "../../../src/search/methods/workspace";
import { complete } from "../../../src/support/steps";
import { labsModel } from "../../support/models";
import { expectUnsuited, solveAlone } from "./alone";

const range = (count) => [...Array(count).keys()];

/**
 * A Latin square, in which each cell of the diagonal costs its symbol and 1. The relaxation is
 * fractional everywhere else. With `hasTotal`, a real stands for the cost.
 */
function latinSquare(side, hasTotal = false) {
  const model = new Model();
  const places = range(side);
  const has = places.map((i) =>
    places.map((j) => places.map((k) => model.binary(`x${i}_${j}_${k}`))),
  );
  for (const [a, b] of places.flatMap((a) => places.map((b) => [a, b]))) {
    model.constrain(`cell${a}_${b}`, sum(has[a][b]), { equals: 1 });
    model.constrain(`row${a}_${b}`, sum(places.map((j) => has[a][j][b])), { equals: 1 });
    model.constrain(`column${a}_${b}`, sum(places.map((i) => has[i][a][b])), { equals: 1 });
  }
  const cost = sum(places.flatMap((i) => has[i][i].map((bit, k) => bit.times(k + 1))));
  const total = hasTotal ? model.real("total", 0, 1e5) : cost;
  if (hasTotal) model.constrain("sum", total.minus(cost), { equals: 0 });
  model.minimize(total);
  return model;
}

function relaxationOf({ definition }) {
  const program = complete(toProgram(definition, new Columns(definition)));
  const arena = borrowArenaForProgram(program);
  return new RoughRelaxation(new Workspace(arena, complete(prepareWithoutParts(arena, program))));
}

it.each([false, true])("finds the cheapest Latin square (cost as a real: %s)", async (hasTotal) => {
  const { feasible, objective } = await solveAlone("pump", latinSquare(9, hasTotal), {
    maxEpochs: 1,
  });
  expect(feasible).toBe(true);
  expect(objective).toBeCloseTo(9, 5);
});

it("leaves out models with products", () => expectUnsuited("pump", labsModel(40)));

it("comes close to the optimum of the relaxation, and to its prices", () => {
  const model = new Model();
  const [x, y, z] = ["x", "y", "z"].map((name) => model.integer(name, 0, 9));
  model.constrain("first", sum([x.times(2), y, z.times(2)]), { atLeast: 4 });
  model.constrain("second", sum([x, y.times(3), z]), { atLeast: 6 });
  model.minimize(sum([x.times(3), y.times(4), z.times(5)]));
  const { point, reducedCosts } = complete(relaxationOf(model).within(1e8));
  const near = (values) => values.map((value) => expect.closeTo(value, 2));
  expect([...point]).toEqual(near([1.2, 1.6, 0]));
  expect([...reducedCosts]).toEqual(near([0, 0, 2]));
});

it("tells a task the same, whatever the thread has done before", () => {
  const [fresh, used] = [0, 1].map(() => relaxationOf(latinSquare(20)));
  complete(used.within(1e9));
  expect(complete(used.within(1e7))).toEqual(complete(fresh.within(1e7)));
});
