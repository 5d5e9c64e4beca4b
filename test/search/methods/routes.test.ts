import { Model, sum } from "icd2s";
import { describe, expect, it } from "vitest";
import {
  randomTable,
  range,
  routingModel,
  tourMatrix,
  tourModel,
} from "../../support/textbook-models";
import { expectUnsuited, provenWithout, solveAlone } from "./alone";
import { arrangements, ringCover } from "./problems";

const SEEDS = [1, 2, 3];
const tours = arrangements(range(8).slice(1)).map((rest) => [0, ...rest]);
const lengthOf = (distance, tour) =>
  tour.reduce((total, stop, k) => total + distance[stop][tour[(k + 1) % tour.length]], 0);
const shortest = (distance, some = tours) =>
  Math.min(...some.map((tour) => lengthOf(distance, tour)));

describe.each(SEEDS)("routes, on the one-way tour %i", (seed) => {
  const distance = randomTable(8, seed);

  it("finds the shortest, as a model and as a shuffled matrix", async () => {
    expect((await solveAlone("routes", tourModel(distance))).objective).toBe(shortest(distance));
    expect((await solveAlone("routes", tourMatrix(distance, seed))).energy).toBe(
      shortest(distance),
    );
  });

  it("keeps a row that the shortest breaks", async () => {
    const best = tours.find((tour) => lengthOf(distance, tour) === shortest(distance));
    const model = tourModel(distance);
    const same = [2, 3, 5].map((k) => model.variables.get(`visit ${k}`).is(best[k]));
    model.constrain("differs", sum(same), { atMost: 1 });
    const allowed = tours.filter(
      (tour) => [2, 3, 5].filter((k) => tour[k] === best[k]).length <= 1,
    );
    const result = await solveAlone("routes", model);
    expect(result).toMatchObject({ feasible: true, objective: shortest(distance, allowed) });
  });

  it("finds it when it is written with arcs and ranks, and a large factor", async () => {
    const model = new Model();
    const arc = range(8).map((i) => range(8).map((j) => (i === j ? 0 : model.binary(`${i}>${j}`))));
    const rank = range(8).map((i) => i && model.real(`rank ${i}`, 1, 7));
    for (const i of range(8)) {
      model.constrain(`leave ${i}`, sum(arc[i]), { equals: 1 });
      model.constrain(`enter ${i}`, sum(arc.map((row) => row[i])), { equals: 1 });
      for (const j of range(8).filter((j) => i > 0 && j > 0 && i !== j))
        model.constrain(`${i} ${j}`, rank[i].minus(rank[j]).plus(arc[i][j].times(8)), {
          atMost: 7,
        });
    }
    model.minimize(
      sum(range(64).map((k) => sum([arc[k >> 3][k & 7]]).times(distance[k >> 3][k & 7]))),
    );
    expect(await solveAlone("routes", model)).toMatchObject({
      feasible: true,
      objective: shortest(distance),
    });
  });
});

describe.each(SEEDS)("routes, on the deliveries %i", (seed) => {
  const deliveries = {
    distance: randomTable(7, seed),
    demand: [0, 4, 7, 3, 6, 5, 2],
    capacity: 14,
  };
  const leaving = (model) => sum(range(6).map((k) => model.variables.get(`0>${k + 1}`)));
  const windows = range(7).map((i) => (i === 0 ? [0, 400, 0] : [25 * i, 25 * i + 45, 5]));

  it.each([
    ["loads", () => routingModel(deliveries)],
    ["windows", () => routingModel({ ...deliveries, windows })],
    [
      "a fleet",
      (model = routingModel(deliveries)) => model.constrain("vans", leaving(model), { equals: 4 }),
    ],
    [
      "a rule of another kind",
      (model = routingModel(deliveries)) => {
        const loads = ["load 1", "load 2", "load 4"].map((name) => model.variables.get(name));
        return model.constrain("early", sum(loads), { atMost: 20 });
      },
    ],
  ])("reaches the optimum with %s", async (_, make) => {
    const objective = await provenWithout("routes", make());
    expect(await solveAlone("routes", make())).toMatchObject({ feasible: true, objective });
  });
});

it("does not suit a covering", () => expectUnsuited("routes", ringCover(60, 3)));
