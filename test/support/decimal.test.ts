import fc from "fast-check";
import { expect, it } from "vitest";
import { exactProduct, exactSum, placesOf } from "../../src/support/decimal";
import { EXACT } from "../../src/support/exact-number";
import { Fraction } from "./fraction";

const decimal = fc
  .tuple(fc.integer({ min: -1e9, max: 1e9 }), fc.integer({ min: -12, max: 6 }))
  .map(([digits, exponent]) => Number(`${digits}e${exponent}`));

it("counts the places of a decimal, and knows a rounded number", () => {
  const numbers = [7, 0.1, -12.345, 1e-20, 0.1 + 0.2, 1 / 3];
  expect(numbers.map(placesOf)).toEqual([0, 1, 3, 20, Infinity, Infinity]);
});

it.each([
  ["plus", exactSum],
  ["times", exactProduct],
])("%s of decimals is exact, or is declined", (operation, inDoubles) => {
  let exact = 0;
  fc.assert(
    fc.property(decimal, decimal, (a, b) => {
      const truth = Fraction.of(a)[operation](Fraction.of(b));
      expect(EXACT[operation](EXACT.of(a), EXACT.of(b)).toNumber() + 0).toBe(truth.toNumber());
      const result = inDoubles(a, b);
      if (result === undefined) return;
      exact++;
      expect(Fraction.of(result).minus(truth).isZero).toBe(true);
    }),
    { numRuns: 2000 },
  );
  expect(exact).toBeGreaterThan(20);
});
