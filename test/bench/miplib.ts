// MIPLIB 2017, beside native HiGHS, SCIP and Local-MIP. Each run has a process of its own:
//   npm run bench -- miplib [--python PATH] [--local-mip PATH]
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { gunzipSync } from "node:zlib";
import pLimit from "p-limit";
import type { Model } from "../../src";
import { runApart } from "./harness/apart";
import { decimal, mean, plural } from "./harness/figures";
import { benchmarkCommand, positive, seedsUpTo } from "./harness/flags";
import { Journal } from "./harness/journal";
import { loadModel, type ModelEntry, modelEntries } from "./harness/model-files";
import { publish, table } from "./harness/report";
import { type Find, findsIn, runLocalMip, runMipSolver } from "./peers/mip-solvers";

/** The objective of a feasible answer, or null. */
type Answer = number | null;
type Entry = ModelEntry & { readonly value: number; readonly isHeldBack: boolean };

interface Trial {
  readonly name: string;
  readonly seed: number;
  readonly seconds: number;
}

/** A column of the tables. A peer's is read off a run of `runSeconds`. */
interface PeerColumn {
  readonly peer: "HiGHS" | "SCIP" | "Local-MIP";
  readonly seconds: number;
  readonly runSeconds: number;
}

const LONG_RUN_FACTOR = 10;
/** The peers allow integers and rows a tolerance, so their answers may break a row by this much. */
const PEER_TOLERANCE = 1e-4;

const flags = benchmarkCommand("Compares us with native solvers on MIPLIB 2017.", {
  seeds: 1,
  jobs: 1,
})
  .option("--models <folder>", "the models and their best-known.json", "../shared/miplib2017")
  .option("--only <pattern>", "the models whose paths match", "")
  .option("--seconds <limit>", "each run's time limit; HiGHS also gets ten times that", positive, 5)
  .option("--python <path>", "a Python that has highspy and pyscipopt")
  .option("--local-mip <path>", "Local-MIP's program")
  .option("--peers-only", "run the peers, save their results and stop")
  .option("--trial <json>", "do this one run, and print its result")
  .parse()
  .opts();
const entries = modelEntries(flags.models, "mps")
  .map((entry, place) => ({ ...entry, isHeldBack: place % 3 === 2 }) as Entry)
  .filter(({ path }) => new RegExp(flags.only).test(path));
const folder = join(flags.cache, "miplib");
const [short, long] = [flags.seconds, LONG_RUN_FACTOR * flags.seconds];
const PEER_COLUMNS: readonly PeerColumn[] = [
  { peer: "HiGHS", seconds: short, runSeconds: long },
  { peer: "HiGHS", seconds: long, runSeconds: long },
  { peer: "SCIP", seconds: short, runSeconds: short },
  { peer: "Local-MIP", seconds: short, runSeconds: short },
];

/** No run can do better, so each ends there. */
function targetOf({ value }: Entry): number {
  return value + 1e-6 * Math.max(1, Math.abs(value));
}

function primalGap(entry: Entry, answer: Answer): number {
  if (answer === null) return 1;
  if (answer <= targetOf(entry)) return 0;
  const scale = Math.max(Math.abs(answer), Math.abs(entry.value));
  return Math.min(1, (answer - entry.value) / scale);
}

async function runHere({ name, seed, seconds }: Trial): Promise<Answer> {
  const entry = entries.find((one) => one.name === name) as Entry;
  const model = await loadModel(entry);
  const options = { seed, threads: 1, timeLimitMs: 1000 * seconds };
  const { values } = await model.solve({ ...options, targetObjective: targetOf(entry) });
  const { feasible, objective } = model.evaluate(values);
  return feasible ? objective : null;
}

function savedRunOf({ name }: Entry, { peer, runSeconds }: PeerColumn): string {
  return join(folder, `${name}.${peer}.${runSeconds}.jsonl`);
}

async function runPeer(entry: Entry, column: PeerColumn): Promise<void> {
  const program = column.peer === "Local-MIP" ? flags.localMip : flags.python;
  if (!program || existsSync(savedRunOf(entry, column))) return;
  const file = join(folder, `${entry.name}.mps`);
  if (!existsSync(file)) writeFileSync(file, gunzipSync(readFileSync(entry.path)));
  const run = { file, seconds: column.runSeconds, seed: 1, target: targetOf(entry) };
  const lines = await (column.peer === "Local-MIP"
    ? runLocalMip(resolve(program), run)
    : runMipSolver(program, column.peer, run));
  writeFileSync(savedRunOf(entry, column), lines);
}

