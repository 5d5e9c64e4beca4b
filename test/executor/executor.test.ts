import { setTimeout } from "node:timers/promises";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { Executor } from "../../src/executor/executor";
import { Pacer } from "../../src/executor/pacer";
import { DROP, taskRunner, WIND_UP } from "../../src/executor/worker-loop";
import { taskStepsFor } from "../../src/search/tasks";
import { clock } from "../../src/support/clock";
import { complete } from "../../src/support/steps";
import { layOut, SHAPES } from "../support/lanes";
import { naiveEnergy, randomBits, randomRows } from "../support/problems";
import { crashOnFirstTask, endIdleThreads, watchWorkers } from "../support/workers";
import { pretendToBeAPage } from "./web-workers";

const SIZE = 200;
const ROWS = randomRows(SIZE, 1);
const ENDLESS = Number.MAX_SAFE_INTEGER;

const taskNumber = (seed, moves = 20_000) => ({
  method: "tabu",
  plan: {
    start: randomBits(SIZE, seed),
    seed,
    tenure: 3,
    tenureSpread: 5,
    moves,
    patience: Number.POSITIVE_INFINITY,
  },
});

function open(threads, rows = ROWS) {
  const { arena, image } = layOut(rows);
  const [outcomes, errors] = [[], []];
  const executor = new Executor({
    arena,
    prepared: { image },
    threads,
    pacer: new Pacer(new AbortController().signal),
    onOutcome(outcome) {
      outcomes.push(outcome);
      return outcome;
    },
    onError: (error) => errors.push(error),
  });
  onTestFinished(() => executor.close(false));
  const inline = taskStepsFor(arena, { image });

  /** Submits round after round, as workers join in their own time, and checks the last two. */
  async function runUntil(isDone) {
    let rounds = [];
    for (let first = 0; !isDone(); first += 6) {
      const tasks = [0, 1, 2, 3, 4, 5].map((k) => taskNumber(first + k));
      const found = await Promise.all(tasks.map((task) => executor.submit(task)));
      rounds = [...rounds.slice(-1), { tasks, found }];
    }
    for (const { tasks, found } of rounds) {
      expect(found).toEqual(tasks.map((task) => complete(inline(task))));
    }
    expect(errors).toEqual([]);
  }
  return { executor, outcomes, runUntil, arena };
}

function stopTheClock() {
  const now = vi.spyOn(clock, "now").mockReturnValue(clock.now());
  onTestFinished(() => now.mockRestore());
}

describe("the executor", () => {
  it.each(["bytes", "doubles", "sparse"])(
    "gets from workers what it would inline, for %s",
    async (kind) => {
      const workers = watchWorkers();
      const { executor, runUntil } = open(2, randomRows(SIZE, 2, SHAPES[kind]));
      await runUntil(() => workers.answers >= 3);
      await executor.close(false);
      expect([executor.threadsUsed, executor.workerCrashes]).toEqual([2, 0]);
      await endIdleThreads();
      expect([workers.started, workers.exited]).toEqual([1, 1]);
    },
  );

  it("runs a crashed worker's task again, and replaces the worker", async () => {
    const workers = watchWorkers((worker, index) => index === 0 && crashOnFirstTask(worker));
    const { executor, runUntil } = open(2);
    await runUntil(() => executor.workerCrashes === 1);
    await runUntil(() => workers.answers > 0);
    expect([workers.started, executor.workerCrashes]).toEqual([2, 1]);
  });

  it("carries on alone when every worker crashes", async () => {
    const workers = watchWorkers(crashOnFirstTask);
    const { executor, outcomes, runUntil } = open(2);
    await runUntil(() => executor.workerCrashes === 4);
    const before = outcomes.length;
    await runUntil(() => outcomes.length > before);
    expect(workers).toEqual({ started: 4, exited: 4, answers: 0 });
  });

  it("carries on alone where there are no threads", async () => {
    const spy = vi.spyOn(process, "getBuiltinModule").mockReturnValue(undefined);
    onTestFinished(() => spy.mockRestore());
    const { executor, runUntil } = open(2);
    await runUntil(() => spy.mock.calls.length > 0);
    expect(executor.threadsUsed).toBe(1);
  });

  it("lets the event loop turn during a task, and takes in the task's best on winding up", async () => {
    const { executor, outcomes } = open(1);
    executor.submit(taskNumber(1, ENDLESS));
    for (let turn = 0; turn < 5; turn++) await new Promise(setImmediate);
    expect(outcomes).toEqual([]);

    // With the clock stopped, a busy machine cannot use up the time of grace.
    stopTheClock();
    await executor.close(true);
    const [{ solution, energy }] = outcomes;
    expect(energy).toBe(naiveEnergy(ROWS, solution));
    expect(energy).toBeLessThan(naiveEnergy(ROWS, taskNumber(1).plan.start));
  });

  it.each([
    { earlier: 0, takesMs: 60, handedIn: 1 },
    { earlier: 0, takesMs: 90, handedIn: 0 },
    { earlier: 1, takesMs: 20, handedIn: 1 },
    { earlier: 1, takesMs: 60, handedIn: 0 },
  ])(
    "after $earlier outcomes, takes in $handedIn from a task that winds up in $takesMs ms",
    async ({ earlier, takesMs, handedIn }) => {
      const { executor, outcomes } = open(1);
      if (earlier) await executor.submit(taskNumber(2));
      executor.submit(taskNumber(1, ENDLESS));
      for (let turn = 0; turn < 5; turn++) await new Promise(setImmediate);

      const now = vi.spyOn(clock, "now").mockReturnValue(takesMs).mockReturnValueOnce(0);
      onTestFinished(() => now.mockRestore());
      await executor.close(true);
      expect(outcomes).toHaveLength(earlier + handedIn);
    },
  );
});

