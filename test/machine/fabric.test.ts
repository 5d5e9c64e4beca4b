import { machineFabric, solveQubo, withDeadline } from "icd2s";
import { afterEach, describe, expect, it, vi } from "vitest";
import { refusal } from "../support/refusal";
import {
  call,
  device,
  failing,
  gate,
  never,
  passing,
  randomIsing,
  randomQubo,
  TRIO,
  TRIO_GROUND,
} from "./devices";

afterEach(() => {
  vi.useRealTimers();
});

const callsOf = (devices) => devices.map(({ problems }) => problems.length);

describe("machineFabric", () => {
  it("keeps each device within its size and concurrency, however many calls come", async () => {
    const devices = [
      device({ size: 4, concurrency: 3, delayMs: 1 }),
      device({ size: 8, delayMs: 2 }),
      device({ size: 12, concurrency: 2, delayMs: 1 }),
    ];
    const fabric = machineFabric(devices);
    const sizes = Array.from({ length: 36 }, (_, k) => 1 + (k % 12));
    const answers = await Promise.all(sizes.map((size) => call(fabric, randomIsing(size))));
    expect(answers.map(({ samples }) => samples[0].length)).toEqual(sizes);
    expect(devices.map(({ mostUnderWay }) => mostUnderWay)).toEqual([3, 1, 2]);
    expect(devices.flatMap(({ problems }) => problems)).toHaveLength(36);
  });

  it("lets a fast device do the work while a slow one is busy", async () => {
    const slow = gate();
    const devices = [device({ before: () => slow.opened }), device()];
    const fabric = machineFabric(devices);
    const [first, ...rest] = Array.from({ length: 10 }, () => call(fabric));
    await Promise.all(rest);
    expect(callsOf(devices)).toEqual([1, 9]);
    slow.open();
    await first;
  });

  it.each([
    ["throws", () => Promise.reject(new Error("on fire")), "on fire"],
    ["returns junk", () => ({ samples: [[0, 1, 0]] }), "samples[0][0] is 0"],
    ["hangs past its deadline", never, "within 5 ms"],
  ])("gives the call to another device if one %s", async (_, before, text) => {
    const report = vi.fn();
    const fabric = machineFabric([withDeadline(device({ before }), { timeoutMs: 5 }), device()]);
    expect((await call(fabric, TRIO, { report })).samples).toEqual([TRIO_GROUND]);
    const [{ kind, message }] = report.mock.lastCall;
    expect(kind).toBe("set-aside");
    expect(message).toContain("machines[0]");
    expect(message).toContain(text);
  });

  it("rests a failing device for longer each time, and takes it back when it answers", async () => {
    vi.useFakeTimers();
    const flaky = failing(2);
    const fabric = machineFabric([flaky, device()], { restMs: 100 });
    const callsAfter = async (delayMs) => {
      await vi.advanceTimersByTimeAsync(delayMs);
      for (let k = 0; k < 4; k++) await call(fabric);
      return flaky.problems.length;
    };
    expect(await callsAfter(0)).toBe(1);
    expect(await callsAfter(99)).toBe(1);
    expect(await callsAfter(1)).toBe(2);
    expect(await callsAfter(199)).toBe(2);
    expect(await callsAfter(1)).toBe(4);
    expect(vi.getTimerCount()).toBe(0);
  });

  it("rests a device for as long as it asks, and waits if there is no other", async () => {
    vi.useFakeTimers();
    const flaky = failing(1, passing("busy", { retryAfterMs: 3000 }));
    const pending = call(machineFabric([flaky]));
    await vi.advanceTimersByTimeAsync(2999);
    expect(flaky.problems).toHaveLength(1);
    await vi.advanceTimersByTimeAsync(1);
    expect((await pending).samples).toEqual([TRIO_GROUND]);
  });

  it("solves a large problem in parts while the only large device rests", async () => {
    const small = device({ size: 5 });
    const fabric = machineFabric([failing(1, passing(), { size: 12 }), small], { restMs: 60_000 });
    const problem = randomIsing(12);
    const { samples } = await call(fabric, problem);
    expect(small.problems.map(({ size }) => size)).toEqual([5, 5, 2]);
    expect(problem.energy(samples[0])).toBeLessThan(problem.energy(Array(12).fill(1)));
  });

  it("fails with the last error once all devices keep failing", async () => {
    const cause = new Error("no power");
    const devices = [failing(Infinity, cause), failing(Infinity, cause, { concurrency: 4 })];
    const fabric = machineFabric(devices, { restMs: 1, maxFailures: 3 });
    const outcomes = await Promise.allSettled(Array.from({ length: 8 }, () => call(fabric)));
    for (const { reason } of outcomes) {
      expect(reason).toEqual(refusal("MACHINE_FAILED", "no power"));
      expect(reason.cause).toBe(cause);
    }
  });

  it("ends waiting and open calls on an abort, blames no device, and works on", async () => {
    const only = device({ before: (number) => (number === 1 ? never() : undefined) });
    const fabric = machineFabric([only]);
    const controller = new AbortController();
    const report = vi.fn();
    const calls = [1, 2].map(() => call(fabric, TRIO, { signal: controller.signal, report }));
    await vi.waitFor(() => expect(only.problems).toHaveLength(1));
    controller.abort("enough");
    const outcomes = await Promise.allSettled(calls);
    expect(outcomes.map(({ reason }) => reason)).toEqual(["enough", "enough"]);
    expect(report).not.toHaveBeenCalled();
    expect((await call(fabric)).samples).toEqual([TRIO_GROUND]);
  });

  it("refuses an empty list, and a problem that no device holds", async () => {
    expect(() => machineFabric([])).toThrow(refusal("INVALID_INPUT", "one or more machines"));
    await expect(call(machineFabric([device({ size: 2 })]))).rejects.toEqual(
      refusal("LIMIT_EXCEEDED", "at most 2"),
    );
  });
});

