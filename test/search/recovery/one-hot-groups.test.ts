import { describe, expect, it } from "vitest";
import { solveQubo } from "../../../src";
import { QuboMatrix } from "../../../src/problem/qubo-matrix";
import { findChoices, findGroups } from "../../../src/search/recovery/one-hot-groups";
import { Random } from "../../../src/support/random";
import { complete } from "../../../src/support/steps";
import { gridGroups, independentSet, withOneHotGroups } from "../../support/graphs";
import { randomRows } from "../../support/problems";
import { colouringMatrix, plantedGraph } from "../../support/textbook-models";

const random = new Random(1);
const shuffled = random.shuffle([...Array(81).keys()]);
const place = (r, c) => shuffled[9 * r + c];
const square = gridGroups(9, 9, place);
const noise = (size, count) =>
  Array.from({ length: count }, () => [random.below(size), random.below(size), random.below(9)]);

const legs = square.rows.flatMap((row, r) =>
  row.flatMap((i, a) => square.rows[(r + 1) % 9].map((j, b) => [i, j, (a * b + a + b) % 7])),
);
const wide = gridGroups(5, 8, (r, c) => 8 * r + c);
const atMostOne = wide.columns.flatMap((column) =>
  column.flatMap((i) => column.filter((j) => j > i).map((j) => [i, j, 200])),
);

const PROBLEMS = {
  "a tour with shuffled variables": withOneHotGroups(
    81,
    [...square.rows, ...square.columns],
    100,
    legs,
  ),
  "a quadratic assignment": withOneHotGroups(
    81,
    [...square.rows, ...square.columns],
    100,
    noise(81, 900),
  ),
  "an assignment with spare columns": withOneHotGroups(40, wide.rows, 100, [
    ...atMostOne,
    ...noise(40, 200),
  ]),
  "groups and loose variables": withOneHotGroups(50, wide.rows, 100, noise(50, 200)),
};

describe("finding groups", () => {
  it("finds exactly the groups that were penalised", () => {
    expect(complete(findGroups(PROBLEMS["groups and loose variables"].terms))).toEqual(wide.rows);
  });

  it("finds none in a random matrix, or in the cut of a complete graph", () => {
    const cut = Array.from({ length: 6 }, (_, i) =>
      Array.from({ length: 6 }, (_, j) => (i === j ? -5 : 1)),
    );
    for (const rows of [randomRows(200, 1), cut]) {
      expect(complete(findGroups(QuboMatrix.fromDense(rows).terms))).toEqual([]);
    }
  });

  it("finds none among the cliques of an independent-set problem", () => {
    expect(complete(findGroups(independentSet(300, 0.3, 1).terms))).toEqual([]);
  });

  it("sees a tour by its stops, each linked to two others", () => {
    const choices = complete(findChoices(PROBLEMS["a tour with shuffled variables"].terms));
    expect([choices.grid.length, choices.links]).toEqual([9, 2]);
  });

  it("tells a vertex's colours from the cliques of the graph, in any order of the variables", () => {
    const { terms } = colouringMatrix(plantedGraph(80, 6, 0.6, 1), 6, 1);
    expect(complete(findGroups(terms)).map(({ length }) => length)).toEqual(Array(80).fill(6));
  });
});

it.each(Object.keys(PROBLEMS))("makes rules of the groups in %s", async (name) => {
  const { stats } = await solveQubo(PROBLEMS[name], { seed: 1, maxEpochs: 1 });
  expect(stats.recovered.oneHot).toBe(PROBLEMS[name].size === 81 ? 18 : 5);
});
