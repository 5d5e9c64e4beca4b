// Runs only under `npm run test:checked`, and shows that the other tests there are checked too.
import { expect, it } from "vitest";
import { Arena } from "../../src/kernel/arena";
import { kernelModule } from "../../src/kernel/module";

it("searches on a kernel that traps at the end of an array, and says where", () => {
  const arena = Arena.borrow(kernelModule(), 0);
  const states = arena.allocate(Uint8Array, 16 * 3).byteOffset;
  const words = arena.allocate(Uint32Array, 3).byteOffset;
  arena.kernel.packReplicas(words, states, 3);
  expect(() => arena.kernel.packReplicas(words, states, 4)).toThrow(
    expect.objectContaining({ stack: expect.stringMatching(/unreachable\s+in .*packReplicas/) }),
  );
});
