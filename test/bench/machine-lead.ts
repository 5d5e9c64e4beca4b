// The tables of `strategy: "machine"`. They count calls, so they are the same on any computer.
import { writeFileSync } from "node:fs";
import {
  emulatedChip,
  heuristicMachine,
  type IsingMachine,
  limitPrecision,
  solveQubo,
} from "icd2s";
import { plotSvg, type Series } from "../../src/pictures/chart";
import { stackedSvg } from "../../src/pictures/svg";
import { guessingMachine, idleMachine } from "../machine/controls";
import { seedsUpTo } from "./harness/flags";
import { gapOf } from "./harness/instances";
import { loadModel, type ModelEntry } from "./harness/model-files";
import { table } from "./harness/report";
import { mean, type Subject } from "./machine-tables";
import { breadthFirst, descendByBlocks, energyImpact } from "./plain-blocks";

const [CALLS, CALLS_PER_EPOCH] = [4000, 50];
const MODEL_CALLS = 1000;
const PLOTTED = ["G22", "a51"];
/** The plots leave out the first descent, which would squash the rest. */
const PLOTTED_FROM = 200;

const FULL = heuristicMachine({ size: 50 });
/** One of its spins carries the fields. */
const CHIP = limitPrecision(emulatedChip({ size: 51, maxCoupling: 15 }), {
  maxCoupling: 15,
  fields: false,
});

/** The best gap at the end of each epoch's calls. */
type Contender = (subject: Subject, seed: number) => Promise<number[]>;

const byBlocks =
  (rule: typeof breadthFirst): Contender =>
  async ({ instance, matrix }, seed) => {
    const sign = instance.sense === "max" ? -1 : 1;
    const costs = await descendByBlocks(matrix.times(sign), FULL, rule, CALLS, seed);
    return costs
      .filter((_, k) => (k + 1) % CALLS_PER_EPOCH === 0)
      .map((cost) => gapOf(instance, sign * cost));
  };

const ledBy =
  (machine: IsingMachine): Contender =>
  async ({ instance, matrix }, seed) => {
    const gaps: number[] = [];
    await solveQubo(matrix, {
      strategy: "machine",
      machine,
      seed,
      sense: instance.sense,
      maxEpochs: CALLS / CALLS_PER_EPOCH,
      onProgress: ({ energy }) => gaps.push(gapOf(instance, energy)),
    });
    return gaps;
  };

const CONTENDERS: Record<string, Contender> = {
  "Breadth first": byBlocks(breadthFirst),
  "Energy impact": byBlocks(energyImpact),
  Led: ledBy(FULL),
  "Led, 5 bits": ledBy(CHIP),
};

/** Also draws the plot. A gap below 0 counts as 0 in a share. */
export async function leadTable(
  kinds: Record<string, Subject[]>,
  plotFile: string,
  seeds: number,
): Promise<string> {
  const rows: string[][] = [];
  const charts: string[] = [];
  for (const [kind, subjects] of Object.entries(kinds)) {
    const shares: number[][] = [];
    for (const subject of subjects) {
      const curves: number[][] = [];
      for (const contender of Object.values(CONTENDERS)) {
        const runs: number[][] = [];
        for (const seed of seedsUpTo(seeds)) runs.push(await contender(subject, seed));
        curves.push(runs[0].map((_, epoch) => mean(runs.map((gaps) => gaps[epoch]))));
      }
      const gaps = curves.map((curve) => curve[curve.length - 1]);
      const idle = (await ledBy(idleMachine())(subject, 1)).pop() as number;
      const own = gaps.slice(2).map((gap) => Math.max(0, gap) / Math.min(gaps[0], gaps[1]));
      shares.push(own);
      const { name } = subject.instance;
      rows.push([name, ...[...gaps, idle].map(whole), ...own.map((share) => share.toFixed(2))]);
      console.error(rows[rows.length - 1].join(" "));
      if (PLOTTED.includes(name)) charts.push(chartOf(name, curves));
    }
    const means = [0, 1].map((k) => `**${mean(shares.map((own) => own[k])).toFixed(2)}**`);
    rows.push([`**${kind}, mean**`, "", "", "", "", "", ...means]);
  }
  writeFileSync(plotFile, stackedSvg(charts));
  return table(["Problem", ...Object.keys(CONTENDERS), "Control", "Share", "Share, 5 bits"], rows);
}

function chartOf(title: string, curves: readonly number[][]): string {
  const series = Object.keys(CONTENDERS).map(
    (name, k): Series => ({
      name,
      points: curves[k]
        .map((gap, epoch): [number, number] => [CALLS_PER_EPOCH * (epoch + 1), gap])
        .filter(([calls]) => calls >= PLOTTED_FROM),
    }),
  );
  return plotSvg(series, { title, valueLabel: "Gap to the best known", timeUnit: "Calls" });
}

export async function modelTable(entries: readonly ModelEntry[]): Promise<string> {
  const machines = { Led: FULL, "Led, 5 bits": CHIP, "Random spins": guessingMachine() };
  const rows: string[][] = [];
  for (const entry of entries) {
    const model = await loadModel(entry);
    const row = [entry.name, whole(entry.value as number)];
    for (const machine of Object.values(machines)) {
      const maxEpochs = MODEL_CALLS / CALLS_PER_EPOCH;
      const result = await model.solve({ strategy: "machine", machine, maxEpochs, seed: 1 });
      const value = result.feasible ? whole(result.objective) : "not feasible";
      row.push(`${value} (${result.stats.machineImprovements})`);
    }
    rows.push(row);
  }
  return table(["Model", "Best known", ...Object.keys(machines)], rows);
}

/** The calls that are counted as gains, under each strategy. */
export async function creditTable(subjects: readonly Subject[]): Promise<string> {
  const budgets = { auto: 30, paper: 10, machine: 20 } as const;
  const rows: string[][] = [];
  for (const { instance, matrix } of subjects) {
    for (const [name, machine] of Object.entries({
      sound: FULL,
      "random spins": guessingMachine(),
    })) {
      const row = [`${instance.name}, ${name}`];
      for (const strategy of ["auto", "paper", "machine"] as const) {
        const options = { strategy, machine, sense: instance.sense, seed: 1, threads: 1 };
        const { stats } = await solveQubo(matrix, { ...options, maxEpochs: budgets[strategy] });
        row.push(`${stats.machineImprovements} of ${whole(stats.machineCalls)}`);
      }
      rows.push(row);
    }
  }
  return table(["Problem and machine", '`"auto"`', '`"paper"`', '`"machine"`'], rows);
}

function whole(value: number): string {
  return (Math.round(value) + 0).toLocaleString("en-US").replace("-", "−");
}