describe("a thread whose run is over", () => {
  async function runOnce(workers, rows = ROWS) {
    const opened = open(2, rows);
    const before = workers.answers;
    await opened.runUntil(() => workers.answers >= before + 3);
    return opened;
  }

  it("serves the next run, on another problem", async () => {
    const workers = watchWorkers();
    for (const kind of ["bytes", "sparse", "doubles"]) {
      const { executor } = await runOnce(workers, randomRows(SIZE, 3, SHAPES[kind]));
      await executor.close(false);
      expect([executor.threadsUsed, executor.workerCrashes]).toEqual([2, 0]);
    }
    expect([workers.started, workers.exited]).toEqual([1, 0]);
  });

  it("drops its tasks, and writes to the arena no more", async () => {
    const workers = watchWorkers();
    const { executor, arena } = await runOnce(workers);
    for (const seed of [1, 2, 3, 4]) executor.submit(taskNumber(seed, ENDLESS));
    await setTimeout(20);
    // With no timer, a busy machine cannot use up the time that the thread has.
    const cancel = vi.fn();
    const after = vi.spyOn(clock, "after").mockReturnValue(cancel);
    onTestFinished(() => after.mockRestore());
    await executor.close(false);
    expect([after.mock.calls.length, cancel.mock.calls.length]).toEqual([1, 1]);
    const bytes = arena.view(Uint8Array, 0, arena.usedBytes).fill(7);
    await (await runOnce(workers)).executor.close(false);
    expect(bytes.every((byte) => byte === 7)).toBe(true);
    expect([workers.started, workers.exited]).toEqual([1, 0]);
  });

  it("is ended if its tasks do not stop", async () => {
    const threads = [];
    const workers = watchWorkers((worker) => threads.push(worker));
    const { executor } = await runOnce(workers);
    threads[0].postMessage = () => {};
    for (const seed of [1, 2]) executor.submit(taskNumber(seed, ENDLESS));
    await executor.close(false);
    expect([workers.exited, await endIdleThreads()]).toEqual([1, 0]);
  });

  it("is ended once it has seen much memory", async () => {
    const workers = watchWorkers();
    for (const exited of [0, 1]) {
      const { executor, arena } = await runOnce(workers);
      arena.allocate(Uint8Array, 70e6);
      await executor.close(false);
      expect([workers.started, workers.exited]).toEqual([1, exited]);
    }
  });

  it("is ended after ten idle seconds", async () => {
    const workers = watchWorkers();
    const { executor } = await runOnce(workers);
    const timers = vi.spyOn(process.getBuiltinModule("node:timers"), "setTimeout");
    onTestFinished(() => timers.mockRestore());
    await executor.close(false);
    const [[whenDue, delayMs]] = timers.mock.calls;
    whenDue();
    await vi.waitFor(() => expect(workers.exited).toBe(1), 30_000);
    expect([delayMs, await endIdleThreads()]).toEqual([10_000, 0]);
  });

  it("is not used again if it died meanwhile", async () => {
    const threads = [];
    const workers = watchWorkers((worker) => threads.push(worker));
    await (await runOnce(workers)).executor.close(false);
    await threads[0].terminate();
    const { executor } = await runOnce(workers);
    expect([workers.started, executor.workerCrashes]).toEqual([2, 0]);
  });
});

