import { describe, expect, it } from "vitest";
import { Scratch } from "../../src/support/scratch";

describe("Scratch", () => {
  it("keeps arrays of any length apart", () => {
    const scratch = new Scratch(256);
    const arrays = [scratch.uint8(3), scratch.float64(2), scratch.uint32(3), scratch.uint8(1)];
    for (const [k, array] of arrays.entries()) array.fill(k + 1);
    expect(arrays.map((array) => [...array])).toEqual([[1, 1, 1], [2, 2], [3, 3, 3], [4]]);
    expect(new Set(arrays.map(({ buffer }) => buffer)).size).toBe(1);
  });

  it("hands out what was given up again, zeroed, and spares what was not", () => {
    const scratch = new Scratch(256);
    const kept = scratch.uint32(4).fill(7);
    const { used } = scratch;
    const dropped = scratch.uint32(4).fill(9);
    scratch.used = used;
    const next = scratch.float64(2);
    expect(next.byteOffset).toBe(dropped.byteOffset);
    expect([...kept, ...next]).toEqual([7, 7, 7, 7, 0, 0]);
  });

  it("makes an ordinary array of one that does not fit", () => {
    const scratch = new Scratch(64);
    expect(scratch.float64(100)).toEqual(new Float64Array(100));
    expect(scratch.used).toBe(0);
  });
});
