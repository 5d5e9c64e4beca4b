import { expect, it } from "vitest";
import { REAL } from "../../src/problem/program";
import { BIT_SPACE, boxSpace } from "../../src/problem/solution-space";

const space = boxSpace({
  lower: Float64Array.of(0, 0, -10),
  upper: Float64Array.of(1, 1000, 10),
  traits: Int32Array.of(0, 0, REAL),
});
const distance = (a, b) => space.distance(Float64Array.from(a), Float64Array.from(b), Infinity);

it("an integer that differs counts once, by however much", () => {
  expect([1, 512, 1000].map((value) => distance([0, 0, 0], [0, value, 0]))).toEqual([1, 1, 1]);
});

it("a real counts by its share of its range", () => {
  expect(distance([0, 7, -10], [1, 7, -5])).toBe(1.25);
});

it("bits are as near to their complement as to themselves", () => {
  const bits = Uint8Array.of(1, 1, 0, 0, 0);
  expect(BIT_SPACE.distance(bits, Uint8Array.of(0, 0, 1, 1, 0), Infinity)).toBe(1);
});
