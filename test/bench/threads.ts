import assert from "node:assert/strict";
import { join } from "node:path";
import { type SolveOptions, solveQubo } from "icd2s";
import { Bench } from "./harness/bench";
import { decimal, duration, median, plural, tally } from "./harness/figures";
import { benchmarkCommand, type CommonFlags, positive, seedsUpTo } from "./harness/flags";
import { instanceNamed, load } from "./harness/instances";
import { loadModel, modelEntries } from "./harness/model-files";
import { verify } from "./harness/outcome";
import { table } from "./harness/report";

type Limits = Pick<SolveOptions, "seed" | "threads" | "maxEpochs" | "timeLimitMs">;
type Solver = (limits: Limits) => Promise<{ epochs: number; elapsedMs: number; answer: string }>;

const flags = benchmarkCommand("Times two threads against one for the same work.", {
  instances: ["p5000.4", "p7000.3", "G55", "G81", "d05100", "scpd1", "nug30", "seymour"],
  seeds: 5,
})
  .option("--seconds <seconds>", "about how long the work takes one thread", positive, 4)
  .parse()
  .opts<CommonFlags & { instances: string[]; seeds: number; seconds: number }>();
const bench = new Bench("threads", flags);
const models = modelEntries(join(flags.data, "../models"));

async function solverFor(name: string): Promise<Solver> {
  const entry = models.find((one) => one.name === name);
  if (entry) {
    const model = await loadModel(entry);
    return async (limits) => {
      const result = await model.solve(limits);
      const { objective, feasible } = model.evaluate(result.values);
      assert.deepEqual([result.objective, result.feasible], [objective, feasible]);
      return { ...result, answer: JSON.stringify(result.values) };
    };
  }
  const instance = instanceNamed(name, flags.data);
  const problem = await load(instance);
  return async (limits) => {
    const result = await solveQubo(problem, { ...limits, sense: instance.sense });
    const answer = result.solution.join("");
    verify("icd2s", problem, { ...result, solution: answer, history: [] });
    return { ...result, answer };
  };
}

/** The same, but each run is the first call of a process. */
async function coldSpeedUp(name: string, maxEpochs: number): Promise<string> {
  if (models.some((one) => one.name === name)) return "";
  const instance = instanceNamed(name, flags.data);
  const ratios: number[] = [];
  for (const seed of seedsUpTo(flags.seeds)) {
    const [one, two] = await bench.measureInTurn(
      [1, 2].map((threads) => ({ instance, cold: true, options: { seed, threads, maxEpochs } })),
    );
    ratios.push(one.elapsedMs / two.elapsedMs);
  }
  return `${decimal(median(ratios), 2)}×`;
}

async function row(name: string): Promise<string[]> {
  const solve = await solverFor(name);
  // Under a time limit alone, tasks would be longer than those of the timed runs.
  const trial = { seed: 1, threads: 1, maxEpochs: 1e9, timeLimitMs: 1000 * flags.seconds };
  const maxEpochs = Math.max(1, (await solve(trial)).epochs);
  const pairs: Awaited<ReturnType<Solver>>[][] = [];
  for (const seed of seedsUpTo(flags.seeds)) {
    const one = await solve({ seed, threads: 1, maxEpochs });
    pairs.push([one, await solve({ seed, threads: 2, maxEpochs })]);
  }
  const [oneMs, twoMs] = [0, 1].map((k) => median(pairs.map((pair) => pair[k].elapsedMs)));
  return [
    name,
    decimal(maxEpochs),
    duration(oneMs),
    duration(twoMs),
    `${decimal(oneMs / twoMs, 2)}×`,
    `${decimal(median(pairs.map(([one, two]) => one.elapsedMs / two.elapsedMs)), 2)}×`,
    await coldSpeedUp(name, maxEpochs),
    tally(pairs, ([one, two]) => one.answer === two.answer),
  ];
}

const rows: string[][] = [];
for (const name of flags.instances) rows.push(await row(name));
bench.publish([
  table(
    [
      "Problem",
      "Epochs",
      "One thread",
      "Two threads",
      "Their ratio",
      "Median of each seed's ratio",
      "The same, in new processes",
      "Same solution",
    ],
    rows,
  ),
  `Each time is the median of ${plural(flags.seeds, "seed")}.`,
]);
