// LABS as its quartic formula, planted 3-SAT, and MaxSAT beside PRINTEMPS, all on one thread:
//   npm run bench -- formulas [--printemps PATH]
import { resolve } from "node:path";
import type { Model } from "../../src";
import { readProblem } from "../../src/formats";
import { cnfText, quarticLabs, randomClauses } from "../support/formulas";
import { uniformStream } from "../support/problems";
import { benchmarkCommand, seedsUpTo } from "./harness/flags";
import { publish, table } from "./harness/report";
import { runPrintemps } from "./peers/model-peers";

const LABS_OPTIMA = { 20: 26, 27: 37, 32: 64, 39: 99, 47: 135 };
const MAXSAT_SECONDS = 3;

const flags = benchmarkCommand("Solves polynomials and clauses.", { seeds: 5, jobs: 1 })
  .option("--printemps <path>", "its standalone program")
  .parse()
  .opts();
const seeds = seedsUpTo(flags.seeds);
const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

async function timesTo(
  name: string,
  target: number,
  seconds: number,
  make: (seed: number) => Model | Promise<Model>,
) {
  const times: number[] = [];
  for (const seed of seeds) {
    const model = await make(seed);
    const run = await model.solve({
      seed,
      threads: 1,
      timeLimitMs: 1000 * seconds,
      targetObjective: target,
    });
    times.push(run.feasible && run.objective <= target ? run.elapsedMs / 1000 : Infinity);
  }
  const shown = (time: number): string =>
    time < Infinity ? `${time.toFixed(2)} s` : `over ${seconds} s`;
  return [
    name,
    `${times.filter(Number.isFinite).length} of ${seeds.length}`,
    shown(median(times)),
    shown(Math.max(...times)),
  ];
}

function weighted(clauses: number[][], heaviest: number): string[] {
  const next = uniformStream(7);
  return clauses.map((clause) => `${1 + Math.floor(heaviest * next())} ${clause.join(" ")} 0`);
}

const clausesOf = (variables: number, count: number, width: number, isPlanted = false, seed = 1) =>
  randomClauses({ variables, count, width, isPlanted, seed });
const FORMULAS: Record<string, string[]> = {
  "Max-2-SAT, 500 variables, 4,000 clauses": weighted(clausesOf(500, 4000, 2), 1),
  "Weighted Max-3-SAT, 1,000 variables, 8,000 clauses": weighted(clausesOf(1000, 8000, 3), 100),
  "3,000 hard and 3,000 weighted clauses, 1,000 variables": [
    ...clausesOf(1000, 3000, 3, true).map((clause) => `h ${clause.join(" ")} 0`),
    ...weighted(clausesOf(1000, 3000, 2, false, 2), 100),
  ],
};

async function costsOf(name: string, lines: string[]): Promise<string[]> {
  const { model } = await readProblem(lines.join("\n"), { format: "wcnf" });
  const costOf = ({ feasible, objective }): number => (feasible ? objective : Infinity);
  const [ours, theirs]: number[][] = [[], []];
  for (const seed of seeds.slice(0, 3)) {
    ours.push(costOf(await model.solve({ seed, threads: 1, timeLimitMs: 1000 * MAXSAT_SECONDS })));
    const text =
      flags.printemps &&
      runPrintemps(resolve(flags.printemps), "model.wcnf", lines, MAXSAT_SECONDS, seed);
    const values = Object.fromEntries(Array.from(model.variables.keys(), (key) => [key, 0]));
    for (const [, j, value] of (text ?? "").matchAll(/^x_?(\d+) (\S+)$/gm))
      values[`x${j}`] = Number(value);
    theirs.push(text ? costOf(model.evaluate(values)) : Infinity);
  }
  const [a, b] = [median(ours), median(theirs)];
  return [
    name,
    ...[a, b].map((cost) => (cost < Infinity ? `${cost}` : "none")),
    b < Infinity ? (a / b).toFixed(3) : "",
  ];
}

const times: string[][] = [];
for (const [length, optimum] of Object.entries(LABS_OPTIMA))
  times.push(
    await timesTo(`LABS, ${length} spins: ${optimum}`, optimum, 10, () =>
      quarticLabs(Number(length)),
    ),
  );
const planted = async (seed: number): Promise<Model> =>
  (await readProblem(cnfText(2000, clausesOf(2000, 8000, 3, true, seed)), { format: "cnf" })).model;
times.push(await timesTo("Planted 3-SAT, 2,000 variables, 8,000 clauses", 0, 5, planted));
const costs: string[][] = [];
for (const [name, lines] of Object.entries(FORMULAS)) costs.push(await costsOf(name, lines));
publish(flags.docs, "formulas", [
  table(["Problem", "Runs at the optimum", "Median", "Slowest"], times),
  table(["Random MaxSAT", "Our cost", "PRINTEMPS", "Ratio"], costs),
  `MaxSAT: the median of three seeds, at ${MAXSAT_SECONDS} s each.`,
]);