/** The objective of a peer's solution, as `model.evaluate` gives it. */
function judged(model: Model, { values }: Find): Answer {
  const named = model.definition.variables.map((variable) => {
    const value = values[variable.name] ?? 0;
    if (variable.kind !== "real") return [variable.name, Math.round(value)];
    return [variable.name, Math.min(Math.max(value, variable.min), variable.max)];
  });
  const { violations, objective } = model.evaluate(Object.fromEntries(named));
  return violations.every(({ amount }) => amount <= PEER_TOLERANCE) ? objective : null;
}

/** For each column, the last solution in time that holds. */
async function peerAnswers(entry: Entry, columns: readonly PeerColumn[]): Promise<Answer[]> {
  const model = await loadModel(entry);
  return columns.map((column) => {
    const finds = findsIn(readFileSync(savedRunOf(entry, column), "utf8"));
    for (const find of finds.filter(({ seconds }) => seconds <= column.seconds).reverse()) {
      const answer = judged(model, find);
      if (answer !== null) return answer;
      console.error(
        `${column.peer}'s solution of ${entry.name} at ${find.seconds} s breaks a row.`,
      );
    }
    return null;
  });
}

async function compare(): Promise<void> {
  mkdirSync(folder, { recursive: true });
  const limit = pLimit(flags.jobs);
  for (const column of PEER_COLUMNS)
    await Promise.all(entries.map((entry) => limit(() => runPeer(entry, column))));
  if (flags.peersOnly) return;
  const journal = new Journal<{ answer: Answer }>(join(flags.cache, "miplib.jsonl"), {
    resume: flags.resume === true,
  });
  const answerOf = async (trial: Trial): Promise<Answer> =>
    (journal.get(trial) ?? journal.add(trial, { answer: await runApart(trial) })).answer;
  const ours = await Promise.all(
    entries.map(({ name }) =>
      Promise.all(
        seedsUpTo(flags.seeds).map((seed) => limit(() => answerOf({ name, seed, seconds: short }))),
      ),
    ),
  );
  const columns = PEER_COLUMNS.filter((column) =>
    entries.every((entry) => existsSync(savedRunOf(entry, column))),
  );
  const lines: Line[] = [];
  for (const [place, entry] of entries.entries()) {
    const theirs = await peerAnswers(entry, columns);
    lines.push({ entry, answers: [ours[place], ...theirs.map((answer) => [answer])] });
  }
  report(
    [`icd2s, ${short} s`, ...columns.map(({ peer, seconds }) => `${peer}, ${seconds} s`)],
    lines,
  );
}

/** A model, and each solver's answers to it. */
interface Line {
  readonly entry: Entry;
  readonly answers: readonly Answer[][];
}

function report(solvers: readonly string[], lines: readonly Line[]): void {
  const gapOf = ({ entry, answers }: Line, solver: number): number =>
    mean(answers[solver].map((answer) => primalGap(entry, answer)));
  const feasibleOf = ({ answers }: Line, solver: number): number =>
    mean(answers[solver].map((answer) => Number(answer !== null)));
  const share = (gap: number): string => `${decimal(100 * gap, 1)}%`;
  const groups: Record<string, (entry: Entry) => boolean> = {
    All: () => true,
    "Tuned on": ({ isHeldBack }) => !isHeldBack,
    "Held back": ({ isHeldBack }) => isHeldBack,
    Integer: ({ path }) => path.includes("integer"),
    Mixed: ({ path }) => path.includes("mixed"),
  };
  const summary = Object.entries(groups).flatMap(([title, has]) => {
    const group = lines.filter(({ entry }) => has(entry));
    const cells = solvers.map((_, solver) => {
      const feasible = group.length * mean(group.map((line) => feasibleOf(line, solver)));
      return `${share(mean(group.map((line) => gapOf(line, solver))))} (${decimal(feasible)})`;
    });
    return group.length > 0 ? [[`${title}, ${group.length}`, ...cells]] : [];
  });
  const rows = lines.map((line) => [
    `${line.entry.name}${line.entry.isHeldBack ? " †" : ""}`,
    ...solvers.map((_, solver) =>
      feasibleOf(line, solver) === 0 ? "none" : share(gapOf(line, solver)),
    ),
  ]);
  publish(flags.docs, "miplib", [
    table(["Mean primal gap (feasible answers)", ...solvers], summary),
    "<details><summary>The primal gap on each model. † is held back.</summary>",
    table(["Model", ...solvers], rows),
    "</details>",
    `icd2s had ${plural(flags.seeds, "seed")} and each peer 1, on one thread. Our runs went ${flags.jobs} at a time.`,
  ]);
}

if (flags.trial) console.log(JSON.stringify(await runHere(JSON.parse(flags.trial))));
else await compare();
