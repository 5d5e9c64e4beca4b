// Measures what saving a run costs, and rewrites the table in docs/checkpoints.md.
import { mkdirSync, rmSync } from "node:fs";
import { type Checkpoint, solveQubo } from "icd2s";
import { writeFileAtomically } from "icd2s/node";
import { fingerprintOf } from "../../src/problem/fingerprint";
import { fromCheckpoint, toCheckpoint } from "../../src/solve/checkpoint/checkpoint";
import { complete } from "../../src/support/steps";
import { decimal, duration, median } from "./harness/figures";
import {
  type Instance,
  instanceNamed,
  load,
  randomInstance,
  torusInstance,
} from "./harness/instances";
import { rewriteSection, table } from "./harness/report";

const FILE = ".cache/bench/checkpoint.json";
const SEARCH_MS = 7000;
/** Only a run with a work budget keeps the most tasks under way, which makes the largest state. */
const ENDLESS = Number.MAX_SAFE_INTEGER;

async function timeOf(work: () => unknown, repeats: number): Promise<number> {
  const times: number[] = [];
  for (let k = 0; k < repeats; k++) {
    const began = performance.now();
    await work();
    times.push(performance.now() - began);
  }
  return median(times);
}

async function row(title: string, instance: Instance): Promise<string[]> {
  const problem = await load(instance);
  const saves: { checkpoint: Checkpoint; at: number }[] = [];
  const stop = new AbortController();
  const onCheckpoint = (checkpoint: Checkpoint): void => {
    saves.push({ checkpoint, at: performance.now() });
    if (performance.now() - saves[0].at >= SEARCH_MS) stop.abort();
  };
  const { sense } = instance;
  await solveQubo(problem, {
    sense,
    seed: 1,
    maxEpochs: ENDLESS,
    onCheckpoint,
    signal: stop.signal,
  });
  const [before, { checkpoint, at }] = saves.slice(-2);
  const { fingerprint, epochs, energy, settings, stats, solutions, search } = fromCheckpoint(
    "checkpoint",
    checkpoint,
  );
  const state = { fingerprint, epochs, energy, settings, stats, solutions, search };
  const saveMs = await timeOf(
    () => writeFileAtomically(FILE, JSON.stringify(toCheckpoint(state))),
    5,
  );
  return [
    title,
    `${decimal(JSON.stringify(checkpoint).length / 1000)} kB`,
    duration(saveMs),
    duration(at - before.at),
    `${decimal((100 * saveMs) / (at - before.at), 2)}%`,
    duration(await timeOf(() => complete(fingerprintOf(problem.terms)), 1)),
  ];
}

mkdirSync(".cache/bench", { recursive: true });
const rows = [
  await row("Dense, 1,000 variables", randomInstance(1000)),
  await row("p7000.3", instanceNamed("p7000.3", "")),
  await row("Torus, 90,000 spins", torusInstance(300)),
];
rmSync(FILE);
rewriteSection("docs/checkpoints.md", "cost", [
  table(
    ["Problem", "File", "One save", "Between saves", "Share of the time", "Fingerprint, once"],
    rows,
  ),
]);
