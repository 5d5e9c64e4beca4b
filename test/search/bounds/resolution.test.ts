import { QuboMatrix } from "icd2s";
import { expect, it } from "vitest";
import { Resolution } from "../../../src/search/bounds/resolution";
import { complete } from "../../../src/support/steps";

const resolutionOf = (rows, error = 0) =>
  complete(Resolution.of(QuboMatrix.fromDense(rows).terms, error));

it("raises a bound to the next energy that the coefficients can make", () => {
  const resolution = resolutionOf([
    [6, -9],
    [0, 12],
  ]);
  expect([-7.5, -6, -5.9, -3, -2.9].map((bound) => resolution.certain(bound, 0))).toEqual([
    -6, -6, -3, -3, 0,
  ]);
});

it("stays below such an energy where decimals round", () => {
  const bound = resolutionOf([
    [0.1, 0.2],
    [0, 0.7],
  ]).certain(0.25, 0.8);
  expect(bound).toBeLessThan(0.3);
  expect(bound).toBeCloseTo(0.3, 12);
});

it("passes over no gain where there is no unit, or where errors hide it", () => {
  expect(
    resolutionOf([
      [Math.PI, 1],
      [0, 1],
    ]).leastGain,
  ).toBeLessThan(0);
  expect(
    resolutionOf(
      [
        [3, 1],
        [0, 1],
      ],
      0.5,
    ).leastGain,
  ).toBeLessThan(0);
});

it("proves nothing where rounding could swallow a coefficient and the energy", () => {
  const resolution = resolutionOf([
    [1e18, -1e18],
    [0, 1],
  ]);
  expect(resolution.certain(Infinity, 1)).toBeLessThan(0);
  expect(
    resolutionOf([
      [Math.PI, 1],
      [0, 1],
    ]).certain(Infinity, 1),
  ).toBe(1);
});
