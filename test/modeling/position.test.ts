import { describe, expect, it } from "vitest";
import { Model, sum } from "../../src";
import { BorderWalk } from "../../src/modeling/border-walk";
import { CompiledModel } from "../../src/modeling/compiled-model";
import { Position } from "../../src/modeling/position";
import { typicalPrices } from "../../src/modeling/pressures";
import { Repair } from "../../src/modeling/repair";
import { Random } from "../../src/support/random";
import { complete } from "../../src/support/steps";
import { allStates, randomBits, randomRows } from "../support/problems";

const SIZE = 12;

describe.each([1, 2, 3, 4, 5])("a knapsack with two capacities, seed %i", (seed) => {
  const model = new Model();
  const x = Array.from({ length: SIZE }, (_, i) => model.binary(`x${i}`));
  const rows = randomRows(SIZE, seed);
  model.maximize(
    sum(rows.flatMap((row, i) => row.map((gain, j) => x[i].times(x[j]).times(gain + 30)))),
  );
  for (const k of [0, 1]) {
    model.constrain(`c${k}`, sum(x.map((bit, i) => bit.times(1 + Math.abs(rows[k][i])))), {
      atMost: 200,
    });
  }
  const compiled = new CompiledModel(model.definition);
  const position = new Position(compiled);
  const full = position.assess(new Uint8Array(SIZE).fill(1));

  it("predicts what each flip does", () => {
    position.moveTo(position.assess(randomBits(SIZE, seed)));
    for (let i = 0; i < SIZE; i++) {
      const { cost, breach } = position.assess(position.bits);
      const predicted = { cost: cost + position.costOf(i), breach: breach - position.reliefOf(i) };
      position.flip(i);
      expect(position.assess(position.bits)).toMatchObject(predicted);
    }
  });

  it("is repaired from overfull", () => {
    const { bits } = complete(new Repair(position).improve(full));
    expect([full.breach > 0, compiled.score(bits).feasible]).toEqual([true, true]);
  });

  it("is walked to its optimum", () => {
    const feasible = Array.from(allStates(SIZE), (bits) => position.assess(bits)).filter(
      ({ breach }) => breach === 0,
    );
    const walk = new BorderWalk(position, typicalPrices(compiled), new Random(seed));
    expect(complete(walk.from(full, 4))).toMatchObject({
      breach: 0,
      cost: Math.min(...feasible.map(({ cost }) => cost)),
    });
  });
});
