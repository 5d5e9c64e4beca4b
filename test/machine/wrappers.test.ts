import { limitPrecision, machineFabric, withBudget, withDeadline, withRetries } from "icd2s";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { refusal } from "../support/refusal";
import { call, device, failing, gate, never, passing, TRIO, TRIO_GROUND } from "./devices";

beforeEach(() => {
  vi.useFakeTimers();
});
afterEach(() => {
  const timersLeft = vi.getTimerCount();
  vi.useRealTimers();
  expect(timersLeft).toBe(0);
});

/** The answer or the error, once all timers have run. */
async function outcomeOf(promise) {
  const outcome = promise.catch((error) => error);
  await vi.runAllTimersAsync();
  return outcome;
}

describe("withDeadline", () => {
  it("passes a timely answer on", async () => {
    const answer = await call(withDeadline(device(), { timeoutMs: 10 }));
    expect(answer.samples).toEqual([TRIO_GROUND]);
  });

  it("fails a call that hangs, tells the device and reports it", async () => {
    const before = vi.fn(never);
    const report = vi.fn();
    const machine = withDeadline(device({ before }), { timeoutMs: 10 });
    const error = await outcomeOf(call(machine, TRIO, { report }));
    expect(error).toEqual(refusal("MACHINE_FAILED", "within 10 ms"));
    expect(error.retryable).toBe(true);
    expect(before.mock.calls[0][1].signal.aborted).toBe(true);
    expect(report.mock.calls).toEqual([[{ kind: "timeout", message: error.message }]]);
  });

  it("does not take a late answer for that of the next call", async () => {
    const late = gate();
    const slow = device({
      before: (number) => (number === 1 ? late.opened : late.open({ samples: [[1, 1, 1]] })),
    });
    const answer = await outcomeOf(call(withRetries(withDeadline(slow, { timeoutMs: 10 }))));
    expect(answer.samples).toEqual([TRIO_GROUND]);
  });

  it("hands an abort on, and ends even if the device ignores it", async () => {
    const before = vi.fn(never);
    const controller = new AbortController();
    const pending = call(withDeadline(device({ before }), { timeoutMs: 10 }), TRIO, {
      signal: controller.signal,
    });
    controller.abort("enough");
    await expect(pending).rejects.toBe("enough");
    expect(before.mock.calls[0][1].signal.reason).toBe("enough");
  });
});

describe("withRetries", () => {
  it.each([
    ["retryable", passing()],
    ["429", { status: 429 }],
    ["503", Object.assign(new Error("down"), { status: 503 })],
    ["ECONNRESET", Object.assign(new Error("reset"), { code: "ECONNRESET" })],
    ["a lost fetch", new TypeError("fetch failed", { cause: { code: "UND_ERR_SOCKET" } })],
  ])("tries again after %s", async (_, error) => {
    const report = vi.fn();
    const answer = await outcomeOf(call(withRetries(failing(2, error)), TRIO, { report }));
    expect(answer.samples).toEqual([TRIO_GROUND]);
    expect(report.mock.calls.map(([{ kind }]) => kind)).toEqual(["retry", "retry"]);
  });

  it.each([
    ["a plain error", new Error("bad value")],
    ["a bug", new TypeError("x is not a function")],
    ["401", Object.assign(new Error("no"), { status: 401 })],
    ["a 500 that says it is final", { status: 500, retryable: false }],
    ["a wait beyond maxDelayMs", passing("later", { retryAfterMs: 3_600_000 })],
    ["null", null],
  ])("gives %s back at once", async (_, error) => {
    const flaky = failing(1, error);
    expect(await outcomeOf(call(withRetries(flaky)))).toBe(error);
    expect(flaky.problems).toHaveLength(1);
  });

  it("backs off up to its cap, and then gives up with the last error", async () => {
    const times = [];
    const before = (number) => {
      times.push(Date.now());
      throw passing(`try ${number}`);
    };
    const options = { retries: 4, delayMs: 100, maxDelayMs: 500 };
    const error = await outcomeOf(call(withRetries(device({ before }), options)));
    expect(error.message).toBe("try 5");
    [100, 200, 400, 500].forEach((least, k) => {
      expect(times[k + 1] - times[k]).toBeGreaterThanOrEqual(least);
      expect(times[k + 1] - times[k]).toBeLessThanOrEqual(Math.min(500, 2 * least));
    });
  });

  it("waits as long as the device asks", async () => {
    const flaky = failing(1, passing("busy", { retryAfterMs: 5000 }));
    const pending = call(withRetries(flaky));
    await vi.advanceTimersByTimeAsync(4999);
    expect(flaky.problems).toHaveLength(1);
    expect((await outcomeOf(pending)).samples).toEqual([TRIO_GROUND]);
  });

  it.each([0, 5000])("stops waiting on an abort (retryAfterMs %d)", async (retryAfterMs) => {
    const flaky = failing(1, passing("busy", { retryAfterMs }));
    const controller = new AbortController();
    const pending = call(withRetries(flaky), TRIO, { signal: controller.signal });
    await vi.advanceTimersByTimeAsync(1);
    controller.abort("enough");
    await expect(pending).rejects.toBe("enough");
    expect(flaky.problems).toHaveLength(1);
  });

  it("goes by isRetryable if given", async () => {
    const isRetryable = (error) => error === "status 10";
    const answer = await outcomeOf(call(withRetries(failing(1, "status 10"), { isRetryable })));
    expect(answer.samples).toEqual([TRIO_GROUND]);
  });
});

