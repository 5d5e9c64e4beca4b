// Times one and two workers on p7000.3, and rewrites the tables in docs/cluster.md.
import { readFileSync, rmSync } from "node:fs";
import { Command } from "commander";
import { type Progress, type SolveOptions, solveQubo } from "icd2s";
import { connectCluster } from "icd2s/cluster";
import { Redis } from "ioredis";
import { BIT_SPACE } from "../../src/problem/solution-space";
import { ElitePool } from "../../src/search/elite-pool";
import { Random } from "../../src/support/random";
import { commandIn, folderBesidePeers, killLaunched, startRedis } from "../support/processes";
import { decimal, duration, megabytes, rounded } from "./harness/figures";
import { whole } from "./harness/flags";
import { instanceNamed, loadQubo } from "./harness/instances";
import { rewriteSection, table } from "./harness/report";

const PAGE = "docs/cluster.md";
/** The work is about what one local thread does in this time. */
const LOCAL_MS = 10_000;
const PILOT_MS = 2000;
/** The clock starts after this share of the work, by when every worker has the problem. */
const WARM_UP = 0.25;
const GIGABIT_BYTES_PER_MS = 125_000;
const USUAL_POPULATION = 32;
const SETTINGS: SolveOptions = { sense: "max", seed: 1, populationSize: 16 };

/** Running totals: of the clock, of processor time, and of traffic through Redis. */
type Meters = Record<"ms" | "workerMs" | "coordinatorMs" | "redisMs" | "bytes", number>;

interface Measured {
  readonly perTask: Meters;
  readonly firstEpochMs: number;
  readonly solution: string;
}

interface Round {
  readonly one: Measured;
  readonly two: Measured;
  readonly speedUp: number;
}

const flags = new Command()
  .description("Times one and two workers on p7000.3.")
  .option("--rounds <count>", "pairs of runs", whole, 7)
  .parse()
  .opts<{ rounds: number }>();
const matrix = await loadQubo(instanceNamed("p7000.3", ""));
const folder = folderBesidePeers();
const icd2s = commandIn(folder);
const { url } = await startRedis();
const redis = new Redis(url);
let workerIds: number[] = [];

/** The processor time of a process's main thread, which other load on the computer leaves alone. */
function mainThreadMs(pid: number): number {
  return Number.parseInt(readFileSync(`/proc/${pid}/schedstat`, "utf8"), 10) / 1e6;
}

async function readMeters(): Promise<Meters> {
  const [ms, coordinatorMs] = [performance.now(), mainThreadMs(process.pid)];
  const workerMs = workerIds.reduce((sum, pid) => sum + mainThreadMs(pid), 0);
  const info = await redis.info();
  const total = (names: string): number =>
    [...info.matchAll(new RegExp(`^(?:${names}):(.*)`, "gm"))].reduce(
      (sum, [, value]) => sum + Number(value),
      0,
    );
  return {
    ms,
    workerMs,
    coordinatorMs,
    redisMs: 1000 * total("used_cpu_sys|used_cpu_user"),
    bytes: total("total_net_input_bytes|total_net_output_bytes"),
  };
}

async function measure(maxEpochs: number, where: SolveOptions): Promise<Measured> {
  const from = Math.ceil(WARM_UP * maxEpochs);
  const readings: Promise<Meters>[] = [];
  let firstEpochMs = 0;
  const onProgress = ({ epoch, elapsedMs }: Progress): void => {
    if (epoch === 1) firstEpochMs = elapsedMs;
    if (epoch === from || epoch === maxEpochs) readings.push(readMeters());
  };
  const { solution, stats } = await solveQubo(matrix, {
    ...SETTINGS,
    ...where,
    maxEpochs,
    onProgress,
  });
  const allTasks = Object.values(stats.methods).reduce((sum, { tasks }) => sum + tasks, 0);
  const tasks = allTasks * (1 - from / maxEpochs);
  const [first, last] = await Promise.all(readings);
  const names = Object.keys(first) as (keyof Meters)[];
  const perTask = Object.fromEntries(
    names.map((name) => [name, (last[name] - first[name]) / tasks]),
  );
  return { perTask: perTask as Meters, firstEpochMs, solution: solution.join("") };
}

async function epochsThatFit(): Promise<number> {
  const stop = new AbortController();
  let began: number | undefined;
  const onProgress = (): void => {
    began ??= mainThreadMs(process.pid);
    if (mainThreadMs(process.pid) - began >= PILOT_MS) stop.abort();
  };
  const limits = { maxEpochs: Number.MAX_SAFE_INTEGER, signal: stop.signal };
  const { epochs } = await solveQubo(matrix, { ...SETTINGS, ...limits, threads: 1, onProgress });
  return Math.ceil((epochs * LOCAL_MS) / PILOT_MS);
}

