import { describe, expect, it } from "vitest";
import { ControlParameters, QuboMatrix } from "../../src";
import { SHAPES } from "../support/lanes";
import { A, randomRows } from "../support/problems";
import { refusal } from "../support/refusal";

const controlFor = (rows, weights) => new ControlParameters(QuboMatrix.fromDense(rows), weights);
const closeTo = (values) => values.map((value) => expect.closeTo(value, 12));

describe("ControlParameters", () => {
  const control = controlFor(A);

  it("gives η as column sums of the symmetric |Q|, over the largest", () => {
    // 3 + 2 + 0.5, 2 + 2 + 2.5 and 0.5 + 2.5 + 4.
    expect([...control.influence]).toEqual(closeTo([5.5 / 7, 6.5 / 7, 1]));
  });

  it.each(Object.keys(SHAPES))("gives that η for a matrix stored as %s", (kind) => {
    const rows = randomRows(70, 1, SHAPES[kind]);
    const sums = rows.map((row, i) =>
      row.reduce((sum, value, j) => sum + Math.abs(value + rows[j][i]) / 2, 0),
    );
    expect([...controlFor(rows).influence]).toEqual(
      closeTo(sums.map((sum) => sum / Math.max(...sums))),
    );
  });

  it("gives Δ as 1 − T / max T", () => {
    expect([...control.stability([0, 2, 8])]).toEqual([1, 0.75, 0]);
  });

  it("gives γ as 1 − |Σx − z/2| / (z/2)", () => {
    const solutions = [
      [1, 1, 1],
      [1, 0, 1],
      [1, 0, 0],
      [1, 0, 0],
    ];
    expect([...control.disagreement(solutions)]).toEqual([0, 0.5, 1]);
  });

  it("gives A as w₁η + w₂γ − w₃Δ", () => {
    const [disagreement, stability] = [
      [0, 0.5, 1],
      [1, 0.75, 0],
    ];
    expect([...control.aggregate(disagreement, stability)]).toEqual(
      closeTo([5.5 / 7 - 0.5, 6.5 / 7 + 0.125, 2]),
    );
    const weighted = controlFor(A, {
      influenceWeight: 7,
      disagreementWeight: 2,
      stabilityWeight: 4,
    });
    expect([...weighted.aggregate(disagreement, stability)]).toEqual(closeTo([1.5, 4.5, 9]));
  });

  it("stays finite where the formulas divide 0 by 0", () => {
    expect([...control.stability([0, 0, 0])]).toEqual([1, 1, 1]);
    expect([...controlFor([[0]]).influence]).toEqual([0]);
  });

  it("selects the highest scores first, and no more than there are", () => {
    expect([...control.select([0.2, -1, 0.9], 2)]).toEqual([2, 0]);
    expect([...control.select([0.2, -1, 0.9], 50)]).toEqual([2, 0, 1]);
  });

  it("leaves its inputs alone", () => {
    const values = Float64Array.of(0, 1, 0.5);
    control.stability(values);
    control.aggregate(values, values);
    control.select(values, 1);
    expect([...values]).toEqual([0, 1, 0.5]);
  });

  it.each([
    [() => controlFor(A, { w1: 1 }), "INVALID_OPTION", "weights.w1 is not an option"],
    [() => control.stability([1, 2]), "INVALID_INPUT", "flipCounts is an array of length 2"],
    [() => control.disagreement([]), "INVALID_INPUT", "solutions is an array of length 0"],
    [() => control.disagreement([[0, 1, -1]]), "INVALID_INPUT", "solutions[0][2] is -1"],
    [() => control.select([0, Number.NaN, 1], 1), "INVALID_INPUT", "scores[1] is NaN"],
  ])("refuses bad input %#", (call, code, text) => {
    expect(call).toThrow(refusal(code, text));
  });
});
