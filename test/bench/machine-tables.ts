import { setTimeout as sleep } from "node:timers/promises";
import {
  embedOnGraph,
  emulatedAnnealer,
  emulatedChip,
  heuristicMachine,
  type IsingMachine,
  limitPrecision,
  machineFabric,
  pegasusGraph,
  type QuboMatrix,
  type SolveOptions,
  type SolveResult,
  solveQubo,
} from "icd2s";
import { BIT_SPACE } from "../../src/problem/solution-space";
import { ElitePool } from "../../src/search/elite-pool";
import { MatrixObjective } from "../../src/solve/matrix-objective";
import { Run } from "../../src/solve/run/run";
import { View } from "../../src/solve/run/view";
import { blockChooser } from "../../src/solve/sub-problems/blocks";
import { MachineLink } from "../../src/solve/sub-problems/machine-link";
import { solveAndMerge } from "../../src/solve/sub-problems/sub-problem";
import { seedsUpTo } from "./harness/flags";
import { gapOf, type RatedInstance } from "./harness/instances";
import { table } from "./harness/report";

export interface Subject {
  instance: RatedInstance;
  matrix: QuboMatrix;
}

/** How much work the host does beside the machine. */
interface Host {
  epochs: number;
  movesPerVariable: number;
  seeds: number;
}

const POPULATION = 4;
const TIMED_SEEDS = 3;
const TIME_LIMIT_MS = 500;

const BY_A: SolveOptions = { strategy: "paper" };
const AT_RANDOM: SolveOptions = { strategy: "paper", useControlParameters: false };
const AUTO: SolveOptions = { strategy: "auto" };

const sized = (size: number): IsingMachine => heuristicMachine({ size });
const chip = (maxCoupling: number, noise = 0): IsingMachine =>
  limitPrecision(emulatedChip({ maxCoupling, noise }), { maxCoupling, fields: false });

const MACHINES: Record<string, IsingMachine | undefined> = {
  None: undefined,
  "20 spins": sized(20),
  "50 spins": sized(50),
  "100 spins": sized(100),
  "200 spins": sized(200),
  "Chip, ±127": chip(127),
  "Chip, ±14": chip(14),
  "Chip, ±3": chip(3),
  "Chip, ±14, 2% misread": chip(14, 0.02),
};

/** The paper's loop on a work budget, with both ways of choosing variables. */
export async function qualityTable(subjects: Subject[], host: Host): Promise<string> {
  const rows: string[][] = [];
  for (const [name, machine] of Object.entries(MACHINES)) {
    const row = [name];
    for (const subject of subjects) {
      for (const choice of [BY_A, AT_RANDOM]) {
        row.push(await qualityCell(subject, host, { ...choice, machine }));
      }
    }
    rows.push(row);
  }
  return table(["Machine", ...columns(subjects, ["by A", "at random"])], rows);
}

async function qualityCell(
  subject: Subject,
  { epochs, movesPerVariable, seeds }: Host,
  { machine, ...choice }: SolveOptions,
): Promise<string> {
  const gains: boolean[] = [];
  const watched: IsingMachine | undefined = machine && {
    size: machine.size,
    async solve(problem, context) {
      const answer = await machine.solve(problem, context);
      gains.push(problem.energy(answer.samples[0]) < problem.energy(context.initial));
      return answer;
    },
  };
  const results = await runs(subject, seeds, {
    ...choice,
    machine: watched,
    useMachine: !!machine,
    maxEpochs: epochs,
    populationSize: POPULATION,
    movesPerSearch: Math.round(movesPerVariable * subject.matrix.size),
  });
  if (!machine) return gapCell(subject, results);
  // Each run ends with the calls of its loop. Those before them are its opening sweep.
  const callsPerRun = gains.length / seeds;
  const inLoop = gains.filter((_, k) => k % callsPerRun >= callsPerRun - epochs * POPULATION);
  return `${gapCell(subject, results)} (${Math.round(100 * mean(inLoop.map(Number)))}%)`;
}

export async function latencyTable(subjects: Subject[]): Promise<string> {
  const rows: string[][] = [];
  for (const latencyMs of [undefined, 0, 1, 40]) {
    const row = [latencyMs === undefined ? "No machine" : `${latencyMs} ms`];
    const machine = latencyMs === undefined ? undefined : slowMachine(latencyMs);
    for (const subject of subjects) {
      for (const choice of [BY_A, AT_RANDOM, AUTO]) {
        const options = { ...choice, machine, useMachine: !!machine, timeLimitMs: TIME_LIMIT_MS };
        row.push(gapCell(subject, await runs(subject, TIMED_SEEDS, options)));
      }
    }
    rows.push(row);
  }
  return table(["Latency", ...columns(subjects, ["by A", "at random", "auto"])], rows);
}

