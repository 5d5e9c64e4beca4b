import fc from "fast-check";
import { expect, it } from "vitest";
import { pack, unpack } from "../../src/solve/checkpoint/packing";

const value = fc.oneof(fc.constantFrom(0, 1), fc.integer(), fc.double({ noNaN: true }));

it("bits and points come back from JSON as they were", () => {
  fc.assert(
    fc.property(fc.uint8Array({ max: 1 }), fc.array(value), (bits, values) => {
      const state = { bits, point: Float64Array.from(values, (one) => one + 0) };
      expect(unpack(JSON.parse(JSON.stringify(pack(state))))).toEqual(state);
    }),
  );
});

it("a point of binary variables takes at most two bits for each", () => {
  const [text] = pack(new Float64Array(8000).fill(1)).vectors;
  expect(text.length).toBeLessThan(20 + (2 * 8000) / 6);
});
