import { expect, it } from "vitest";
import { WorkerRegistry } from "../../src/cluster/worker-registry";

it("gives workers a moment to join before it says that it is waiting", () => {
  const registry = new WorkerRegistry(0);
  expect(registry.review(100)).toBeUndefined();
  expect(registry.review(1500)).toContain("Waiting for workers");
});

it("counts silence as a crash, and leaving as none", () => {
  const registry = new WorkerRegistry(0);
  for (const worker of ["stays", "leaves", "dies"]) registry.see(worker, 4, 0);
  registry.remove("leaves");
  registry.see("stays", 4, 4000);
  expect(registry.review(5000)).toBe("Workers: 1. Threads: 4.");
  expect(registry).toMatchObject({ crashes: 1, mostThreads: 12 });
});
