import { Command } from "commander";
import { launchChromium } from "../integration/browser/chromium";
import { ISOLATION, viteProject } from "../integration/browser/project";
import { decimal, duration, median, plural } from "./harness/figures";
import { positive } from "./harness/flags";
import { table } from "./harness/report";

const PROBLEMS = [
  ["dense", 2000],
  ["sparse", 10_000],
];

const flags = new Command()
  .description("Times the same work in Node and in Chromium, and weighs the bundle.")
  .option("--seconds <seconds>", "about how long the work takes Node", positive, 1.5)
  .option("--rounds <count>", "how often each is timed", positive, 3)
  .option("--threads <count>", "threads in each run", positive, 2)
  .parse()
  .opts<{ seconds: number; rounds: number; threads: number }>();

const [browser, project] = await Promise.all([launchChromium(), viteProject()]);
const pages = {
  "Isolated page": await project.open(browser, ISOLATION),
  "Ordinary page": await project.open(browser),
};

const inspector = await browser.newBrowserCDPSession();

const movesPerSecond = ({ value }): number => (1000 * value.repeatable.moves) / value.elapsedMs;
const percent = (share: number): string => `${decimal(100 * share)}%`;

async function cpuSecondsOfPages(): Promise<number> {
  const { processInfo } = await inspector.send("SystemInfo.getProcessInfo");
  return processInfo.reduce(
    (sum, { type, cpuTime }) => sum + (type === "renderer" ? cpuTime : 0),
    0,
  );
}

function longestFrame({ frames, value: { began, elapsedMs } }): number {
  const times = [began, ...frames.filter((time) => time > began), began + elapsedMs];
  return Math.max(...times.slice(1).map((time, k) => time - times[k]));
}

/** The budget, and not the clock, must bound the timed runs, or they would not do the same work. */
async function epochsThatFit(problem, options): Promise<number> {
  const limits = { timeLimitMs: 1000 * flags.seconds, maxEpochs: 1e9 };
  const { value } = await project.playInNode("timeWork", problem, { ...options, ...limits });
  return Math.max(1, value.repeatable.epochs);
}

async function timeRound(problem, options) {
  const runs = { node: await project.playInNode("timeWork", problem, options) };
  for (const [name, { play }] of Object.entries(pages)) {
    const before = await cpuSecondsOfPages();
    const run = await play("timeWork", problem, options);
    runs[name] = { ...run, cpuSeconds: (await cpuSecondsOfPages()) - before };
  }
  return runs;
}

async function rowsFor(problem): Promise<string[][]> {
  const settings = { seed: 1, threads: flags.threads };
  const options = { ...settings, maxEpochs: await epochsThatFit(problem, settings) };
  const rounds = [];
  while (rounds.length < flags.rounds) rounds.push(await timeRound(problem, options));
  return Object.keys(pages).map((name) => {
    const pairs = rounds.map((runs) => [runs[name], runs.node]);
    const solutions = pairs.flat().map(({ value }) => value.repeatable.solution);
    return [
      problem.join(" "),
      name,
      percent(median(pairs.map(([page, node]) => movesPerSecond(page) / movesPerSecond(node)))),
      // On a busy machine the clock tells only who was favoured by the scheduler.
      percent(median(pairs.map(([page, node]) => node.cpuSeconds / page.cpuSeconds))),
      duration(Math.max(...pairs.map(([page]) => longestFrame(page)))),
      new Set(solutions).size === 1 ? "yes" : "no",
    ];
  });
}

async function weight(names: string, entry: string): Promise<string[]> {
  return [
    `${names} from "${entry}"`,
    `${decimal((await project.gzippedBytes(names, entry)) / 1000, 1)} kB`,
  ];
}

try {
  const rows: string[][] = [];
  for (const problem of PROBLEMS) rows.push(...(await rowsFor(problem)));
  const heads = ["Moves/s against Node", "By processor time", "Longest frame", "Same solution"];
  console.log(table(["Problem", "Where", ...heads], rows));
  console.log(
    `\nChromium ${browser.version()} and Node ${process.versions.node}, ` +
      `${plural(flags.threads, "thread")}, medians of ${plural(flags.rounds, "round")}.\n`,
  );
  const weights = [
    await weight("{ solveQubo }", "icd2s"),
    await weight("* as all", "icd2s"),
    await weight("{ readProblem }", "icd2s/formats"),
  ];
  console.log(table(["Import", "Gzipped"], weights));
} finally {
  await browser.close();
  await project.remove();
}
