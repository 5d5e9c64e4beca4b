import { QuboMatrix } from "icd2s";
import { expect, it } from "vitest";
import { flipGain } from "../../src/problem/terms";
import { descend } from "../../src/search/descent";
import { complete } from "../../src/support/steps";
import { independentSet } from "../support/graphs";
import { randomBits, randomRows } from "../support/problems";

it.each([
  ["a small full matrix", () => QuboMatrix.fromDense(randomRows(90, 1))],
  ["a full matrix with long rows", () => QuboMatrix.fromDense(randomRows(1003, 1))],
  ["a sparse matrix", () => independentSet(400, 0.02, 1)],
])("a descent ends at a local minimum of %s", (_, make) => {
  const { terms } = make();
  for (const solution of [new Uint8Array(terms.size), randomBits(terms.size, 2)]) {
    complete(descend(terms, solution));
    expect([...solution.keys()].filter((i) => flipGain(terms, solution, i) < 0)).toEqual([]);
  }
});
