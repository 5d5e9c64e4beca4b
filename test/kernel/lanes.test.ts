import { describe, expect, it } from "vitest";
import { Fields } from "../../src/kernel/fields";
import { roundingSlack } from "../../src/kernel/image";
import { Lanes } from "../../src/kernel/lanes";
import { QuboMatrix } from "../../src/problem/qubo-matrix";
import { complete } from "../../src/support/steps";
import { layOut, naiveGains, SHAPES } from "../support/lanes";
import { integersUpTo, naiveEnergy, randomBits, randomRows } from "../support/problems";

const withLargest = (weight) => [
  [1, weight, 1],
  [0, 1, -1],
  [0, 0, 1],
];
const scaled = (factor) => ({ weight: (u) => factor * integersUpTo(100)(u) });

function fieldsOf(problem) {
  const { arena, image } = layOut(problem);
  return { image, fields: new Fields(arena, image) };
}

describe("the choice of lanes", () => {
  it.each([
    [127, "bytes"],
    [-127, "bytes"],
    [128, "shorts"],
    [-128, "shorts"],
    [32_767, "shorts"],
    [32_768, "integers"],
    [2 ** 28, "integers"],
    [2 ** 29, "doubles"],
    [2 ** 52, "doubles"],
    [Math.PI, "doubles"],
  ])("puts a largest weight of %d in %s", (weight, kind) => {
    expect(layOut(withLargest(weight)).image).toMatchObject({ lanes: Lanes[kind], rounded: false });
  });

  it.each([1000, 0.25])("divides out a common factor of %d", (factor) => {
    const { image } = layOut(randomRows(40, 1, scaled(factor)));
    expect(image).toMatchObject({ lanes: Lanes.bytes, unit: factor, rounded: false });
  });

  it("keeps a symmetric matrix of bytes in bytes, and its odd diagonal exact", () => {
    const upper = randomRows(300, 2);
    const rows = upper.map((row, i) => row.map((value, j) => (j < i ? upper[j][i] : value)));
    const { image, fields } = fieldsOf(rows);
    const bits = randomBits(300, 2);
    complete(fields.startAt(bits));
    expect(image).toMatchObject({ lanes: Lanes.bytes, unit: 2, rounded: false });
    expect(fields.energy()).toBe(naiveEnergy(rows, bits));
  });

  it.each([
    ["floats", { weight: (u) => Math.PI * (u - 0.5) }, "shorts"],
    ["tenths", scaled(0.1), "bytes"],
  ])("rounds noise-like %s, within the stated slack", (_, shape, kind) => {
    const rows = randomRows(300, 3, shape);
    const { image, fields } = fieldsOf(rows);
    const bits = randomBits(300, 3);
    complete(fields.startAt(bits));
    expect(image).toMatchObject({ lanes: Lanes[kind], rounded: true });
    expect(Math.abs(fields.energy() - naiveEnergy(rows, bits))).toBeLessThan(roundingSlack(image));
  });

  it.each([
    ["of one sign", (u) => 1 + Math.PI * u],
    ["of very unequal sizes", (u) => (u < 0.01 ? 1e9 : u - 0.5)],
  ])("never rounds weights %s, where the last digits may decide", (_, weight) => {
    const { image } = layOut(randomRows(300, 4, { weight }));
    expect(image).toMatchObject({ lanes: Lanes.doubles, rounded: false });
  });
});

describe.each(Object.keys(SHAPES))("the fields in %s lanes", (kind) => {
  it.each([1, -1])("follow the state from one target to the next, with sign %i", (sign) => {
    const rows = randomRows(131, 5, SHAPES[kind]);
    const matrix = QuboMatrix.fromDense(rows, { offset: 7 });
    const { image, fields } = fieldsOf(sign > 0 ? matrix : matrix.negated());
    expect(image.lanes).toBe(Lanes[kind]);
    for (const seed of [1, 2, 3]) {
      const bits = randomBits(131, seed);
      complete(fields.moveTo(bits));
      expect(fields.energy()).toBeCloseTo(sign * (7 + naiveEnergy(rows, bits)), 6);
      naiveGains(rows, bits).forEach((gain, i) => {
        expect(image.unit * fields.gainOf(i)).toBeCloseTo(sign * gain, 6);
      });
    }
  });
});

it("sums more rows of bytes than 16 bits can hold", () => {
  const rows = randomRows(600, 6, { weight: (u) => (u < 0.01 ? 126 : 127) });
  const { image, fields } = fieldsOf(rows);
  const ones = new Uint8Array(600).fill(1);
  complete(fields.startAt(ones));
  expect(image.lanes).toBe(Lanes.bytes);
  expect(fields.energy()).toBe(naiveEnergy(rows, ones));
});
