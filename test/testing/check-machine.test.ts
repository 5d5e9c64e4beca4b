import { setTimeout as sleep } from "node:timers/promises";
import {
  emulatedChip,
  exactMachine,
  heuristicMachine,
  IsingModel,
  limitPrecision,
  machineFabric,
} from "icd2s";
import { checkMachine } from "icd2s/testing";
import { describe, expect, it } from "vitest";
import { device, never } from "../machine/devices";
import { uniformStream } from "../support/problems";
import { refusal } from "../support/refusal";

const same = (value) => value;

/** An adapter that changes the coefficients on the way in and the spins on the way out. */
function adapter({ size = 40, field = same, coupling = same, spins = same, noise = 0, reads = 1 }) {
  const software = heuristicMachine({ size });
  return {
    size,
    solve(problem, context) {
      const couplings = [...problem.couplings()].map(([i, j, J]) => [i, j, coupling(J)]);
      const sent = IsingModel.from({ h: problem.h.map(field), couplings });
      const next = uniformStream(context.seed);
      const [sample] = software.solve(sent, context).samples;
      const read = () => Array.from(sample, (spin) => (next() < noise ? -spin : spin));
      return { samples: Array.from({ length: reads }, (_, k) => spins(read(), next, k)) };
    },
  };
}

/** A machine whose reads are reworked, all at once, before they are returned. */
function reworking(machine, rework) {
  const solve = (problem, context) => ({
    samples: rework(machine.solve(problem, context).samples, problem),
  });
  return { size: machine.size, solve };
}

async function checksFailed(machine, options) {
  const { ok, failures } = await checkMachine(machine, options);
  expect(ok).toBe(failures.length === 0);
  return failures.map(({ check }) => check);
}

const negate = (value) => -value;
const guess = (spins, next) => spins.map(() => (next() < 0.5 ? 1 : -1));
const sortedAsText = (spins) => [...spins.keys()].sort().map((i) => spins[i]);
const swapLastTwo = (spins) => [...spins.slice(0, -2), ...spins.slice(-2).reverse()];

describe("checkMachine passes", () => {
  const chip = (options) =>
    limitPrecision(emulatedChip(options), { maxCoupling: 14, fields: false });

  it.each([
    ["the exact machine", exactMachine()],
    ["the heuristic machine", heuristicMachine()],
    ["a noisy chip", chip({ noise: 0.05 })],
    ["a device of one bit and a sign", limitPrecision(device({ size: 20 }), { maxCoupling: 1 })],
    ["a fabric", machineFabric([chip(), device({ size: 8, concurrency: 2, delayMs: 1 })])],
    [
      "a device that guesses one answer in three",
      adapter({ spins: (s, next) => (next() < 1 / 3 ? guess(s, next) : s) }),
    ],
  ])("%s", async (_, machine) => {
    expect(await checksFailed(machine)).toEqual([]);
  });

  it.each([1, 2, 3, 7, 16])("%d spins, each misread one time in five", async (size) => {
    for (let seed = 0; seed < 8; seed++) {
      expect(await checksFailed(adapter({ size, noise: 0.2 }), { seed })).toEqual([]);
    }
  });

  it("a chip that misreads its spare spin too, whatever the seed", async () => {
    for (let seed = 0; seed < 12; seed++) {
      expect(await checksFailed(chip({ size: 13, noise: 0.15 }), { seed })).toEqual([]);
    }
  });

  it("a flawless machine in few calls, which it counts", async () => {
    const machine = device({ size: 45 });
    const { calls } = await checkMachine(machine);
    expect(calls).toBe(machine.problems.length);
    expect(calls).toBeLessThanOrEqual(25);
  });

  it("a slow machine that heeds an abort", async () => {
    expect(await checksFailed(device({ delayMs: 20 }), { abortGraceMs: 1 })).toEqual([]);
  });
});

describe.each([
  [0, 1],
  [0.1, 1],
  [0, 8],
  [0.1, 8],
  [0.1, 32],
])("checkMachine names, under noise of %d and with %i reads a call,", (noise, reads) => {
  it.each([
    ["a reversed h", { field: negate }, ["field-sign"]],
    ["a reversed J", { coupling: negate }, ["coupling-sign"]],
    ["a maximiser", { field: negate, coupling: negate }, ["field-sign", "coupling-sign"]],
    ["ignored fields", { field: () => 0 }, ["fields-ignored"]],
    ["one lost field", { field: (h, i) => (i === 5 ? 0 : h) }, ["fields-ignored"]],
    ["ignored couplings", { coupling: () => 0 }, ["couplings-ignored"]],
    ["pairs counted twice", { coupling: (J) => 2 * J }, ["field-coupling-balance"]],
    ["halved couplings", { coupling: (J) => J / 2 }, ["field-coupling-balance"]],
    ["mirrored spins", { spins: (s) => s.map(negate) }, ["field-sign"]],
    [
      "a forgotten spare spin",
      { spins: (s, next) => (next() < 0.5 ? s.map(negate) : s) },
      ["mirrored-spins"],
    ],
    ["reversed spins", { spins: (s) => s.reverse() }, ["spin-order"]],
    ["labels sorted as text", { spins: sortedAsText }, ["spin-order"]],
    ["two swapped spins", { spins: swapLastTwo }, ["spin-order"]],
    ["a word too few", { spins: (s) => s.map((_, i) => s[i % 32]) }, ["spin-order"]],
    ["bits", { spins: (s) => s.map((spin) => (spin + 1) / 2) }, ["bits-for-spins"]],
    ["a filler value", { spins: (s) => s.with(0, 3) }, ["spin-values"]],
    ["a spin too many", { spins: (s) => [...s, 1] }, ["sample-length"]],
  ])("%s", async (_, mistake, checks) => {
    expect(await checksFailed(adapter({ ...mistake, noise, reads }))).toEqual(checks);
  });
});

