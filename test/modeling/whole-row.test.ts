import fc from "fast-check";
import { expect, it } from "vitest";
import { withSmallerSteps } from "../../src/modeling/whole-row";
import { range } from "../support/models";

const weight = fc
  .tuple(fc.bigInt(-9n, 9n), fc.constantFrom(1n, 1000n, 7n ** 9n, 10n ** 18n), fc.bigInt(-3n, 3n))
  .map(([multiple, step, rest]) => multiple * step + rest);
const term = fc.record({ weight, min: fc.integer({ min: -4, max: 2 }), span: fc.nat(3) });
const gap = fc.option(weight, { nil: undefined });

it("smaller steps keep exactly the points of a row", () => {
  fc.assert(
    fc.property(fc.array(term, { minLength: 1, maxLength: 4 }), gap, gap, (terms, below, above) => {
      const atLeast = terms.reduce((total, { weight, min }) => total + weight * BigInt(min), 0n);
      const row = {
        weights: terms.map(({ weight }) => weight),
        low: below === undefined ? below : atLeast - below,
        high: above === undefined ? above : atLeast + above,
      };
      const smaller = withSmallerSteps(
        row,
        terms.map(({ min, span }) => [min, min + span]),
      );
      const points = terms.reduce(
        (starts, { min, span }) =>
          starts.flatMap((start) => range(span + 1).map((k) => [...start, BigInt(min + k)])),
        [[]],
      );
      const holdsIn =
        ({ weights, low, high }) =>
        (point) => {
          const value = weights.reduce((total, weight, k) => total + weight * point[k], 0n);
          return value >= (low ?? value) && value <= (high ?? value);
        };
      expect(points.map(holdsIn(smaller))).toEqual(points.map(holdsIn(row)));
    }),
    { numRuns: 1000 },
  );
});
