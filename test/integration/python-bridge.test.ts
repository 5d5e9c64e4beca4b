import { spawnSync } from "node:child_process";
import { delimiter, resolve } from "node:path";
import { inspect } from "node:util";
import { solveQubo, withRetries } from "icd2s";
import { subprocessMachine } from "icd2s/node";
import { checkMachine } from "icd2s/testing";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { outputOf } from "../support/commands";
import { B } from "../support/problems";
import { refusal } from "../support/refusal";

// Name a Python that has dimod in PYTHON, and the real one is used in place of the stand-in.
const command = process.env.PYTHON ?? "python3";
const hasDimod = spawnSync(command, ["-c", "import dimod"]).status === 0;
const PYTHONPATH = [
  resolve("test/integration/python"),
  hasDimod ? (process.env.PYTHONPATH ?? []) : resolve("test/integration/python/without-dimod"),
]
  .flat()
  .join(delimiter);

function optionsFor(sampler, parameters = {}, size = 40) {
  const args = ["-B", "examples/dimod_sampler.py", sampler, JSON.stringify(parameters)];
  return { command, args, size, env: { PYTHONPATH, DEVICE_TOKEN: "s3cr3t-t0k3n" } };
}

function machineFor(...args) {
  const machine = subprocessMachine(optionsFor(...args));
  onTestFinished(() => machine.close());
  return machine;
}

const RUN = { strategy: "paper", seed: 1, maxEpochs: 1 };

describe(`examples/dimod_sampler.py on ${hasDimod ? "dimod" : "a stand-in for dimod"}`, () => {
  it.each([true, false])("passes checkMachine (packed: %s)", async (packed) => {
    expect((await checkMachine(machineFor("samplers:Descent", { packed }))).failures).toEqual([]);
  });

  it.each([
    ["dies", "retry"],
    ["raises", "retry"],
    ["chatters", "noise"],
  ])("recovers from a sampler that %s", async (fault, kind) => {
    const machine = withRetries(machineFor("samplers:Descent", { fault }), { delayMs: 0 });
    const events = [];
    const result = await solveQubo(B, { ...RUN, machine, onMachineEvent: (e) => events.push(e) });
    expect(result.energy).toBe(-48);
    expect(Object.keys(result.stats.machineEvents)).toEqual([kind]);
    expect(inspect(events)).not.toContain("s3cr3t");
  });

  it("quotes Python's error if the sampler cannot be loaded", async () => {
    await expect(solveQubo(B, { machine: machineFor("no_such_module:Sampler") })).rejects.toEqual(
      refusal("MACHINE_FAILED", "No module named 'no_such_module'"),
    );
  });

  it.each([
    ["returns", "", {}],
    [
      "exits during a call that hangs",
      "await machine.solve(problem, context);",
      { fault: "hangs" },
    ],
  ])("leaves no child behind a program that %s without close()", async (_, last, parameters) => {
    const program = `
      import { IsingModel } from "icd2s";
      import { subprocessMachine } from "icd2s/node";
      const machine = subprocessMachine(${JSON.stringify(optionsFor("samplers:Descent", parameters))});
      const problem = IsingModel.from({ h: [1] });
      const { signal } = new AbortController();
      const context = { signal, seed: 1, initial: [1], report: () => process.exit() };
      await machine.solve(problem, context);
      console.log((await machine.solve(problem, context)).deviceTimeMs);
      ${last}`;
    const pid = await outputOf(process.execPath, [
      "--import=tsx",
      "--input-type=module",
      "-e",
      program,
    ]);
    expect(Number(pid)).toBeGreaterThan(1);
    // An orphan stays in the table, as a zombie, for as long as nobody collects it.
    const state = () => spawnSync("ps", ["-o", "stat=", "-p", pid.trim()]).stdout.toString();
    await vi.waitFor(() => expect(state()).toMatch(/^(Z|$)/), 30_000);
  });
});

describe.runIf(hasDimod)("dimod's own samplers", () => {
  it.each([
    ["dimod:ExactSolver", {}, 10],
    ["dimod:SimulatedAnnealingSampler", { num_reads: 2, num_sweeps: 30 }, 40],
  ])("%s passes checkMachine and serves a run", async (...args) => {
    const machine = machineFor(...args);
    expect((await checkMachine(machine)).failures).toEqual([]);
    expect((await solveQubo(B, { ...RUN, machine })).energy).toBe(-48);
  });
});
