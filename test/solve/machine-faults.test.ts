import { solveQubo, withBudget, withDeadline, withRetries } from "icd2s";
import { describe, expect, it, vi } from "vitest";
import { device, failing, gate, never, randomQubo } from "../machine/devices";
import { refusal } from "../support/refusal";

const q = randomQubo(60);

const FAULTS = [
  ["throws", () => Promise.reject(new Error("on fire")), "on fire"],
  ["throws what is no error", () => Promise.reject("status 33"), "status 33"],
  ["hangs", never, "within 200 ms"],
  ["returns a string", () => "ok", 'answer is "ok"'],
  ["returns no samples", () => ({ samples: [] }), "an array of length 0"],
  ["returns too many spins", () => ({ samples: [Array(1e6).fill(1)] }), "length 1000000"],
  ["returns too many samples", () => ({ samples: Array(1e6).fill([1]) }), "1 to 100000 samples"],
];

describe.each(["paper", "auto"])("a machine under the %s strategy", (strategy) => {
  const options = { strategy, seed: 1, maxEpochs: 12, threads: 1 };
  const faultyAtThird = (fault) =>
    withDeadline(device({ before: (number) => (number === 3 ? fault() : undefined) }), {
      timeoutMs: 200,
    });

  it.each(FAULTS)("that %s ends the run with the best so far", async (_, fault, text) => {
    const error = await solveQubo(q, { ...options, machine: faultyAtThird(fault) }).catch((e) => e);
    expect(error).toEqual(refusal("MACHINE_FAILED", text));
    const { solution, energy, stats } = error.best;
    expect(energy).toBe(q.energy(solution));
    expect(energy).toBeLessThan(0);
    expect(stats).toMatchObject({ machineCalls: 3, machineEvents: { failure: 1 } });
  });

  it.each(FAULTS)("that %s gives way to software if allowed", async (_, fault, text) => {
    const onMachineEvent = vi.fn();
    const machine = faultyAtThird(fault);
    const result = await solveQubo(q, {
      ...options,
      machine,
      machineFallback: true,
      onMachineEvent,
    });
    const sound = await solveQubo(q, { ...options, machine: device() });
    expect(result.solution).toEqual(sound.solution);
    expect(result.stats.machineCalls).toBe(3);
    expect(result.stats.machineFallbacks).toBe(sound.stats.machineCalls - 2);
    expect(result.stats.machineImprovements).toBeLessThanOrEqual(2);
    expect(onMachineEvent).toHaveBeenLastCalledWith({
      kind: "failure",
      message: expect.stringContaining(text),
    });
  });

  it("that recovers leaves the same result, and a record", async () => {
    const machine = withRetries(failing(2), { delayMs: 0 });
    const result = await solveQubo(q, { ...options, machine });
    const sound = await solveQubo(q, { ...options, machine: device() });
    expect(result.solution).toEqual(sound.solution);
    expect(result.stats).toEqual({ ...sound.stats, machineEvents: { retry: 2 } });
    expect(sound.stats.machineEvents).toEqual({});
  });

  it("whose budget is spent gives way to software", async () => {
    const billed = device();
    const machine = withBudget(billed, { maxCalls: 2 });
    const { stats } = await solveQubo(q, { ...options, machine, machineFallback: true });
    expect(billed.problems).toHaveLength(2);
    expect(stats.machineEvents).toEqual({ "budget-spent": 1, failure: 1 });
  });

  it("that answers twice, and overwrites its first answer, does no harm", async () => {
    const sound = device();
    const solve = (problem, context) => ({
      // biome-ignore lint/suspicious/noThenProperty: only a thenable can answer twice
      async then(answer) {
        const first = await sound.solve(problem, context);
        answer(first);
        answer({ samples: [[7]] });
        setImmediate(() => first.samples[0].fill(0));
      },
    });
    const twice = await solveQubo(q, { ...options, machine: { size: 6, solve } });
    const once = await solveQubo(q, { ...options, machine: device() });
    expect(twice.solution).toEqual(once.solution);
    expect(twice.stats).toEqual(once.stats);
  });

  it("that answers after the run's end is told to stop, and is not heard", async () => {
    const late = gate();
    const controller = new AbortController();
    const onMachineEvent = vi.fn();
    const before = vi.fn(() => {
      controller.abort();
      return late.opened;
    });
    const machine = device({ before });
    const { signal } = controller;
    const result = await solveQubo(q, { ...options, machine, signal, onMachineEvent });
    late.open("junk");
    await new Promise(setImmediate);
    expect(result).toMatchObject({ stopReason: "aborted", energy: q.energy(result.solution) });
    expect(before).toHaveBeenCalledOnce();
    expect(before.mock.calls[0][1].signal.aborted).toBe(true);
    expect(onMachineEvent).not.toHaveBeenCalled();
  });
});

it("keeps a driver's words out of stats", async () => {
  const machine = failing(1, new Error("token s3cr3t-t0k3n has expired"));
  const result = await solveQubo(q, { machine, machineFallback: true, maxEpochs: 2 });
  expect(result.stats.machineEvents).toEqual({ failure: 1 });
  expect(JSON.stringify(result)).not.toContain("s3cr3t");
});

it("ends the run with an error that onMachineEvent throws", async () => {
  const cause = new Error("the log is full");
  const onMachineEvent = () => {
    throw cause;
  };
  const machine = withRetries(failing(1));
  await expect(solveQubo(q, { machine, onMachineEvent })).rejects.toMatchObject({
    code: "RUN_FAILED",
    cause,
  });
});

it.each([[[]], [[7]], [[0]], ["6"]])("refuses the callSizes %j", async (callSizes) => {
  await expect(solveQubo(q, { machine: { ...device(), callSizes } })).rejects.toEqual(
    refusal("INVALID_OPTION", "options.machine.callSizes"),
  );
});

it.each(["auto", "paper"])(
  "tells of a call that hangs until the time limit, under %s",
  async (strategy) => {
    const onMachineEvent = vi.fn();
    const options = {
      machine: device({ before: never }),
      strategy,
      timeLimitMs: 1500,
      onMachineEvent,
    };
    // Too large to be proven optimal within the limit, even on a fast computer.
    const { stats, stopReason } = await solveQubo(randomQubo(200), options);
    expect([stopReason, stats.machineEvents]).toEqual(["time-limit", { unanswered: 1 }]);
    expect(onMachineEvent.mock.calls).toEqual([
      [{ kind: "unanswered", message: expect.stringContaining("Call 1 ") }],
    ]);
    // The paper's opening sweep did not wait for it to the end.
    expect(stats.methods.tabu.tasks).toBeGreaterThan(0);
  },
);
