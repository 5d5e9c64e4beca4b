// Problems that are known by name, as textbooks write them. Each form of each has a process of its own:
//   npm run bench -- textbook [--only tsp] [--jobs 2]
import { execFile } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import pLimit from "p-limit";
import { solveQubo } from "../../src";
import { withLooseRow } from "../support/textbook-models";
import { decimal, duration, mean, median, plural, tally } from "./harness/figures";
import { benchmarkCommand, listOf, positive, seedsUpTo } from "./harness/flags";
import { Journal } from "./harness/journal";
import { publish, table } from "./harness/report";
import { bundle } from "./runner/bundle";
import { binsTable } from "./textbook/bins";
import { type Case, casesIn, type Kind } from "./textbook/cases";
import { readGraph } from "./textbook/files";
import { plainTabuMs } from "./textbook/plain-colouring";

const FORMS = { model: "Model", loose: "With a loose row", matrix: "Matrix", plain: "Plain tabu" };
/** A tour of 130 cities is two million products. */
const HEAP = "--max-old-space-size=8000";
type Form = keyof typeof FORMS;

/** A run ends at the target. Its cost is null if it found no feasible answer. */
interface Run {
  readonly cost: number | null;
  readonly elapsedMs: number;
}

interface Measured {
  readonly problem: Case;
  readonly runs: Partial<Record<Form, Run[]>>;
}

const flags = benchmarkCommand("Solves problems that are known by name.", { seeds: 3, jobs: 1 })
  .option("--folders <list>", "each with a best-known.json", listOf(String), [
    "../shared/applications",
    "../shared/glasses",
  ])
  .option("--only <pattern>", "the problems whose paths match", "")
  .option("--forms <list>", "the ways to write them", listOf(String), Object.keys(FORMS))
  .option("--seconds <limit>", "each run's time limit", positive, 5)
  .option("--trial <form>", "do the runs of one form of one problem, and print them")
  .parse()
  .opts();
const cases: Case[] = flags.folders
  .flatMap(casesIn)
  .filter(({ path }) => new RegExp(flags.only).test(path));

async function runsOf(problem: Case, form: Form): Promise<Run[]> {
  const { path, value, target } = problem;
  const timeLimitMs = 1000 * flags.seconds;
  const built = form === "model" || form === "loose" ? problem.model?.() : undefined;
  const model = built && form === "loose" ? withLooseRow(built) : built;
  const runOnce = async (seed: number): Promise<Run> => {
    const options = { seed, threads: 1, timeLimitMs };
    if (form === "plain") {
      const elapsedMs = plainTabuMs(readGraph(path), value, seed, timeLimitMs);
      return elapsedMs < Infinity ? { cost: 0, elapsedMs } : { cost: null, elapsedMs: timeLimitMs };
    }
    if (model) {
      const { feasible, objective, elapsedMs } = await model.solve({
        ...options,
        targetObjective: target,
      });
      return { cost: feasible ? objective : null, elapsedMs };
    }
    const { energy, elapsedMs } = await solveQubo(problem.matrix(seed), {
      ...options,
      targetEnergy: target,
    });
    return { cost: energy, elapsedMs };
  };
  const runs: Run[] = [];
  for (const seed of seedsUpTo(flags.seeds)) runs.push(await runOnce(seed));
  return runs;
}

function formsOf({ kind, model, matrix }: Case): Form[] {
  const has = { model, loose: model, matrix, plain: kind === "colouring" };
  return flags.forms.filter((form) => has[form]);
}

const hits =
  ({ target }: Case) =>
  ({ cost }: Run) =>
    cost !== null && cost <= target;
const gapsOf = ({ target }: Case, runs: Run[]): number[] =>
  runs.map(({ cost }) => (cost === null ? Infinity : cost / target - 1));
const gapText = (gaps: number[]): string =>
  gaps.includes(Infinity)
    ? `${tally(gaps, Number.isFinite)} feasible`
    : `${decimal(100 * mean(gaps), 2)}%`;

