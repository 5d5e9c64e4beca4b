import { expect, it } from "vitest";
import { Model, sum } from "../../../src";
import { Columns } from "../../../src/modeling/columns";
import { toProgram } from "../../../src/modeling/to-program";
import { assess } from "../../../src/problem/assessment";
import { openPartOf } from "../../../src/search/continuous/convex-problem";
import { curvatureFloor } from "../../../src/search/continuous/convexity";
import { solveConvex } from "../../../src/search/continuous/solve-convex";
import { complete } from "../../../src/support/steps";
import { range } from "../../support/models";
import { drawing } from "../../support/random-cases";

function problemOf({ definition }) {
  const program = complete(toProgram(definition, new Columns(definition)));
  return { program, part: complete(openPartOf(program.rows, program, program)) };
}

/** Rows of every kind that hold at one point, with weights of several sizes. */
function randomModel(seed) {
  const { between, oneOf } = drawing(seed);
  const model = new Model();
  const x = model.reals("x", [between(2, 30)], -between(0, 9), between(1, 9));
  const some = () => range(between(1, 5)).map(() => [oneOf(x), between(-9, 9) * oneOf([1, 10])]);
  const total = (terms) => sum(terms.map(([one, weight]) => one.times(weight)));
  for (const row of range(between(0, 20))) {
    const terms = some();
    const at = terms.reduce((own, [, weight]) => own + weight / 2, 0);
    const sides = [{ equals: at }, { atMost: at + 1 }, { atLeast: at - 2, atMost: at + 3 }];
    model.constrain(`r${row}`, total(terms), oneOf(sides));
  }
  const squares = range(seed % 2 ? between(1, 20) : 0).map(() => total(some()).times(0.1));
  return model.minimize(
    sum([total(some()), total(some()), ...squares.map((one) => one.times(one))]),
  );
}

it("reaches the same optimum by either method", () => {
  for (const seed of range(40)) {
    const { program, part } = problemOf(randomModel(seed));
    const [interior, firstOrder] = [0, 20_000].map((firstRounds) => {
      const effort = { error: 1e-10, firstRounds, mostRounds: 0, products: Infinity };
      let rounds = 0;
      const { values } = complete(
        solveConvex(part, effort, { work: 0 }, function* () {
          yield;
          return ++rounds === firstRounds;
        }),
      );
      return assess(program, part.pointAt(values));
    });
    expect(interior.violation, `seed ${seed}`).toBe(0);
    expect(firstOrder.energy, `seed ${seed}`).toBeCloseTo(interior.energy, 3);
  }
});

it.each([
  [0.49, true],
  [0.5, true],
  [0.501, false],
])("tells whether three squares outweigh pairs of -2 × %d", (weight, isConvex) => {
  const model = new Model();
  const x = model.reals("x", [3], -1, 1);
  const pairs = x.map((one, j) => one.times(x[(j + 1) % 3]).times(-2 * weight));
  model.minimize(sum([...x.map((one) => one.times(one)), ...pairs]));
  const floor = complete(curvatureFloor(problemOf(model).part, { work: 0 }));
  expect(floor !== undefined).toBe(isConvex);
  // That is the Hessian's least eigenvalue.
  for (const own of floor ?? []) expect(own).toBeLessThanOrEqual(2 - 4 * weight);
});