/** "auto" on a work budget, so that the emulator's own time does not count. */
export async function sparseTable(subjects: Subject[]): Promise<string> {
  const graph = pegasusGraph(16);
  const embedded = (sweeps: number): IsingMachine =>
    embedOnGraph(emulatedAnnealer({ ...graph, sweeps }), { edges: graph.edges });
  const quick = embedded(200);
  const machines = {
    None: undefined,
    "50 spins": sized(50),
    "Pegasus 16, clique alone": { size: quick.size, solve: quick.solve },
    "Pegasus 16": quick,
    "Pegasus 16, 10 times slower anneal": embedded(2000),
  };
  const rows: string[][] = [];
  for (const [name, machine] of Object.entries(machines)) {
    const row = [name];
    for (const subject of subjects) {
      const results = await runs(subject, 8, { machine, useMachine: !!machine, maxEpochs: 4 });
      row.push(gapCell(subject, results), await aloneCell(subject, machine));
    }
    rows.push(row);
  }
  return table(["Machine", ...columns(subjects, ["beside the search", "alone"])], rows);
}

/** The host only chooses sub-problems and merges answers, for 40 calls from a random solution. */
async function aloneCell(subject: Subject, machine: IsingMachine | undefined): Promise<string> {
  const results: { energy: number }[] = [];
  for (const seed of seedsUpTo(4)) {
    const objective = new MatrixObjective(subject.matrix, subject.instance.sense);
    const run = new Run(objective, { machine, seed, useControlParameters: false }, 0);
    const { terms } = objective;
    const link = MachineLink.for(run);
    const chooser = blockChooser(run, link, {
      terms,
      isGraph: true,
      pool: new ElitePool(BIT_SPACE, 1),
    });
    const solution = run.random.bits(terms.size);
    const incumbent = { solution, ...objective.assess(solution) };
    for (let call = 0; machine && call < 40; call++) {
      const subProblems = await (await chooser(incumbent))([machine.size], run.random);
      await solveAndMerge(View.of(run), link, incumbent, subProblems, run.random);
    }
    results.push({ energy: subject.matrix.energy(incumbent.solution) });
  }
  return gapCell(subject, results);
}

export async function fabricTable([dense]: Subject[]): Promise<string> {
  const phases: SolveOptions[] = [
    { ...BY_A, timeLimitMs: 600 },
    { ...BY_A, maxEpochs: 11 },
    { ...AUTO, timeLimitMs: 2000 },
  ];
  const counts = [1, 4, 16];
  const rates: number[][] = [];
  for (const count of counts) {
    const row: number[] = [];
    for (const phase of phases) row.push(await callsPerSecond(dense, count, phase));
    rates.push(row);
  }
  return table(
    ["Devices", "Paper: opening sweep", "Paper: loop", "Auto"],
    rates.map((row, k) => [
      String(counts[k]),
      ...row.map((rate, phase) => `${rate.toFixed(0)} (${(rate / rates[0][phase]).toFixed(1)}×)`),
    ]),
  );
}

/** From the first call that takes time to the last answer. Under `maxEpochs`, epoch 1 takes none. */
async function callsPerSecond(
  subject: Subject,
  count: number,
  phase: SolveOptions,
): Promise<number> {
  const times: number[] = [];
  let isTimed = phase.maxEpochs === undefined;
  let began = 0;
  // The devices only wait, since real ones would not use this processor.
  const device: IsingMachine = {
    size: 45,
    async solve(_, { initial, signal }) {
      if (!isTimed) return { samples: [initial] };
      began ||= performance.now();
      await sleep(40, undefined, { signal });
      times.push(performance.now() - began);
      return { samples: [initial] };
    },
  };
  await runs(subject, 1, {
    ...phase,
    machine: machineFabric(Array(count).fill(device)),
    onProgress() {
      isTimed = true;
    },
  });
  return (1000 * times.length) / Math.max(...times);
}

function slowMachine(latencyMs: number): IsingMachine {
  const software = heuristicMachine();
  return {
    size: software.size,
    async solve(problem, context) {
      if (latencyMs > 0) await sleep(latencyMs, undefined, { signal: context.signal });
      return software.solve(problem, context);
    },
  };
}

async function runs(
  { instance, matrix }: Subject,
  seeds: number,
  options: SolveOptions,
): Promise<SolveResult[]> {
  const results: SolveResult[] = [];
  for (const seed of seedsUpTo(seeds)) {
    results.push(await solveQubo(matrix, { ...options, sense: instance.sense, seed, threads: 1 }));
  }
  return results;
}

function columns(subjects: Subject[], kinds: string[]): string[] {
  return subjects.flatMap(({ instance }) => kinds.map((kind) => `${instance.name}, ${kind}`));
}

/** The mean gap and its standard error. */
function gapCell({ instance }: Subject, results: { energy: number }[]): string {
  const gaps = results.map(({ energy }) => gapOf(instance, energy));
  const average = mean(gaps);
  const error = Math.sqrt(mean(gaps.map((gap) => (gap - average) ** 2)) / (gaps.length - 1));
  return `${Math.round(average)} ± ${Math.round(error)}`;
}

function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}
