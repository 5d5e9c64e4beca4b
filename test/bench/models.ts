// Models with constraints, beside native HiGHS and PRINTEMPS. Each run has a process of its own:
//   npm run bench -- models [--python PATH --printemps PATH]
import { mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import pLimit from "p-limit";
import { isLinear } from "../../src/problem/program";
import { runApart } from "./harness/apart";
import { plural } from "./harness/figures";
import { benchmarkCommand, positive, seedsUpTo } from "./harness/flags";
import { Journal } from "./harness/journal";
import { loadModel, type ModelEntry, modelEntries } from "./harness/model-files";
import { publish, table } from "./harness/report";
import { namedValues, programOf, solveWithHighs, solveWithPrintemps } from "./peers/model-peers";

interface Trial {
  readonly name: string;
  readonly solver: string;
  readonly seed: number;
  readonly seconds: number;
}

/** The objective of a feasible answer, as `model.evaluate` gives it. */
interface Result {
  readonly objective: number | "none" | "refused";
  readonly isProven?: boolean;
  readonly isLinear?: boolean;
}

const flags = benchmarkCommand("Compares us with HiGHS and PRINTEMPS on models with constraints.", {
  seeds: 3,
  jobs: 1,
})
  .option("--models <folder>", "the models and their best-known.json", "../shared/models")
  .option("--only <pattern>", "the models whose paths match", "")
  .option("--seconds <limit>", "each run's time limit", positive, 5)
  .option("--python <path>", "a Python that has highspy")
  .option("--printemps <path>", "its standalone program")
  .option("--peers-only", "run the peers, save their results and stop")
  .option("--trial <json>", "do this one run, and print its result")
  .parse()
  .opts();
const entries = modelEntries(flags.models).filter(({ path }) => new RegExp(flags.only).test(path));
const PEER_FLAGS: Record<string, string> = { HiGHS: "python", PRINTEMPS: "printemps" };
const peers = Object.keys(PEER_FLAGS);

async function runHere({ name, solver, seed, seconds }: Trial): Promise<Result> {
  const model = await loadModel(entries.find((entry) => entry.name === name) as ModelEntry);
  const judged = (values): Result["objective"] => {
    const { feasible, objective } = model.evaluate(values);
    return feasible ? objective : "none";
  };
  if (solver === "icd2s") {
    const { values, stopReason } = await model.solve({
      seed,
      threads: 1,
      timeLimitMs: 1000 * seconds,
    });
    return {
      objective: judged(values),
      isProven: stopReason === "optimal",
      isLinear: isLinear(programOf(model)),
    };
  }
  const answer =
    solver === "HiGHS"
      ? await solveWithHighs(flags.python, model, seconds, seed)
      : solveWithPrintemps(resolve(flags.printemps), model, seconds, seed);
  if (!Array.isArray(answer)) return { objective: answer ?? "none" };
  try {
    return { objective: judged(namedValues(model, answer)) };
  } catch (error) {
    // The peer's last point may break a bound or a choice.
    if (error.code === "INVALID_INPUT") return { objective: "none" };
    throw error;
  }
}

/** The median run, where no answer is the worst. */
function median({ sense }: ModelEntry, results: Result[]): Result {
  return results.toSorted((a, b) => costOf(sense, a) - costOf(sense, b) || 0)[results.length >> 1];
}

function costOf(sense: string, { objective }: Result): number {
  return typeof objective === "number" ? (sense === "max" ? -objective : objective) : Infinity;
}

async function compare(): Promise<void> {
  mkdirSync(flags.cache, { recursive: true });
  const ourJournal = new Journal<Result>(join(flags.cache, "models.jsonl"), {
    resume: flags.resume === true || flags.peersOnly === true,
  });
  const peerJournal = new Journal<Result>(join(flags.cache, "model-peers.jsonl"), { resume: true });
  const limit = pLimit(flags.jobs);
  const resultsOf = ({ name }: ModelEntry, solver: string): Promise<Result[]> => {
    const [journal, seeds] = solver === "icd2s" ? [ourJournal, flags.seeds] : [peerJournal, 1];
    const results = seedsUpTo(seeds).map(async (seed) => {
      const trial = { name, solver, seed, seconds: flags.seconds };
      const saved = journal.get(trial);
      if (saved) return saved;
      if (solver in PEER_FLAGS && !flags[PEER_FLAGS[solver]])
        throw new Error(
          `${solver} has no saved result for ${name}; expected --${PEER_FLAGS[solver]}.`,
        );
      return journal.add(trial, await limit(() => runApart<Result>(trial)));
    });
    return Promise.all(results);
  };
  await Promise.all(entries.flatMap((entry) => peers.map((peer) => resultsOf(entry, peer))));
  if (flags.peersOnly) return;
  const lines = await Promise.all(
    entries.map(async (entry) => {
      const runs = await Promise.all(["icd2s", ...peers].map((solver) => resultsOf(entry, solver)));
      const medians = runs.map((results) => median(entry, results));
      const [ours, ...theirs] = medians.map((result) => costOf(entry.sense, result));
      const best = Math.min(...theirs);
      const lag = ours <= best ? 0 : (ours - best) / (Math.abs(best) || 1);
      return { entry, runs, medians, lag, isAhead: ours < best };
    }),
  );
  const summary = [true, false].map((kind) => {
    const group = lines.filter(({ medians }) => medians[0].isLinear === kind);
    const count = (holds: (line: (typeof lines)[number]) => boolean): string =>
      `${group.filter(holds).length}`;
    return [
      kind ? "Linear" : "With products",
      `${group.length}`,
      ...["icd2s", ...peers].map((_, k) =>
        count(({ medians }) => typeof medians[k].objective === "number"),
      ),
      count(({ lag }) => lag === 0),
      count(({ isAhead }) => isAhead),
      `${(100 * Math.max(0, ...group.map(({ lag }) => lag))).toFixed(2)}%`,
    ];
  });
  const rows = lines.map(({ entry, runs, medians }) => {
    const worst = runs[0].reduce((a, b) =>
      costOf(entry.sense, b) > costOf(entry.sense, a) ? b : a,
    );
    const [ours, ...theirs] = medians.map(
      ({ objective, isProven }) => `${objective}${isProven ? " ✓" : ""}`,
    );
    const name = `${entry.name}${entry.sense === "max" ? " (max)" : ""}`;
    return [
      name,
      `${entry.value ?? ""}`,
      ours,
      worst.objective === medians[0].objective ? "" : `${worst.objective}`,
      ...theirs,
    ];
  });
  publish(flags.docs, "models", [
    table(
      [
        "Models",
        "Count",
        ...["icd2s", ...peers].map((solver) => `Feasible: ${solver}`),
        "As good as the best peer",
        "Better",
        "Furthest behind",
      ],
      summary,
    ),
    table(["Model", "Published", "icd2s", "Our worst seed", ...peers], rows),
    `${flags.seconds} s on one thread. icd2s: the median of ${plural(flags.seeds, "seed")}, ${flags.jobs} at a time. Peers: one seed. ✓: proven optimal.`,
  ]);
}

if (flags.trial) console.log(JSON.stringify(await runHere(JSON.parse(flags.trial))));
else await compare();
