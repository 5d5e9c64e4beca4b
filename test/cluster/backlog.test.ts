import { expect, it } from "vitest";
import { Backlog } from "../../src/cluster/backlog";

function backlogWithOutcomesEvery(gapMs) {
  const backlog = new Backlog();
  for (let outcome = 0; outcome < 200; outcome++) backlog.noteOutcome(outcome * gapMs);
  return backlog;
}

it("does not pause before it has seen how fast outcomes come", () => {
  expect(new Backlog().pauseMs(1000, 1)).toBe(0);
});

it("does not pause while the workers may hold every task", () => {
  expect(backlogWithOutcomesEvery(10).pauseMs(16, 8)).toBe(0);
});

it("wakes by the time that half of the queued tasks are done", () => {
  const pauseMs = backlogWithOutcomesEvery(10).pauseMs(16, 2);
  expect(pauseMs).toBeGreaterThan(50);
  expect(pauseMs).toBeLessThanOrEqual(60);
});

it("pauses a tenth of a second at most, however long the queue", () => {
  expect(backlogWithOutcomesEvery(5000).pauseMs(1000, 1)).toBe(100);
});