describe("withBudget", () => {
  it("lets no more than maxCalls through, even at once", async () => {
    const billed = device({ concurrency: 5 });
    const machine = withBudget(billed, { maxCalls: 3 });
    const outcomes = await Promise.allSettled([1, 2, 3, 4, 5].map(() => call(machine)));
    expect(outcomes[2].status).toBe("fulfilled");
    expect(outcomes[3].reason).toEqual(refusal("LIMIT_EXCEEDED", "at most 3"));
    expect(billed.problems).toHaveLength(3);
    expect(machine.spent.calls).toBe(3);
  });

  it("counts reported device time", async () => {
    const before = () => ({ samples: [TRIO_GROUND], deviceTimeMs: 20 });
    const machine = withBudget(device({ before }), { maxDeviceTimeMs: 40 });
    await call(machine);
    await call(machine);
    await expect(call(machine)).rejects.toEqual(refusal("LIMIT_EXCEEDED", "used 40 ms"));
    expect(machine.spent).toEqual({ calls: 2, deviceTimeMs: 40 });
  });

  it("charges the duration of a call that reports no time, or fails", async () => {
    const before = (number) => {
      vi.advanceTimersByTime(30);
      if (number === 2) throw passing();
    };
    const machine = withBudget(device({ before }), { maxDeviceTimeMs: 100 });
    await call(machine);
    await expect(call(machine)).rejects.toThrow("busy");
    expect(machine.spent.deviceTimeMs).toBe(60);
  });

  it("counts each retry, and is not itself retried", async () => {
    const flaky = failing(9);
    const error = await outcomeOf(call(withRetries(withBudget(flaky, { maxCalls: 2 }))));
    expect(error.code).toBe("LIMIT_EXCEEDED");
    expect(flaky.problems).toHaveLength(2);
  });
});

describe("every wrapper", () => {
  const wrappers = [
    (machine) => withDeadline(machine, { timeoutMs: 10 }),
    (machine) => withRetries(machine),
    (machine) => withBudget(machine, { maxCalls: 1 }),
    (machine) => limitPrecision(machine, { maxCoupling: 14 }),
    (machine) => machineFabric([machine]),
  ];

  it.each(wrappers)("keeps a fabric's capacity: %s", (wrap) => {
    const fabric = machineFabric([device({ size: 4, concurrency: 2 }), device({ size: 9 })]);
    expect(wrap(fabric)).toMatchObject({ size: 9, concurrency: 3, callSizes: [9, 4, 4] });
  });

  it.each(wrappers)("refuses what is no machine: %s", (wrap) => {
    expect(() => wrap({ size: 4 })).toThrow(refusal("INVALID_INPUT", ".solve is undefined"));
  });

  it.each([
    [withDeadline, {}, "options.timeoutMs is undefined"],
    [withDeadline, { timeoutMs: 2 ** 31 }, "options.timeoutMs is 2147483648"],
    [withRetries, { tries: 3 }, "options.tries is not an option"],
    [withBudget, {}, "options sets no limit"],
    [limitPrecision, {}, "options.maxCoupling is undefined"],
    [limitPrecision, { maxCoupling: 0.5 }, "options.maxCoupling is 0.5"],
  ])("refuses bad options: %#", (wrap, options, text) => {
    expect(() => wrap(device(), options)).toThrow(refusal("INVALID_OPTION", text));
  });
});
