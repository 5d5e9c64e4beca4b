import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { QuboMatrix, TabuSearch } from "../../src";
import { naiveGains, SHAPES } from "../support/lanes";
import {
  A,
  bruteForceMinimum,
  naiveEnergy,
  randomBits,
  randomRows,
  squareMatrices,
} from "../support/problems";
import { refusal } from "../support/refusal";

const searchOn = (rows, options) => new TabuSearch(QuboMatrix.fromDense(rows), options);

describe("TabuSearch", () => {
  it("reaches the brute-force minimum of small problems", () => {
    fc.assert(
      fc.property(squareMatrices(9), fc.nat(), (rows, seed) => {
        const search = searchOn(rows, { tenure: 1, tenureSpread: rows.length - 1 });
        const { energy } = search.run(randomBits(rows.length, seed), { seed, moves: 2000 });
        expect(energy).toBe(bruteForceMinimum(rows));
      }),
    );
  });

  it.each(Object.keys(SHAPES))(
    "returns a local minimum and its true energy in %s lanes",
    (kind) => {
      const rows = randomRows(101, 1, SHAPES[kind]);
      const { solution, energy } = searchOn(rows).run(randomBits(101, 1), {
        seed: 1,
        patience: 100,
      });
      expect(energy).toBeCloseTo(naiveEnergy(rows, solution), 6);
      expect(Math.min(...naiveGains(rows, solution))).toBeGreaterThanOrEqual(0);
    },
  );

  it("follows Algorithm 1 on a worked example", () => {
    // 010 (−2) climbs to 110 or 011 (−1). The way back is tabu, so it goes on down to 101.
    const search = searchOn(A, { tenure: 1, tenureSpread: 0 });
    expect(search.run([0, 1, 0], { moves: 1 }).energy).toBe(-2);
    expect(search.run([0, 1, 0], { moves: 3 })).toEqual({
      solution: Uint8Array.of(1, 0, 1),
      energy: -6,
      flipCounts: Uint32Array.of(1, 1, 1),
      moves: 3,
    });
  });

  it("makes 5n moves by default, and counts them by variable", () => {
    const { moves, flipCounts } = searchOn(randomRows(60, 2)).run(randomBits(60, 2), { seed: 2 });
    expect(moves).toBe(300);
    expect(flipCounts).toHaveLength(60);
    expect(flipCounts.reduce((sum, count) => sum + count)).toBe(300);
  });

  it("ends after `patience` moves without a new best", () => {
    expect(searchOn(A).run([1, 0, 1], { moves: 1000, patience: 7, seed: 0 }).moves).toBe(7);
  });

  it.each([3, 50])("caps a tenure of %i on three variables, and never stalls", (tenure) => {
    const result = searchOn(A, { tenure }).run([0, 0, 0], { moves: 40, seed: 0 });
    expect(result).toMatchObject({ energy: -6, moves: 40 });
  });

  it("repeats for a seed, whatever ran before, and leaves the start alone", () => {
    const search = searchOn(randomRows(80, 3, SHAPES.doubles));
    const start = randomBits(80, 3);
    const first = search.run(start, { seed: 0 });
    expect(search.run(start, { seed: 1 }).flipCounts).not.toEqual(first.flipCounts);
    expect(search.run(start, { seed: 0 })).toEqual(first);
    expect(start).toEqual(randomBits(80, 3));
  });

  it("takes a problem with no variables", () => {
    const search = new TabuSearch(QuboMatrix.fromDense([], { offset: 7 }));
    expect(search.run([], { moves: 5 })).toMatchObject({ energy: 7, moves: 0 });
  });

  it.each([
    [() => new TabuSearch(A), "INVALID_INPUT", "expected a QuboMatrix"],
    [() => searchOn(A, { tenure: -1 }), "INVALID_OPTION", "options.tenure is -1"],
    [() => searchOn(A, { tenor: 1 }), "INVALID_OPTION", "options.tenor is not an option"],
    [() => searchOn(A).run([0, 1]), "INVALID_INPUT", "start is an array of length 2"],
    [() => searchOn(A).run([0, 7, 1]), "INVALID_INPUT", "start[1] is 7"],
    [() => searchOn(A).run([0, 0, 0], { moves: 1.5 }), "INVALID_OPTION", "options.moves is 1.5"],
  ])("refuses bad input %#", (call, code, text) => {
    expect(call).toThrow(refusal(code, text));
  });
});
