import { describe, expect, it } from "vitest";
import { compileChecked } from "../../.config/compile-checked.mjs";
import { Arena } from "../../src/kernel/arena";
import { complete } from "../../src/support/steps";

const module = new WebAssembly.Module(await compileChecked("test/kernel/assembly/accesses.ts"));
const TRAP = /unreachable/;

/** An array of doubles with a neighbour on each side. */
function between(arena, length) {
  return [0, 1, 2].map(() => arena.allocate(Float64Array, length).byteOffset);
}

describe("the checked build", () => {
  const arena = Arena.borrow(module, 0);
  const { kernel } = arena;

  describe.each([1, 5, 512, 2000])("with an array of %i doubles", (length) => {
    const [before, array, after] = between(arena, length);

    it.each(["readVector", "writeVector", "readElement", "writeElement"])(
      "lets %s reach its ends and no further",
      (name) => {
        for (const index of [0, length - 1]) kernel[name](array, index);
        const neighbours = [before, after].map((other) => (other - array) / 8);
        // The last index is 0 again, once its address wraps.
        for (const index of [-1, length, ...neighbours, 2 ** 29]) {
          expect(() => kernel[name](array, index), `index ${index}`).toThrow(TRAP);
        }
      },
    );

    it("bounds a vector that starts inside it", () => {
      kernel.readTail(array, length - 1, 0);
      for (const [from, index] of [
        [length - 1, 1],
        [length - 1, -1],
        [length, 0],
        [-1, 1],
        [(after - array) / 8, 0],
      ]) {
        expect(() => kernel.readTail(array, from, index), `${from}, ${index}`).toThrow(TRAP);
      }
    });
  });

  it.each([
    ["loadByte", 1],
    ["loadSplat", 4],
    ["storeDouble", 8],
    ["loadWidened", 8],
    ["storeLane", 8],
    ["readField", 12],
    ["storeVector", 16],
    ["loadSecondVector", 32],
  ])("sees %s, which reaches %i bytes, pass an end by one byte", (name, bytes) => {
    const [, array] = between(arena, 5);
    for (const at of [array, array + 40 - bytes]) kernel[name](at);
    for (const at of [array - 1, array + 41 - bytes, 0])
      expect(() => kernel[name](at)).toThrow(TRAP);
  });

  it("bounds the kernel's own vectors", () => {
    const array = kernel.newVector(3);
    kernel.readVector(array, 2);
    expect(() => kernel.readVector(array, 3)).toThrow(TRAP);
  });

  it("bounds a list by its length, not its capacity", () => {
    expect([kernel.readList(3, 2), kernel.popList(1)]).toEqual([2, 0]);
    for (const name of ["readList", "writeList"]) {
      for (const index of [-1, 3]) expect(() => kernel[name](3, index)).toThrow(TRAP);
    }
    expect(() => kernel.popList(0)).toThrow(TRAP);
  });

  it("keeps the bounds for another thread, and in a copy", () => {
    const [, array] = between(arena, 5);
    for (const other of [
      new Arena(arena.handle),
      Arena.of(complete(arena.copy(arena.usedBytes))),
    ]) {
      other.kernel.readVector(array, 4);
      expect(() => other.kernel.readVector(array, 5)).toThrow(TRAP);
    }
  });

  it("forgets the arrays of an arena that is borrowed again", () => {
    const first = Arena.borrow(module, 0);
    const [, array] = between(first, 5);
    first.release();
    expect(Arena.borrow(module, 0)).toBe(first);
    expect(() => first.kernel.readVector(array, 0)).toThrow(TRAP);
  });
});