async function withWorkers(count: number, maxEpochs: number): Promise<Measured> {
  const workers = Array.from({ length: count }, () =>
    icd2s(["worker", "--redis", url, "--threads", 1]),
  );
  await Promise.all(workers.map((worker) => worker.says("is ready")));
  workerIds = workers.map(({ child }) => child.pid);
  const measured = await measure(maxEpochs, { cluster: await connectCluster({ url }) });
  await Promise.all(workers.map((worker) => worker.kill()));
  workerIds = [];
  return measured;
}

/** One worker and then two, in turns, so that a slow spell of the computer falls on both. */
async function roundsBySpeedUp(maxEpochs: number): Promise<Round[]> {
  const rounds: Round[] = [];
  while (rounds.length < flags.rounds) {
    const [one, two] = [await withWorkers(1, maxEpochs), await withWorkers(2, maxEpochs)];
    rounds.push({ one, two, speedUp: one.perTask.ms / two.perTask.ms });
  }
  return rounds.sort((a, b) => a.speedUp - b.speedUp);
}

/** What comparing a newcomer with one member of the population costs the coordinator. */
function msPerMember(): number {
  const [random, pool, offers] = [new Random(1), new ElitePool(BIT_SPACE, 200), 50];
  const candidate = (energy: number) => ({ solution: random.bits(matrix.size), energy });
  pool.members = Array.from({ length: pool.capacity }, (_, k) => candidate(k));
  const newcomers = Array.from({ length: offers }, (_, k) => candidate(-k));
  const began = process.cpuUsage();
  for (const newcomer of newcomers) pool.offer(newcomer);
  return process.cpuUsage(began).user / 1000 / offers / pool.capacity;
}

function estimateRow(workers: number, costs: Meters, memberMs: number): string[] {
  const taskMs = costs.workerMs;
  const speedUp = (population: number): string => {
    const gaps = {
      workers: taskMs / workers,
      coordinator: costs.coordinatorMs + population * memberMs,
      Redis: costs.redisMs,
      network: costs.bytes / GIGABIT_BYTES_PER_MS,
    };
    const [limit, gapMs] = Object.entries(gaps).reduce((a, b) => (b[1] > a[1] ? b : a));
    return `${decimal(taskMs / gapMs)}× (${limit})`;
  };
  const sendingMs = (workers * matrix.terms.couplings.values.byteLength) / GIGABIT_BYTES_PER_MS;
  return [decimal(workers), speedUp(2 * workers), speedUp(USUAL_POPULATION), duration(sendingMs)];
}

try {
  const maxEpochs = await epochsThatFit();
  const local = await measure(maxEpochs, { threads: 1 });
  const rounds = await roundsBySpeedUp(maxEpochs);
  const { one, two } = rounds[(rounds.length - 1) >> 1];
  const speedUps = rounds.map(({ speedUp }) => `${decimal(speedUp, 2)}×`).join(", ");
  const row = (title: string, { perTask, firstEpochMs, solution }: Measured): string[] => [
    title,
    rounded(1000 / perTask.ms),
    `${decimal(one.perTask.ms / perTask.ms, 2)}×`,
    duration(firstEpochMs),
    solution === local.solution ? "yes" : "NO",
  ];
  const memberMs = msPerMember();
  const costs = two.perTask;
  rewriteSection(PAGE, "throughput", [
    table(
      ["Where", "Tasks a second", "Against one worker", "First epoch after", "Same solution"],
      [row("One local thread", local), row("One worker", one), row("Two workers", two)],
    ),
    `Runs of ${maxEpochs} epochs. The table has the median round; the rounds gave ${speedUps}.`,
    `In processor time, a task takes a worker ${duration(costs.workerMs)}, the ` +
      `coordinator ${duration(costs.coordinatorMs)} and Redis ${duration(costs.redisMs)}, and ` +
      `moves ${rounded(costs.bytes / 1000)} kB through Redis. Each member of the population adds ` +
      `up to ${rounded(1000 * memberMs)} µs on the coordinator. The problem is ` +
      `${megabytes(matrix.terms.couplings.values.byteLength)}.`,
  ]);
  rewriteSection(PAGE, "estimate", [
    table(
      [
        "One-thread workers",
        "Population of twice the workers",
        "Time limit alone, no `--population`",
        "Sending the problem",
      ],
      [10, 100, 1000].map((workers) => estimateRow(workers, costs, memberMs)),
    ),
  ]);
} finally {
  redis.disconnect();
  await killLaunched();
  rmSync(folder, { recursive: true });
}
