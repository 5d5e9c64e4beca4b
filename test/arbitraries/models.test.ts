import fc from "fast-check";
import { IsingModel, QuboMatrix } from "icd2s";
import { isingModels, quboMatrices } from "icd2s/arbitraries";
import { describe, expect, it } from "vitest";
import { refusal } from "../support/refusal";

const termsOf = (model) =>
  model instanceof IsingModel
    ? [...[...model.h].map((h, i) => [i, i, h]), ...model.couplings()]
    : [...model.entries()];
const pairsIn = (model) => termsOf(model).filter(([i, j]) => i !== j).length;

describe.each([
  ["quboMatrices", quboMatrices, QuboMatrix],
  ["isingModels", isingModels, IsingModel],
])("%s", (_, models, Model) => {
  it("covers every size in range, from uncoupled to dense", () => {
    const drawn = fc.sample(models({ minSize: 0, maxSize: 4 }), 500);
    expect(drawn.every((model) => model instanceof Model)).toBe(true);
    expect(new Set(drawn.map(({ size }) => size))).toEqual(new Set([0, 1, 2, 3, 4]));
    const largest = drawn.filter(({ size }) => size === 4);
    expect(new Set(largest.map(pairsIn))).toEqual(new Set([0, 1, 2, 3, 4, 5, 6]));
  });

  it("uses only the coefficients that it is given", () => {
    const drawn = fc.sample(models({ coefficient: fc.constantFrom(-1, 0.5) }), 50);
    const values = drawn.flatMap((model) => [
      model.offset,
      ...termsOf(model).map((term) => term[2]),
    ]);
    expect(new Set(values)).toEqual(new Set([-1, 0.5]));
  });

  it("shrinks to a small counterexample, printed as the code that builds it", () => {
    const [smallest] = fc.check(
      fc.property(models(), (model) => pairsIn(model) === 0),
    ).counterexample;
    expect([smallest.size, pairsIn(smallest), smallest.offset]).toEqual([2, 1, 0]);
    const rebuilt = new Function(Model.name, `return ${fc.stringify(smallest)}`)(Model);
    expect(termsOf(rebuilt)).toEqual(termsOf(smallest));
  });

  it("refuses bad constraints", () => {
    expect(() => models({ minSize: 5, maxSize: 4 })).toThrow(
      refusal("INVALID_OPTION", "maxSize is 4"),
    );
    expect(() => models({ coefficient: 3 })).toThrow(refusal("INVALID_OPTION", "coefficient is 3"));
  });
});