describe.each([1, 2, 8, 32, 1000])("with %i reads a call, checkMachine", (reads) => {
  it.each([1, 3, 40])("fails random spins, at a size of %i", async (size) => {
    expect(await checksFailed(adapter({ size, reads, spins: guess }))).toEqual(
      size === 1 ? ["fields-ignored"] : ["fields-ignored", "couplings-ignored"],
    );
  });

  it.each([2, 12])("names dropped couplings, at a size of %i", async (size) => {
    const machine = adapter({ size, reads, noise: 0.1, coupling: () => 0 });
    expect(await checksFailed(machine)).toEqual(["couplings-ignored"]);
  });

  it.each([1, 3, 12])("passes a noisy chip of size %i", async (size) => {
    expect(await checksFailed(adapter({ size, reads, noise: 0.2 }))).toEqual([]);
  });
});

describe("checkMachine is not misled by", () => {
  const distinct = (reads) => [...new Map(reads.map((read) => [read.join(), read])).values()];
  const allStates = (_, { size }) =>
    Array.from({ length: 2 ** size }, (_, state) =>
      Array.from({ length: size }, (_, i) => ((state >> i) & 1) * 2 - 1),
    );

  it("guesses that are sorted by energy", async () => {
    const sorted = (reads, problem) => reads.sort((a, b) => problem.energy(a) - problem.energy(b));
    const machine = reworking(adapter({ size: 4, reads: 32, spins: guess }), sorted);
    expect(await checksFailed(machine)).toEqual(["fields-ignored", "couplings-ignored"]);
  });

  it("one good read among guesses", async () => {
    const spins = (s, next, k) => (k === 5 ? s : guess(s, next));
    expect(await checksFailed(adapter({ reads: 16, spins }))).toEqual([]);
  });

  it.each([
    [4, 0.02],
    [6, 0.02],
    [12, 0.02],
    [6, 0.1],
    [12, 0.1],
  ])("a chip of size %i and noise %d that lists each state once", async (size, noise) => {
    const machine = reworking(adapter({ size, reads: 200, noise }), distinct);
    expect(await checksFailed(machine)).toEqual([]);
  });

  it("a machine that lists all states, with a spare spin or without", async () => {
    const machine = reworking(adapter({ size: 6 }), allStates);
    expect(await checksFailed(machine)).toEqual([]);
    const folded = limitPrecision(machine, { maxCoupling: 14, fields: false });
    expect(await checksFailed(folded)).toEqual([]);
  });
});

describe("checkMachine names", () => {
  const sound = heuristicMachine({ size: 8 });
  const solving = (solve, rest = {}) => ({ size: 8, solve, ...rest });
  const spoiling = (spoil) =>
    solving((problem, context) => {
      const answer = sound.solve(problem, context);
      spoil(problem, context);
      return answer;
    });

  it.each([
    ["what is no machine", { size: 0 }, "interface"],
    ["a bare sample", solving((_, { initial }) => initial), "answer-shape"],
    ["a flat list", solving((_, { initial }) => ({ samples: [...initial] })), "answer-shape"],
    ["a chip without limitPrecision", emulatedChip(), "throws"],
    ["changed fields", spoiling(({ h }) => h.fill(0)), "changed-input"],
    ["a changed start", spoiling((_, { initial }) => initial.fill(1)), "changed-input"],
  ])("%s", async (_, machine, check) => {
    expect(await checksFailed(machine)).toEqual([check]);
  });

  it("a machine that hands back its start", async () => {
    const lazy = solving((_, { initial }) => ({ samples: [initial] }));
    expect(await checksFailed(lazy)).toEqual(["fields-ignored", "couplings-ignored"]);
  });

  it("a machine that hangs", async () => {
    expect(await checksFailed(solving(never), { timeoutMs: 5 })).toEqual(["timeout"]);
  });

  it("an ignored abort", async () => {
    const deaf = solving(async (problem, context) => {
      await sleep(10);
      return context.signal.aborted ? never() : sound.solve(problem, context);
    });
    expect(await checksFailed(deaf)).toEqual(["ignored-abort"]);
  });

  it("answers that cross when calls overlap", async () => {
    let register: unknown;
    const solve = async (problem, context) => {
      register = sound.solve(problem, context);
      await null;
      return register;
    };
    expect(await checksFailed(solving(solve, { concurrency: 2 }))).toEqual(["concurrency"]);
  });

  it("a bad option, by rejecting", async () => {
    await expect(checkMachine(sound, { timeout: 5 })).rejects.toEqual(
      refusal("INVALID_OPTION", "options.timeout"),
    );
  });
});
