import { Model, sum } from "icd2s";
import { describe, expect, it } from "vitest";
import { Random } from "../../../src/support/random";
import * as textbook from "../../support/textbook-models";
import { allBut } from "../methods/alone";

const { randomTable, range } = textbook;
const random = new Random(1);
const jobs = range(6).map(() =>
  random.shuffle(range(5)).map((machine) => [machine, 1 + random.below(30)]),
);
const demand = range(14).map((stop) => stop && 1 + random.below(9));

describe.each([
  ["routes", "a tour", () => textbook.tourModel(randomTable(14, 1))],
  [
    "routes",
    "deliveries",
    () => textbook.routingModel({ distance: randomTable(14, 1), demand, capacity: 20 }),
  ],
  [
    "assignment",
    "an assignment",
    () => textbook.assignmentModel(randomTable(9, 1), randomTable(9, 2)),
  ],
  ["critical-path", "a job shop", () => textbook.jobShopModel(jobs)],
  [
    "one-hot",
    "a colouring",
    () => textbook.colouringModel(textbook.plantedGraph(40, 5, 0.3, 1), 5),
  ],
])("%s, on %s", (method, _, make) => {
  it("does as well with one loose row more", async () => {
    const options = { seed: 1, maxEpochs: 3, without: allBut(method) };
    const { objective } = await make().solve(options);
    expect(await textbook.withLooseRow(make()).solve(options)).toMatchObject({
      feasible: true,
      objective,
    });
  });

  it("goes first, also beside a variable of another kind", async () => {
    const model = make();
    const spare = ["a", "b"].map((name) => model.integer(name, 0, 9));
    model.constrain("spare", spare[0].times(3).plus(spare[1].times(5)), { equals: 30 });
    const { stats, feasible } = await model.solve({ seed: 1, maxEpochs: 8 });
    expect([Object.keys(stats.methods)[0], feasible]).toEqual([method, true]);
  });
});

it("calls a point optimal at once only if nothing in the box costs less", async () => {
  const solve = (first, others = 1) => {
    const model = new Model();
    const x = range(120).map((j) => model.binary(`x${j}`));
    model.constrain("half", sum(x), { equals: 60 });
    const pairs = x.map((bit, j) => bit.times(x[(j + 1) % 120]).times(j === 0 ? first : others));
    return model.minimize(sum(pairs)).solve({ seed: 1, maxEpochs: 10 });
  };
  expect(await solve(1)).toMatchObject({ objective: 0, stopReason: "optimal" });
  expect(await solve(-5)).toMatchObject({ objective: -5, stopReason: "optimal" });
  // The box allows −120, and the row only −59.
  expect(await solve(-1, -1)).toMatchObject({ feasible: true, stopReason: "max-epochs" });
});
