import { describe, expect, it } from "vitest";
import { QuboMatrix } from "../../../../src/problem/qubo-matrix";
import { choiceModelsOf } from "../../../../src/search/constrained/one-hot/choice-model";
import { ChoiceWalk } from "../../../../src/search/constrained/one-hot/choice-walk";
import { findChoices, findGroups } from "../../../../src/search/constrained/one-hot/detection";
import { Random } from "../../../../src/support/random";
import { complete } from "../../../../src/support/steps";
import { gridGroups, independentSet, withOneHotGroups } from "../../../support/graphs";
import { randomRows } from "../../../support/problems";

function modelsOf(terms) {
  const choices = complete(findChoices(terms));
  return choices ? complete(choiceModelsOf(terms, choices)) : [];
}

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
    const [model] = modelsOf(PROBLEMS["a tour with shuffled variables"].terms);
    expect(model.isPermutation).toBe(true);
    expect(model.linkedGroup).toHaveLength(2 * 9);
  });
});

describe("a walk among choices", () => {
  it.each(Object.entries(PROBLEMS))(
    "keeps its energy in step with the QUBO's on %s",
    (name, matrix) => {
      const models = modelsOf(matrix.terms);
      expect(models[0].isPermutation).toBe(name !== "groups and loose variables");
      for (const model of models) {
        const walk = new ChoiceWalk(model, new Random(2));
        const energy = () => matrix.energy(walk.bitsOf(walk.choices, matrix.size));
        const first = energy();
        const spell = { climbs: 0, height: 0 };
        for (const temperature of [300, 10, 1, 0]) {
          walk.move(500, temperature, spell);
          expect(first + walk.energy).toBe(energy());
          if (model.isPermutation) expect(new Set(walk.choices).size).toBe(walk.choices.length);
        }
        expect(spell.climbs).toBeGreaterThan(50);
      }
    },
  );
});
