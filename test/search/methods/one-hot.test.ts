import { Model, sum } from "icd2s";
import { expect, it } from "vitest";
import {
  colouringMatrix,
  colouringModel,
  plantedGraph,
  range,
} from "../../support/textbook-models";
import { expectUnsuited, solveAlone } from "./alone";
import { plantedDense, ringColouring } from "./problems";

const graph = plantedGraph(90, 6, 0.3, 1);

it("one-hot colours a graph, as a model and as a shuffled matrix", async () => {
  const result = await solveAlone("one-hot", colouringModel(graph, 6));
  expect(result).toMatchObject({ feasible: true, stopReason: "optimal" });
  expect((await solveAlone("one-hot", colouringMatrix(graph, 6, 1))).energy).toBe(0);
  await expectUnsuited("one-hot", plantedDense(80).problem);
});

it("takes clashes that are products, in the objective or in a row", async () => {
  expect((await solveAlone("one-hot", ringColouring(30))).objective).toBe(0);
  const model = new Model();
  const colour = range(graph.size).map((v) => model.oneOf(`v${v}`, range(6)));
  for (const [a, b] of graph.edges) {
    const same = sum(range(6).map((c) => colour[a].is(c).times(colour[b].is(c))));
    model.constrain(`${a}-${b}`, same, { equals: 0 });
  }
  expect((await solveAlone("one-hot", model)).feasible).toBe(true);
});

it("keeps rows of another kind", async () => {
  const model = colouringModel(plantedGraph(60, 5, 0.15, 1), 5);
  const users = sum([...model.variables.values()].map((choice) => choice.is(0)));
  model.constrain("rare", users, { equals: 2 });
  expect((await solveAlone("one-hot", model)).feasible).toBe(true);
});

it("leaves vertices without a colour where a matrix has too few", async () => {
  const complete = plantedGraph(12, 12, 1, 1);
  expect((await solveAlone("one-hot", colouringMatrix(complete, 9, 1))).energy).toBe(3);
});