/** The runs that reached the target, and the median time of all runs if most did. */
function hitText(problem: Case, runs: Run[]): string {
  const time = median(runs.map((run) => (hits(problem)(run) ? run.elapsedMs : Infinity)));
  return `${tally(runs, hits(problem))}${time < Infinity ? `, ${duration(time)}` : ""}`;
}

function gapTable(all: Measured[], kinds: Partial<Record<Kind, string>>): string {
  const forms: Form[] = ["model", "loose", "matrix"];
  const row = (title: string, some: Measured[]): string[] => [
    title,
    ...forms.map((form) => {
      const gaps = some.flatMap(({ problem, runs }) => gapsOf(problem, runs[form] ?? []));
      return gaps.length > 0 ? gapText(gaps) : "";
    }),
  ];
  const rows = Object.entries(kinds).flatMap(([kind, title]) => {
    const some = all.filter(({ problem }) => problem.kind === kind);
    const own = some.map((one) => row(one.problem.name, [one]));
    return some.length > 0 ? [row(`**${title}**`, some), ...own] : [];
  });
  return table(["Mean gap", ...forms.map((form) => FORMS[form])], rows);
}

function hitTable(all: Measured[], title: string, kinds: Kind[], forms: Form[]): string {
  const rows = all
    .filter(({ problem }) => kinds.includes(problem.kind))
    .map(({ problem, runs }) => [
      problem.kind === "colouring" ? `${problem.name}, ${problem.value} colours` : problem.name,
      ...forms.map((form) => (runs[form] ? hitText(problem, runs[form]) : "")),
    ]);
  return table([title, ...forms.map((form) => FORMS[form])], rows);
}

async function compare(): Promise<void> {
  mkdirSync(flags.cache, { recursive: true });
  const journal = new Journal<Run[]>(join(flags.cache, "textbook.jsonl"), {
    resume: flags.resume === true,
  });
  const program = join(flags.cache, "textbook.mjs");
  bundle(process.argv[1], program);
  const limit = pLimit(flags.jobs);
  const measure = async (problem: Case, form: Form): Promise<[Form, Run[]]> => {
    const key = { name: problem.name, form, seconds: flags.seconds, seeds: flags.seeds };
    const trial = ["--only", `^${problem.path}$`, "--trial", form];
    const command = [HEAP, program, ...process.argv.slice(2), ...trial];
    const runApart = async (): Promise<Run[]> => {
      const { stdout } = await promisify(execFile)(process.execPath, command);
      console.error(problem.name, form, problem.target, stdout.trim());
      return journal.add(key, JSON.parse(stdout));
    };
    return [form, journal.get(key) ?? (await limit(runApart))];
  };
  const all = await Promise.all(
    cases.map(async (problem) => {
      const runs = await Promise.all(formsOf(problem).map((form) => measure(problem, form)));
      return { problem, runs: Object.fromEntries(runs) };
    }),
  );
  const glasses = all.filter(({ problem }) => problem.kind === "chimera");
  const times = glasses.flatMap(({ problem, runs }) =>
    (runs.matrix ?? []).map((run) => (hits(problem)(run) ? run.elapsedMs : Infinity)),
  );
  const within = [200, 1000, 1000 * flags.seconds].map(
    (limitMs) => `${tally(times, (time) => time <= limitMs)} within ${duration(limitMs)}`,
  );
  publish(flags.docs, "textbook", [
    hitTable(all, "Runs with no clash", ["colouring"], ["model", "loose", "matrix", "plain"]),
    gapTable(all, {
      tsp: "Tours",
      qap: "Quadratic assignment",
      jobshop: "Job shop",
      cvrp: "Routing",
      vrptw: "Routing with windows",
    }),
    `Runs that reach the published energy of ${glasses.length} Chimera glasses: ${within.join(", ")}.`,
    hitTable(all, "XORSAT, at the planted minimum", ["xorsat"], ["matrix"]),
    ...(flags.only ? [] : [await binsTable(flags.seeds, 1000 * flags.seconds)]),
    `${plural(flags.seeds, "seed")} of ${flags.seconds} s on one thread, ${flags.jobs} at a time. Times are medians.`,
  ]);
}

if (flags.trial) console.log(JSON.stringify(await runsOf(cases[0], flags.trial)));
else await compare();
