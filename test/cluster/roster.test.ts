import { expect, it } from "vitest";
import { Roster } from "../../src/cluster/roster";

it("gives workers a moment to join before it says that it is waiting", () => {
  const roster = new Roster(0);
  expect(roster.review(100)).toBeUndefined();
  expect(roster.review(1500)).toContain("Waiting for workers");
});

it("counts silence as a crash, and leaving as none", () => {
  const roster = new Roster(0);
  for (const worker of ["stays", "leaves", "dies"]) roster.see(worker, 4, 0);
  roster.remove("leaves");
  roster.see("stays", 4, 4000);
  expect(roster.review(5000)).toBe("Workers: 1. Threads: 4.");
  expect(roster).toMatchObject({ crashes: 1, mostThreads: 12 });
});
