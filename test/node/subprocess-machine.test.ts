import { fileURLToPath } from "node:url";
import { inspect } from "node:util";
import { solveQubo, withRetries } from "icd2s";
import { subprocessMachine } from "icd2s/node";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { call, TRIO, TRIO_GROUND } from "../machine/devices";
import { B } from "../support/problems";
import { refusal } from "../support/refusal";

const CHILD = fileURLToPath(new URL("subprocess-child.mjs", import.meta.url));

function machineThat(args = [], options = {}) {
  const command = process.execPath;
  const machine = subprocessMachine({ command, args: [CHILD, ...args], size: 6, ...options });
  onTestFinished(() => machine.close());
  return machine;
}

const faultyCall = (machine, context = {}) => call(machine, TRIO, { seed: 13, ...context });
const pidOf = async (machine) => (await call(machine)).deviceTimeMs;

function isAlive(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

describe("subprocessMachine", () => {
  it("keeps one child for all calls and runs, until it is closed", async () => {
    const machine = machineThat();
    const pid = await pidOf(machine);
    expect((await solveQubo(B, { machine, seed: 1, maxEpochs: 5 })).energy).toBe(-48);
    expect(await pidOf(machine)).toBe(pid);
    await machine.close();
    expect(isAlive(pid)).toBe(false);
    await expect(call(machine)).rejects.toEqual(refusal("MACHINE_FAILED", "closed"));
  });

  it("has one child for each call that it takes at once", async () => {
    const machine = machineThat([], { concurrency: 2 });
    const pids = await Promise.all([1, 2, 3, 4, 5].map(() => pidOf(machine)));
    expect(new Set(pids).size).toBe(2);
    await machine.close();
    expect(pids.filter(isAlive)).toEqual([]);
  });

  it("passes arguments as they are, and keeps a child that reports an error", async () => {
    const machine = machineThat(["refuses", "$HOME; echo *", "a 'b'"]);
    const pid = await pidOf(machine);
    const error = await faultyCall(machine).catch((e) => e);
    expect(error).toEqual(refusal("MACHINE_FAILED", `"$HOME; echo *|a 'b'"`));
    expect(error.retryable).toBe(true);
    expect(await pidOf(machine)).toBe(pid);
  });

  it("skips noise, and reports it", async () => {
    const report = vi.fn();
    const { samples } = await faultyCall(machineThat(["chatters"]), { report });
    expect(samples).toEqual([TRIO_GROUND]);
    expect(report.mock.calls.map(([{ kind }]) => kind)).toEqual(["noise", "noise", "noise"]);
  });

  it("does not take a second answer to one call for the answer to the next", async () => {
    const machine = machineThat(["repeats"]);
    expect((await faultyCall(machine)).samples).toEqual([TRIO_GROUND]);
    expect((await call(machine, B.toIsing().subProblem([0], Array(24).fill(1)))).samples).toEqual([
      Int8Array.of(-1),
    ]);
  });

  it.each([
    ["dies", "exited with status 3"],
    ["is-killed", "ended by SIGKILL"],
    ["floods", "at most 1000 bytes"],
  ])("replaces a child that %s", async (fault, text) => {
    const machine = machineThat([fault], { maxReplyBytes: 1000 });
    const pid = await pidOf(machine);
    await expect(faultyCall(machine)).rejects.toEqual(refusal("MACHINE_FAILED", text));
    expect(await pidOf(machine)).not.toBe(pid);
    expect(isAlive(pid)).toBe(false);
  });

  it("refuses a garbled reply", async () => {
    await expect(faultyCall(machineThat(["garbles"]))).rejects.toEqual(
      refusal("MACHINE_FAILED", "expected the JSON of a dimod SampleSet"),
    );
  });

  it("quotes a dead child's last words, without tokens", async () => {
    const args = ["dies", "--token", "s3cr3t-1", "--api-key=s3cr3t-2"];
    const machine = machineThat(args, { env: { DEVICE_LOGIN: "s3cr3t-3" } });
    const error = await faultyCall(machine).catch((e) => e);
    expect(error.message).toContain("Traceback: bad token *** --token,***,--api-key=***");
    expect(inspect(error)).not.toContain("s3cr3t");
  });

  it("gives up on a child that hangs", async () => {
    await expect(faultyCall(machineThat(["hangs"], { timeoutMs: 20 }))).rejects.toEqual(
      refusal("MACHINE_FAILED", "within 20 ms"),
    );
  });

  it("kills a hung child on an abort, before it starts another", async () => {
    const machine = machineThat(["hangs"]);
    const pid = await pidOf(machine);
    const controller = new AbortController();
    const context = { signal: controller.signal, report: () => controller.abort("enough") };
    await expect(faultyCall(machine, context)).rejects.toBe("enough");
    expect(await pidOf(machine)).not.toBe(pid);
    expect(isAlive(pid)).toBe(false);
  });

  it("fails an open call when it is closed", async () => {
    const machine = machineThat(["hangs"]);
    await expect(faultyCall(machine, { report: () => machine.close() })).rejects.toEqual(
      refusal("MACHINE_FAILED", "closed"),
    );
  });

  it("does not retry a command that cannot be started", async () => {
    const machine = withRetries(machineThat([], { command: `${CHILD}.missing` }));
    const error = await solveQubo(B, { machine }).catch((e) => e);
    expect(error).toEqual(refusal("MACHINE_FAILED", "could not be started (ENOENT)"));
    expect(error.best.stats.machineEvents).toEqual({ failure: 1 });
  });

  it.each([
    [{ command: undefined }, "options.command is undefined"],
    [{ args: "--token s3cr3t" }, "options.args is no array"],
    [{ args: ["a", 1] }, "options.args[1]"],
    [{ env: { TOKEN: "s3cr3t\0" } }, "options.env"],
    [{ shell: true }, "options.shell is not an option"],
  ])("refuses a bad option: %#", (options, text) => {
    expect(() => machineThat([], options)).toThrow(refusal("INVALID_OPTION", text));
    expect(() => machineThat([], options)).not.toThrow("s3cr3t");
  });
});
