import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { LIMITS, QuboMatrix } from "../../src/index";
import {
  A,
  allStates,
  integersUpTo,
  naiveEnergy,
  randomBits,
  randomRows,
  squareMatrices,
} from "../support/problems";
import { refusal } from "../support/refusal";

describe("QuboMatrix", () => {
  it("gives xᵀQx plus the offset for any square matrix", () => {
    fc.assert(
      fc.property(squareMatrices(6), fc.integer(), (rows, offset) => {
        const q = QuboMatrix.fromDense(rows, { offset });
        for (const bits of allStates(q.size))
          expect(q.energy(bits)).toBe(offset + naiveEnergy(rows, bits));
      }),
    );
  });

  it.each([
    ["small integers", integersUpTo(100), Int8Array],
    ["multiples of 1000", (u) => 1000 * integersUpTo(100)(u), Int8Array],
    ["eighths", (u) => integersUpTo(100)(u) / 8, Int8Array],
    ["16-bit integers", integersUpTo(30_000), Int16Array],
    ["32-bit integers", integersUpTo(2e9), Int32Array],
    ["wider integers", integersUpTo(1e11), Float64Array],
    ["floats", (u) => Math.sin(1000 * u), Float64Array],
  ])("stores %s exactly, in the narrowest form", (_, weight, Type) => {
    for (const [density, kind] of [
      [1, "dense"],
      [0.09, "dense"],
      [0.02, "sparse"],
    ]) {
      const rows = randomRows(131, 1, { density, weight });
      const q = QuboMatrix.fromDense(rows);
      expect(q.terms.couplings.kind).toBe(kind);
      expect(q.terms.couplings.values).toBeInstanceOf(Type);
      const given = rows.flatMap((row, i) => row.map((value, j) => [i, j, value]));
      expect([...q.entries()]).toEqual(given.filter(([, , value]) => value !== 0));
      const bits = randomBits(131, 2);
      expect(q.energy(bits)).toBeCloseTo(naiveEnergy(rows, bits), 9);
    }
  });

  it("adds mirrored and repeated entries, in any order", () => {
    const index = fc.nat(39);
    const entries = fc.array(fc.tuple(index, index, fc.integer({ min: -4e4, max: 4e4 })), {
      maxLength: 300,
      size: "max",
    });
    fc.assert(
      fc.property(entries, (list) => {
        const rows = Array.from({ length: 40 }, () => new Array(40).fill(0));
        for (const [i, j, value] of list) rows[i][j] += value;
        const bits = randomBits(40, list.length);
        expect(QuboMatrix.fromEntries(40, list).energy(bits)).toBe(naiveEnergy(rows, bits));
      }),
    );
  });

  it("stays sparse when many entries fall on few pairs", () => {
    const q = QuboMatrix.fromEntries(
      100,
      Array.from({ length: 5000 }, (_, k) => [7, k % 2, 1]),
    );
    expect(q.terms.couplings.kind).toBe("sparse");
    expect([...q.entries()]).toEqual([
      [0, 7, 2500],
      [1, 7, 2500],
    ]);
  });

  it("keeps a small term beside large ones that cancel", () => {
    const q = QuboMatrix.fromDense([
      [1e20, 0, 0],
      [0, 1, 0],
      [0, 0, -1e20],
    ]);
    expect(q.energy([1, 1, 1])).toBe(1);
  });

  it("extracts sub-problems whose energy differs from the whole by a constant", () => {
    const chosen = fc.shuffledSubarray([...Array(60).keys()], { maxLength: 5 });
    fc.assert(
      fc.property(fc.nat(), fc.constantFrom(1, 0.04), chosen, (seed, density, variables) => {
        const q = QuboMatrix.fromDense(randomRows(60, seed, { density }), { offset: 3 });
        const bits = randomBits(60, seed);
        const part = q.subProblem(variables, bits);
        const differences = new Set();
        for (const state of allStates(variables.length)) {
          for (const [k, i] of variables.entries()) bits[i] = state[k];
          differences.add(q.energy(bits) - part.energy(state));
        }
        expect(differences.size).toBe(1);
      }),
    );
  });

  it.each([
    [() => QuboMatrix.fromDense([[1, 2], [3]]), /rows\[1\] is an array of length 1; expected .* 2/],
    [
      () =>
        QuboMatrix.fromDense([
          [1, "2"],
          [3, 4],
        ]),
      /rows\[0\]\[1\] is "2"/,
    ],
    [() => QuboMatrix.fromDense([[Number.NaN]]), /rows\[0\]\[0\] is NaN/],
    [() => QuboMatrix.fromDense("12"), /rows is "12"/],
    [
      () =>
        QuboMatrix.fromDense([
          [-1e308, 0],
          [0, -1e308],
        ]),
      /overflow/,
    ],
    [
      () =>
        QuboMatrix.fromEntries(2, [
          [0, 1, 1e308],
          [1, 0, 1e308],
        ]),
      /overflow/,
    ],
    [
      () =>
        QuboMatrix.fromEntries(2, [
          [0, 0, 1],
          [0, 2, 1],
        ]),
      /second index of entries\[1\] is 2/,
    ],
    [() => QuboMatrix.fromEntries(2, [[0.5, 0, 1]]), /first index of entries\[0\] is 0.5/],
    [() => QuboMatrix.fromEntries(2, [[0, 1, -Infinity]]), /\(0, 1\), is -Infinity/],
    [() => QuboMatrix.fromEntries(2, [null]), /entries\[0\] is null/],
    [() => QuboMatrix.fromEntries(2, undefined), /entries is undefined/],
    [() => QuboMatrix.fromEntries(-1, []), /size is -1/],
    [() => QuboMatrix.fromDense(A).energy([0, 7, 1]), /bits\[1\] is 7/],
    [() => QuboMatrix.fromDense(A).energy([0, 1]), /bits is an array of length 2/],
    [() => QuboMatrix.fromDense(A).subProblem([1, 1], [0, 0, 0]), /variables\[1\] is 1/],
  ])("refuses bad input, naming the place (%#)", (build, message) => {
    expect(build).toThrow(refusal("INVALID_INPUT", message));
  });

  it("refuses unknown options and sizes past the limit", () => {
    expect(() => QuboMatrix.fromDense(A, { ofset: 1 })).toThrow(refusal("INVALID_OPTION", /ofset/));
    expect(() => QuboMatrix.fromEntries(LIMITS.variables + 1, [])).toThrow(
      refusal("LIMIT_EXCEEDED", /10000001/),
    );
  });
});
