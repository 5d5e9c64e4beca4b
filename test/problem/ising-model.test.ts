import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { IsingModel, QuboMatrix } from "../../src/index";
import {
  A,
  allStates,
  integersUpTo,
  randomBits,
  randomRows,
  squareMatrices,
} from "../support/problems";

const spinsOf = (bits) => Array.from(bits, (bit) => 2 * bit - 1);

describe("IsingModel", () => {
  it("converts a worked example", () => {
    const model = QuboMatrix.fromDense(A).toIsing();
    expect([...model.h]).toEqual([-0.25, 1.25, -0.5]);
    expect([...model.couplings()]).toEqual([
      [0, 1, 1],
      [0, 2, 0.25],
      [1, 2, 1.25],
    ]);
    expect(model.offset).toBe(-2);
  });

  it("agrees with its QUBO on every state, both ways", () => {
    fc.assert(
      fc.property(squareMatrices(6), fc.integer(), (rows, offset) => {
        const q = QuboMatrix.fromDense(rows, { offset });
        const model = q.toIsing();
        const back = IsingModel.from({
          h: model.h,
          couplings: model.couplings(),
          offset: model.offset,
        }).toQubo();
        for (const bits of allStates(q.size)) {
          expect(model.energy(spinsOf(bits))).toBe(q.energy(bits));
          expect(back.energy(bits)).toBe(q.energy(bits));
        }
      }),
    );
  });

  it.each([
    ["8-bit", integersUpTo(100)],
    ["32-bit", integersUpTo(2e9)],
    ["float", (u) => Math.PI * (u - 0.5)],
  ])("gives the energy of a full matrix of %s couplings", (_, weight) => {
    const rows = randomRows(37, 1, { weight });
    const couplings = rows.flatMap((row, i) => row.flatMap((w, j) => (j > i ? [[i, j, w]] : [])));
    const model = IsingModel.from({ h: new Float64Array(37), couplings });
    for (const seed of [1, 2, 3, 4]) {
      const spins = spinsOf(randomBits(37, seed));
      const expected = couplings.reduce((sum, [i, j, w]) => sum + w * spins[i] * spins[j], 0);
      expect(model.energy(spins)).toBeCloseTo(expected, 10);
    }
  });

  it("converts and clamps sparse problems", () => {
    const q = QuboMatrix.fromDense(randomRows(200, 1, { density: 0.03 }));
    const model = q.toIsing();
    const spins = spinsOf(randomBits(200, 1));
    expect(model.energy(spins)).toBe(q.energy(randomBits(200, 1)));
    const part = model.subProblem([9], spins);
    expect(part.energy([1]) - part.energy([-1])).toBe(
      model.energy(spins.with(9, 1)) - model.energy(spins.with(9, -1)),
    );
  });

  it("is not changed through its inputs or its fields", () => {
    const h = Float64Array.of(1, -2);
    const model = IsingModel.from({ h, couplings: [[0, 1, 3]], offset: 10 });
    h[0] = 99;
    model.h[1] = 99;
    expect(model.energy([-1, 1])).toBe(4);
  });

  it.each([
    [{ h: [1, Number.NaN] }, /h\[1\] is NaN/],
    [{ couplings: [] }, /h is undefined/],
    [{ h: [0, 0], couplings: [[1, 1, 2]] }, /couplings\[0\] couples spin 1 to itself/],
    [{ h: [0], J: [] }, /J is not an option/],
  ])("refuses %j", (coefficients, message) => {
    expect(() => IsingModel.from(coefficients)).toThrow(message);
  });

  it("refuses bits for spins", () => {
    expect(() => IsingModel.from({ h: [1, 1] }).energy([1, 0])).toThrow(/spins\[1\] is 0/);
  });
});
