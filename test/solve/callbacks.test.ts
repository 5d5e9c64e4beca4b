// Vitest fails a file in which a rejection goes unhandled.
import { setTimeout as sleep } from "node:timers/promises";
import { limitPrecision, Model, solveQubo, sum, withRetries } from "icd2s";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { clock } from "../../src/support/clock";
import { call, device, failing, gate, never, randomQubo } from "../machine/devices";

const q = randomQubo(60);
const OPTIONS = { seed: 1, threads: 1 };
const ENDLESS = { ...OPTIONS, maxEpochs: 1e9 };
const cause = new Error("The log is full.");
const FAILED = { code: "RUN_FAILED", cause };

const rejectNow = () => Promise.reject(cause);
const rejectLater = () => sleep(30).then(rejectNow);

/** For each callback of a run, options under which it is called. */
const CALLBACKS = {
  onProgress: (onProgress) => ({ onProgress }),
  onCheckpoint: (onCheckpoint) => ({ onCheckpoint }),
  onMachineEvent: (onMachineEvent) => ({
    onMachineEvent,
    machine: withRetries(failing(1), { delayMs: 0 }),
  }),
  onRounding: (onRounding) => ({
    machine: withRetries(limitPrecision(device(), { maxCoupling: 14, onRounding })),
  }),
};

/** Records the delays of the library's timers, and holds back those that `isHeld` picks. */
function watchTimers(isHeld) {
  const { after } = clock;
  const delays = [];
  const spy = vi.spyOn(clock, "after").mockImplementation((delayMs, action) => {
    delays.push(delayMs);
    return isHeld(delayMs) ? () => {} : after(delayMs, action);
  });
  onTestFinished(() => spy.mockRestore());
  return delays;
}
const holdTheLastWait = () => watchTimers((delayMs) => delayMs === 1000);

describe.each(Object.keys(CALLBACKS))("an async %s", (name) => {
  const using = CALLBACKS[name];

  it.each([
    ["at once", rejectNow],
    ["later", rejectLater],
  ])("that rejects %s ends the run, which keeps its best", async (_, callback) => {
    const error = await solveQubo(q, { ...ENDLESS, ...using(callback) }).catch((e) => e);
    expect(error).toMatchObject(FAILED);
    expect(error.best.energy).toBe(q.energy(error.best.solution));
  });

  it("that rejects after the last epoch fails the run", async () => {
    const delays = holdTheLastWait();
    const { opened, open } = gate();
    const options = { ...OPTIONS, maxEpochs: 2, ...using(() => opened.then(rejectNow)) };
    const ended = solveQubo(q, options).catch((e) => e);
    await vi.waitUntil(() => delays.includes(1000), 30_000);
    open();
    expect(await ended).toMatchObject({ ...FAILED, best: { epochs: 2 } });
  });

  it("that never settles changes no result, and may still reject", async () => {
    const { opened, open } = gate();
    const solve = (callback) => solveQubo(q, { ...OPTIONS, maxEpochs: 2, ...using(callback) });
    const { solution, stopReason } = await solve(() => opened.then(rejectNow));
    expect(await solve(() => {})).toMatchObject({ solution, stopReason });
    open();
    await sleep(0);
  });
});

describe("the wait for a pending callback", () => {
  it("ends when the last one resolves", async () => {
    holdTheLastWait();
    const done = [];
    const onProgress = ({ epoch }) => sleep(10 * epoch).then(() => done.push(epoch));
    await solveQubo(q, { ...OPTIONS, maxEpochs: 3, onProgress });
    expect(done).toEqual([1, 2, 3]);
  });

  it("ends on an abort", async () => {
    const delays = holdTheLastWait();
    const controller = new AbortController();
    const ended = solveQubo(q, {
      ...OPTIONS,
      maxEpochs: 1,
      signal: controller.signal,
      onProgress: never,
    });
    await vi.waitUntil(() => delays.includes(1000), 30_000);
    controller.abort();
    expect((await ended).stopReason).toBe("max-epochs");
  });

  it("is 20 ms once the time is up", async () => {
    const delays = watchTimers(() => false);
    const { now } = clock;
    const onProgress = () => {
      const late = vi.spyOn(clock, "now").mockImplementation(() => now() + 1e6);
      onTestFinished(() => late.mockRestore());
      return never();
    };
    await solveQubo(q, { ...OPTIONS, maxEpochs: 1, timeLimitMs: 1e6, onProgress });
    expect(delays.at(-1)).toBe(20);
  });
});

it.each(["onProgress", "onCheckpoint"])("a model's run fails with an async %s", async (name) => {
  const model = new Model();
  const xs = Array.from({ length: 60 }, (_, i) => model.binary(`x${i}`));
  model.minimize(sum(Array.from(q.entries(), ([i, j, value]) => xs[i].times(xs[j]).times(value))));
  model.constrain("few", sum(xs), { atMost: 20 });
  await expect(model.solve({ ...ENDLESS, [name]: rejectLater })).rejects.toMatchObject(FAILED);
});

it.each([
  ["onRounding", limitPrecision(device(), { maxCoupling: 14, onRounding: rejectLater })],
  ["scale", limitPrecision(device(), { maxCoupling: 14, scale: rejectLater })],
  ["isRetryable", withRetries(failing(1), { isRetryable: rejectLater })],
])("a call to a wrapper fails with an async %s", async (_, machine) => {
  await expect(call(machine)).rejects.toBe(cause);
});
