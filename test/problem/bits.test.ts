import fc from "fast-check";
import { expect, it } from "vitest";
import { hammingDistance } from "../../src/problem/bits";
import { randomBits } from "../support/problems";

it("counts differing bits at any length and alignment", () => {
  fc.assert(
    fc.property(fc.nat(70), fc.nat(4), fc.nat(), (length, skipped, seed) => {
      const a = randomBits(length, seed);
      const b = randomBits(length + skipped, seed + 1).subarray(skipped);
      expect(hammingDistance(a, b)).toBe(a.filter((bit, i) => bit !== b[i]).length);
    }),
  );
});
