import { expect, it } from "vitest";
import { safeCut } from "../../src/highs/worker/safe-cut";
import { Columns } from "../../src/modeling/columns";
import { toProgram } from "../../src/modeling/to-program";
import { activityOf } from "../../src/problem/sparse-rows";
import { complete } from "../../src/support/steps";
import { candidatePoints, isFeasible } from "../support/exact-optimum";
import { Fraction, ZERO } from "../support/fraction";
import { range } from "../support/models";
import { drawing, modelOf, randomCase, SMALL_KINDS } from "../support/random-cases";

const KINDS = ["whole", "magnitudes", "a wide integer", "a real", "a big M"];

it.each(KINDS)("cuts off no feasible point of %s, whatever the multipliers", (name) => {
  let [cuts, deep] = [0, 0];
  for (const seed of range(Number(process.env.DIFFERENTIAL_CASES ?? 150))) {
    const problem = randomCase({ ...SMALL_KINDS[name], logic: false }, seed);
    const { definition } = modelOf(problem);
    const columns = new Columns(definition);
    const { rows, lower, upper, traits } = complete(toProgram(definition, columns));
    const feasible = candidatePoints(problem).filter((point) => isFeasible(problem, point));
    const { between } = drawing(seed);
    for (const _ of range(10)) {
      const point = lower.map((least, j) => least + ((upper[j] - least) * between(0, 4)) / 4);
      const activities = rows.low.map((_, row) => activityOf(rows, row, point));
      const multipliers = range(rows.count).map((row) => [row, between(-20, 20) / between(1, 30)]);
      const cut = safeCut({ rows, lower, upper, traits, point, activities }, multipliers);
      if (!cut) continue;
      const isBeyond = (valueAt) =>
        Fraction.of(cut.high).isBelow(
          cut.columns.reduce(
            (sum, j, k) => sum.plus(valueAt(j).times(Fraction.of(cut.weights[k]))),
            ZERO,
          ),
        );
      const lost = feasible.filter((own) =>
        isBeyond((j) => own[j].minus(Fraction.of(columns.origin[j]))),
      );
      expect(lost, `seed ${seed}`).toEqual([]);
      cuts++;
      if (isBeyond((j) => Fraction.of(point[j]))) deep++;
    }
  }
  expect(deep).toBeGreaterThan(0.05 * cuts);
  expect(cuts).toBeGreaterThan(100);
});
