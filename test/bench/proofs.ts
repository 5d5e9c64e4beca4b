import { KINDS } from "../support/proof-problems";
import { Bench } from "./harness/bench";
import { decimal, duration, median, plural, tally } from "./harness/figures";
import { benchmarkCommand, type CommonFlags, listOf, positive, seedsUpTo } from "./harness/flags";
import { gapOf, type Instance, instanceNamed, type RatedInstance } from "./harness/instances";
import { table } from "./harness/report";
import type { Measurement, Trial } from "./runner/trial";

const BIQ_MAC = [
  ...["g05_60.0", "g05_60.2", "g05_80.0", "g05_80.1", "g05_100.0", "pm1s_80.0", "pm1s_100.0"],
  ...["pm1d_80.0", "pm1d_100.0", "w01_100.0", "w05_100.0", "pw05_100.0"],
  ...["be100.2", "be100.3", "be120.8.1", "be150.3.1"],
];
/** With QuBowl's seconds in Mittelmann's benchmark of August 2024, which ran on other hardware. */
const QPLIB = { 3565: 1, 3705: 1, 5721: 1, 5755: 1, 3745: 12, 5881: 29, 3506: 102, 5882: 607 };
const GSET = ["G1", "G11", "G14", "G22", "G35"];
const GSET_SECONDS = [0.5, 10];
const ON_TWO_THREADS = ["g05_100.0", "pw05_100.0"];
const DEFAULT_RUNS = ["be100.2", "be250.1", "G11", "G14", "G22"];
const SMALL_SIZE = 50;

const SECTIONS = { small, "biq-mac": biqMac, qplib, gset, threads, unasked };

const flags = benchmarkCommand("Bounds and proves matrices.", { seeds: 3, jobs: 1 })
  .option("--seconds <seconds>", "the time limit of a proof", positive, 60)
  .option("--sections <names>", "the tables", listOf(String), Object.keys(SECTIONS))
  .parse()
  .opts<CommonFlags & { seeds: number; seconds: number; sections: (keyof typeof SECTIONS)[] }>();
const bench = new Bench("proofs", flags);
const seeds = seedsUpTo(flags.seeds);
const PROOF = { prove: true, threads: 1, timeLimitMs: 1000 * flags.seconds };

const named = (name: string): RatedInstance => instanceNamed(name, flags.data);
const isProven = ({ standing }: Measurement): boolean => standing?.stopReason === "optimal";
const timeOf = (runs: Measurement[]): number => median(runs.map(({ elapsedMs }) => elapsedMs));
const gapText = (runs: Measurement[]): string =>
  `${decimal(100 * median(runs.map(({ standing }) => standing?.gap ?? Infinity)), 2)}%`;

/** It throws if a bound cuts off the best-known value. */
async function measure(instance: Instance, options: Trial["options"]): Promise<Measurement> {
  const run = await bench.measure({ instance, options });
  if ("bestKnown" in instance && gapOf(instance as RatedInstance, run.standing?.bound ?? 0) > 0)
    throw new Error(`The bound ${run.standing?.bound} on ${instance.name} is false.`);
  return run;
}

function overSeeds(instance: Instance, options: object): Promise<Measurement[]> {
  return Promise.all(seeds.map((seed) => measure(instance, { ...options, seed })));
}

function proofCells(runs: Measurement[]): string[] {
  const time = runs.every(isProven) ? duration(timeOf(runs)) : `gap ${gapText(runs)}`;
  return [decimal(runs[0].variables), tally(runs, isProven), time];
}

async function small(): Promise<string[]> {
  const rows = [];
  for (const name of Object.keys(KINDS) as (keyof typeof KINDS)[]) {
    const trials = seedsUpTo(10).map((seed) => {
      const source = { kind: "provable", name, size: SMALL_SIZE, seed } as const;
      return measure({ name: `${name} ${seed}`, sense: "min", source }, { ...PROOF, seed });
    });
    const runs = await Promise.all(trials);
    const longest = Math.max(...runs.map(({ elapsedMs }) => elapsedMs));
    rows.push([name, tally(runs, isProven), duration(timeOf(runs)), duration(longest)]);
  }
  return [table([`${SMALL_SIZE} variables`, "Proven", "Median", "Longest"], rows)];
}

async function biqMac(): Promise<string[]> {
  const all = await Promise.all(BIQ_MAC.map((name) => overSeeds(named(name), PROOF)));
  const rows = all.map((runs, k) => [BIQ_MAC[k], ...proofCells(runs)]);
  return [
    table(["Problem", "Variables", "Proven", "Time"], rows),
    `The median of ${plural(seeds.length, "seed")}. The median problem takes ${duration(median(all.map(timeOf)))}.`,
  ];
}

async function qplib(): Promise<string[]> {
  const rows = [];
  for (const [number, seconds] of Object.entries(QPLIB).sort(([, a], [, b]) => a - b)) {
    const runs = await overSeeds(named(`QPLIB_${number}`), PROOF);
    rows.push([`QPLIB_${number}`, ...proofCells(runs), `${seconds} s`]);
  }
  return [
    table(["Problem", "Variables", "Proven", "Time", "QuBowl, as published"], rows),
    `The median of ${plural(seeds.length, "seed")}, with ${flags.seconds} s allowed.`,
  ];
}

async function gset(): Promise<string[]> {
  const rows = [];
  for (const name of GSET) {
    const limits = GSET_SECONDS.map((seconds) => ({ ...PROOF, timeLimitMs: 1000 * seconds }));
    const timed = await Promise.all(limits.map((options) => overSeeds(named(name), options)));
    const toGap = await overSeeds(named(name), { ...PROOF, gapLimit: 0.065 });
    rows.push([name, decimal(toGap[0].variables), ...timed.map(gapText), duration(timeOf(toGap))]);
  }
  const gaps = GSET_SECONDS.map((seconds) => `Gap at ${seconds} s`);
  return [
    table(["Graph", "Nodes", ...gaps, "Time to 6.5%"], rows),
    `The median of ${plural(seeds.length, "seed")}.`,
  ];
}

async function threads(): Promise<string[]> {
  const rows = [];
  for (const name of ON_TWO_THREADS) {
    const totals = [0, 0];
    for (const seed of seeds) {
      for (const count of [1, 2]) {
        const run = await measure(named(name), {
          ...PROOF,
          timeLimitMs: undefined,
          seed,
          threads: count,
        });
        totals[count - 1] += run.elapsedMs / seeds.length;
      }
    }
    rows.push([name, ...totals.map(duration), `${decimal(totals[0] / totals[1], 2)}×`]);
  }
  return [
    table(["Problem", "One thread", "Two threads", "Ratio"], rows),
    `The mean of ${plural(seeds.length, "seed")}. With no time limit, both search the same tree.`,
  ];
}

async function unasked(): Promise<string[]> {
  const rows = [];
  for (const name of DEFAULT_RUNS) {
    const usual = await overSeeds(named(name), { threads: 1 });
    const timed = await overSeeds(named(name), { threads: 1, timeLimitMs: 3000 });
    rows.push([name, duration(timeOf(usual)), gapText(usual), gapText(timed)]);
  }
  return [table(["Problem", "A run with no options", "Its gap", "The gap after 3 s"], rows)];
}

for (const name of flags.sections) bench.publish(await SECTIONS[name](), `proofs-${name}`);
