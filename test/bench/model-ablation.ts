// Weighs each method for models by leaving it out. Each model has a process of its own:
//   npm run bench -- model-ablation [--jobs 2]
import { execFile } from "node:child_process";
import { mkdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { promisify } from "node:util";
import pLimit from "p-limit";
import type { Model } from "../../src";
import { METHODS } from "../../src/search/methods";
import { Random } from "../../src/support/random";
import { decimal, mean, plural } from "./harness/figures";
import { benchmarkCommand, positive, seedsUpTo } from "./harness/flags";
import { Journal } from "./harness/journal";
import { loadModel, type ModelEntry, modelEntries } from "./harness/model-files";
import { publish, table } from "./harness/report";

/** Means over the seeds. A gap is |value − best| / max(|value|, |best|), at most 1, and 1 with no answer. */
interface Score {
  readonly gap: number;
  /** The gap, averaged over the time limit: the primal integral. */
  readonly meanGap: number;
  readonly proofs: number;
}

/** By the name of the method that was left out, or `WHOLE` or `CONTROL`. */
type Scores = Record<string, Score>;

const WHOLE = "whole";
const CONTROL = "None, with other seeds";
/** A smaller difference in the mean gap is a tie. */
const LEAST_DIFFERENCE = 0.02;

const flags = benchmarkCommand("Weighs each method for models by leaving it out.", {
  seeds: 2,
  jobs: 1,
})
  .option("--models <folder>", "models and their best-known.json", "../shared/models")
  .option("--miplib <folder>", "more of them, all minimised", "../shared/miplib2017")
  .option("--only <pattern>", "the models whose paths match", "")
  .option("--seconds <limit>", "each run's time limit", positive, 2)
  .option("--trial <path>", "do this model's runs, and print their scores")
  .parse()
  .opts();
const NAMES = METHODS.filter(({ searches }) => searches === "program").map(({ name }) => name);

const miplibEntries: ModelEntry[] = JSON.parse(
  readFileSync(join(flags.miplib, "best-known.json"), "utf8"),
).map(({ file, ...rest }) => ({
  ...rest,
  name: basename(file, ".mps.gz"),
  path: join(flags.miplib, file),
  sense: "min",
}));
const entries = [...modelEntries(flags.models), ...miplibEntries].filter(
  ({ name, path, value }, place, all) =>
    value !== null &&
    new RegExp(flags.only).test(path) &&
    all.findIndex((other) => other.name === name) === place,
);

async function runOnce(
  model: Model,
  { value, sense }: ModelEntry,
  seed: number,
  without: string[],
) {
  const timeLimitMs = 1000 * flags.seconds;
  let [gap, area, since] = [1, 0, 0];
  const { stopReason, stats } = await model.solve({
    seed,
    threads: 1,
    timeLimitMs,
    without,
    onImprovement({ feasible, objective, elapsedMs }) {
      if (!feasible) return;
      const now = Math.min(elapsedMs, timeLimitMs);
      const shortfall = Math.max(0, sense === "max" ? value - objective : objective - value);
      area += gap * (now - since);
      since = now;
      gap = Math.min(1, shortfall / Math.max(Math.abs(objective), Math.abs(value), 1e-9));
    },
  });
  const meanGap = (area + gap * (timeLimitMs - since)) / timeLimitMs;
  return {
    gap,
    meanGap,
    proofs: Number(stopReason === "optimal"),
    used: Object.keys(stats.methods),
  };
}

/** A method that the whole never runs is not left out. The variants take turns, so that none is favoured by warmer code. */
async function scoresOf(entry: ModelEntry): Promise<Scores> {
  const model = await loadModel(entry);
  const { used } = await runOnce(model, entry, 0, []);
  const variants = [WHOLE, CONTROL, ...NAMES.filter((name) => used.includes(name))];
  const runs = new Map(variants.map((variant): [string, Score[]] => [variant, []]));
  const random = new Random(entry.path.length);
  for (const seed of seedsUpTo(flags.seeds)) {
    for (const variant of random.shuffle([...variants])) {
      const without = NAMES.filter((name) => name === variant);
      runs
        .get(variant)
        .push(await runOnce(model, entry, variant === CONTROL ? 100 + seed : seed, without));
    }
  }
  const scoreOf = (own: Score[]): Score => {
    const meanOf = (field: keyof Score): number => mean(own.map((run) => run[field]));
    return { gap: meanOf("gap"), meanGap: meanOf("meanGap"), proofs: meanOf("proofs") };
  };
  return Object.fromEntries([...runs].map(([variant, own]) => [variant, scoreOf(own)]));
}

function rowFor(variant: string, all: { name: string; scores: Scores }[]): string[] {
  const changes = all
    .filter(({ scores }) => variant in scores)
    .map(({ name, scores: { [variant]: without, [WHOLE]: whole } }) => ({
      name,
      gap: without.gap - whole.gap,
      meanGap: without.meanGap - whole.meanGap,
      proofs: without.proofs - whole.proofs,
    }))
    .sort((a, b) => b.meanGap - a.meanGap);
  if (changes.length === 0) return [variant, "0", "", "", "", "", "", ""];
  const points = (share: number): string => `${share > 0 ? "+" : ""}${decimal(100 * share, 2)}`;
  return [
    variant,
    `${changes.length}`,
    points(mean(changes.map(({ gap }) => gap))),
    points(mean(changes.map(({ meanGap }) => meanGap))),
    `${changes.filter(({ meanGap }) => meanGap > LEAST_DIFFERENCE).length}`,
    `${changes.filter(({ meanGap }) => meanGap < -LEAST_DIFFERENCE).length}`,
    decimal(
      changes.reduce((total, { proofs }) => total + proofs, 0),
      1,
    ),
    `${changes[0].name} ${points(changes[0].meanGap)}`,
  ];
}

async function compare(): Promise<void> {
  mkdirSync(flags.cache, { recursive: true });
  const journal = new Journal<Scores>(join(flags.cache, "model-ablation.jsonl"), {
    resume: flags.resume === true,
  });
  const limit = pLimit(flags.jobs);
  const runApart = async (path: string, key: object): Promise<Scores> => {
    const command = [...process.execArgv, ...process.argv.slice(1), "--trial", path];
    const { stdout } = await promisify(execFile)(process.execPath, command);
    return journal.add(key, JSON.parse(stdout));
  };
  const all = await Promise.all(
    entries.map(async ({ name, path }) => {
      const key = { name, seconds: flags.seconds, seeds: flags.seeds };
      return { name, scores: journal.get(key) ?? (await limit(() => runApart(path, key))) };
    }),
  );
  publish(flags.docs, "model-ablation", [
    table(
      ["Left out", "Models", "Gap", "Mean gap", "Worse", "Better", "Proofs", "Largest loss"],
      [CONTROL, ...NAMES].map((variant) => rowFor(variant, all)),
    ),
    `${plural(flags.seeds, "seed")} of ${flags.seconds} s on one thread, ${flags.jobs} at a time.`,
  ]);
}

const entry = entries.find(({ path }) => path === flags.trial);
if (entry) console.log(JSON.stringify(await scoresOf(entry)));
else await compare();