describe.each(["paper", "auto"])("a fabric under the %s strategy", (strategy) => {
  const q = randomQubo(200);
  const options = { strategy, seed: 1, maxEpochs: 3, threads: 1 };

  it.each([4, 16])("keeps %d devices at work at once", async (count) => {
    // Each call is held until all devices have one, so the run goes on only if that happens.
    const full = gate();
    const devices = Array.from({ length: count }, () =>
      device({
        before() {
          if (devices.every(({ underWay }) => underWay === 1)) full.open();
          return full.opened;
        },
      }),
    );
    const { stats } = await solveQubo(q, { ...options, machine: machineFabric(devices) });
    expect(callsOf(devices).reduce((sum, calls) => sum + calls)).toBe(stats.machineCalls);
    expect(devices.map(({ mostUnderWay }) => mostUnderWay)).toEqual(Array(count).fill(1));
  });

  it("cuts sub-problems for devices of every size, and keeps the energy exact", async () => {
    const devices = [8, 20, 45].map((size, k) => device({ size, delayMs: 3 - k }));
    const result = await solveQubo(q, { ...options, machine: machineFabric(devices) });
    expect(result.energy).toBe(q.energy(result.solution));
    for (const { size, problems } of devices) {
      expect(Math.max(...problems.map((problem) => problem.size))).toBe(size);
    }
  });

  it("survives a dead device, and says so", async () => {
    const machine = machineFabric([failing(Infinity), device()]);
    const { stopReason, stats } = await solveQubo(q, { ...options, machine });
    expect(stopReason).toBe("max-epochs");
    expect(Object.keys(stats.machineEvents)).toEqual(["set-aside"]);
  });
});

it("keeps a small device at work against the clock while a large one hangs", async () => {
  const controller = new AbortController();
  const large = device({ size: 20, before: never });
  const small = device({
    size: 8,
    delayMs: 1,
    before: (number) => (number === 10 ? controller.abort() : undefined),
  });
  const { stopReason } = await solveQubo(randomQubo(200), {
    machine: machineFabric([large, small]),
    signal: controller.signal,
    timeLimitMs: 1e9,
    threads: 1,
  });
  expect(stopReason).toBe("aborted");
  expect(callsOf([large, small])).toEqual([1, 10]);
});
