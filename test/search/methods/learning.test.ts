import { Model, sum } from "icd2s";
import { describe, expect, it } from "vitest";
import { Random } from "../../../src/support/random";
import { labsModel } from "../../support/models";
import { allBut, expectUnsuited, provenWithout, solveAlone } from "./alone";
import { ringCover } from "./problems";

const range = (count) => [...Array(count).keys()];

/** Lights on a square, each of which must be switched an odd number of times. */
function lightsOut(side) {
  const model = new Model();
  const pressed = range(side * side).map((k) => model.binary(`press${k}`));
  for (const k of pressed.keys()) {
    const near = pressed.filter(
      (_, l) =>
        Math.abs((k % side) - (l % side)) + Math.abs(Math.floor(k / side) - Math.floor(l / side)) <=
        1,
    );
    const pairs = model.integer(`pairs${k}`, 0, 2);
    model.constrain(`light${k}`, sum(near).minus(pairs.times(2)), { equals: 1 });
  }
  model.minimize(sum(pressed));
  return model;
}

/** Jobs on one machine, with real start times and a big-M row for each order of two. */
function oneMachine(lengths) {
  const model = new Model();
  const starts = lengths.map((_, k) => model.real(`start${k}`, 0, 500));
  for (const [a, b] of starts.flatMap((_, a) => range(a).map((b) => [a, b]))) {
    const isFirst = model.binary(`first${a}_${b}`).times(1000);
    const lead = starts[b].minus(starts[a]);
    model.constrain(`before${a}_${b}`, lead.minus(isFirst), { atLeast: lengths[a] - 1000 });
    model.constrain(`after${a}_${b}`, lead.minus(isFirst), { atMost: -lengths[b] });
  }
  model.minimize(sum(starts));
  return model;
}

/** Rows of all kinds over small integers, which a hidden point meets. */
function plantedRows(seed) {
  const random = new Random(seed);
  const model = new Model();
  const tops = range(26).map(() => [1, 1, 3, 7][random.below(4)]);
  const variables = tops.map((top, j) => model.integer(`x${j}`, -(j % 2), top));
  const hidden = tops.map((top) => random.below(top + 1));
  for (const row of range(24)) {
    const members = random.shuffle(range(26)).slice(0, 2 + random.below(row < 2 ? 20 : 5));
    const weights = members.map(() => random.below(9) - 4 || 1);
    const value = members.reduce((total, j, k) => total + weights[k] * hidden[j], 0);
    const sides = [{ equals: value }, { atMost: value + 1 }, { atLeast: value }, { atMost: value }];
    const terms = members.map((j, k) => variables[j].times(weights[k]));
    model.constrain(`row${row}`, sum(terms), sides[row % 4]);
  }
  model.minimize(sum(variables.map((variable) => variable.times(random.below(11) - 5))));
  return model;
}

describe("learning", () => {
  it("solves equations of parity", async () => {
    // The 7 by 7 square has just one solution.
    const result = await solveAlone("learning", lightsOut(7));
    expect(result).toMatchObject({ feasible: true, objective: 33 });
    await expectUnsuited("learning", labsModel(40));
  });

  it.each([
    ["whole", [7, 3, 9, 4, 6, 2]],
    ["fractional", [7.25, 3.5, 9.1, 4.75, 6.3, 2.2]],
  ])("orders jobs of %s lengths by big-M rows, the shortest first", async (_, lengths) => {
    const least = lengths
      .toSorted((a, b) => b - a)
      .reduce((total, length, later) => total + later * length, 0);
    const { objective } = await solveAlone("learning", oneMachine(lengths), { maxEpochs: 6 });
    expect(objective).toBeCloseTo(least, 4);
  });

  it("learns no clause that rules out the optimum", async () => {
    for (const seed of range(25)) {
      const model = plantedRows(seed);
      const options = { seed, threads: 1, maxEpochs: 4, without: allBut("learning") };
      const { feasible, objective } = await model.solve(options);
      expect([seed, feasible, objective]).toEqual([
        seed,
        true,
        await provenWithout("learning", model),
      ]);
    }
  });
});

it("learning-nearby finds the least cover", async () => {
  expect(await solveAlone("learning-nearby", ringCover(60, 3))).toMatchObject({
    feasible: true,
    objective: 20,
  });
});