describe.each([true, false])("the executor in a page (isolated: %s)", (isolated) => {
  /** Ends with an endless task under way here, and another on the worker. */
  async function keepBusy() {
    const workers = pretendToBeAPage({ isolated });
    const opened = open(2);
    await opened.runUntil(() => workers[0]?.answers.length > 0);
    opened.outcomes.length = 0;
    for (const seed of [1, 2]) opened.executor.submit(taskNumber(seed, ENDLESS));
    for (let turn = 0; turn < 5; turn++) await new Promise(setImmediate);
    return { ...opened, worker: workers[0] };
  }

  it.each(["bytes", "doubles", "sparse"])("gets what it would inline, for %s", async (kind) => {
    const workers = pretendToBeAPage({ isolated });
    const { executor, runUntil } = open(2, randomRows(SIZE, 2, SHAPES[kind]));
    await runUntil(() => workers[0]?.answers.length >= 3);
    await executor.close(false);
    expect([executor.threadsUsed, executor.workerCrashes]).toEqual([2, 0]);
    expect(workers.map(({ isTerminated }) => isTerminated)).toEqual([true]);
    expect(workers[0].orders[0].arena).toHaveProperty(isolated ? "memory" : "bytes");
  });

  it("takes in the best of a worker's task on winding up", async () => {
    const { executor, outcomes, worker } = await keepBusy();
    // The clock stops, so that the time of grace cannot run out, but both threads still give way.
    const isDue = vi.spyOn(Pacer.prototype, "isDue", "get").mockReturnValue(true);
    onTestFinished(() => isDue.mockRestore());
    stopTheClock();
    await executor.close(true);
    expect(outcomes).toHaveLength(2);
    expect(outcomes).toContain(worker.answers.at(-1));
    for (const { solution, energy } of outcomes) expect(energy).toBe(naiveEnergy(ROWS, solution));
  });

  it("waits for a busy worker to stop only if it shares the arena", async () => {
    const { executor, worker } = await keepBusy();
    await executor.close(false);
    expect([worker.replies.includes("stopped"), worker.isTerminated]).toEqual([isolated, true]);
  });

  it("runs a failed worker's tasks again, and replaces the worker", async () => {
    const tamper = (order, index) => (index === 0 ? { ...order, task: undefined } : order);
    const workers = pretendToBeAPage({ isolated, tamper });
    const { executor, runUntil } = open(2);
    await runUntil(() => executor.workerCrashes > 0);
    await runUntil(() => workers[1].answers.length > 0);
    expect([workers.length, executor.workerCrashes, workers[0].isTerminated]).toEqual([2, 1, true]);
  });

  it("carries on alone when a worker cannot set itself up", async () => {
    const workers = pretendToBeAPage({ isolated, tamper: (order) => ({ ...order, arena: {} }) });
    const { executor, runUntil } = open(2);
    await runUntil(() => workers[0]?.isTerminated);
    expect([workers.length, executor.threadsUsed, executor.workerCrashes]).toEqual([1, 1, 0]);
  });
});

it("a worker that is told to wind up cuts its task short", () => {
  const { arena, image } = layOut(ROWS);
  const run = taskRunner({
    handle: arena.handle,
    prepared: { image },
    flag: Int32Array.of(WIND_UP),
  });
  const { solution, energy, moves } = run(taskNumber(1, 1e7));
  expect(moves).toBeLessThan(1e7);
  expect(energy).toBe(naiveEnergy(ROWS, solution));
});

it("a worker that is told to drop its tasks begins none", () => {
  const { arena, image } = layOut(ROWS);
  const run = taskRunner({ handle: arena.handle, prepared: { image }, flag: Int32Array.of(DROP) });
  const { usedBytes } = arena;
  expect([run(taskNumber(1, ENDLESS)), arena.usedBytes]).toEqual(["dropped", usedBytes]);
});
