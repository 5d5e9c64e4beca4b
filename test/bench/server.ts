// Many small calls in one process, as a server makes them.
import { palubeckis } from "../../examples/support/palubeckis";
import { solveQubo } from "../../src";
import { decimal, duration, megabytes } from "./harness/figures";
import { benchmarkCommand, positive, whole } from "./harness/flags";
import { publish, table } from "./harness/report";
import { watchStalls } from "./runner/stalls";

const flags = benchmarkCommand("Measures many calls at once, and memory over many in turn.", {})
  .option("--calls <count>", "the calls made at once", whole, 200)
  .option("--size <variables>", "each problem's size", whole, 100)
  .option("--seconds <limit>", "each call's time limit", positive, 0.5)
  .option("--total <count>", "the calls over which memory is watched", whole, 10_000)
  .parse()
  .opts();

const problems = Array.from({ length: flags.calls }, (_, k) =>
  palubeckis({ size: flags.size, density: 100, seed: 1 + k }),
);
const timeLimitMs = 1000 * flags.seconds;

async function burst(name: string): Promise<{ cells: string[]; energies: number[] }> {
  let workers = 0;
  const count = (): number => workers++;
  process.on("worker", count);
  const stopWatching = watchStalls();
  const calls = await Promise.all(
    problems.map(async (problem) => {
      const began = performance.now();
      const { energy } = await solveQubo(problem, { timeLimitMs });
      return { lateMs: performance.now() - began - timeLimitMs, energy };
    }),
  );
  process.off("worker", count);
  const cells = [
    name,
    duration(Math.max(...calls.map(({ lateMs }) => lateMs))),
    duration(stopWatching()),
    decimal(workers),
  ];
  return { cells, energies: calls.map(({ energy }) => energy) };
}

const bursts = [
  await burst("In a new process"),
  await burst("A second time"),
  await burst("A third time"),
];
const alone: number[] = [];
for (const problem of problems) alone.push((await solveQubo(problem)).energy);
const memory: string[][] = [];
for (let done = 0; done < flags.total; ) {
  await Promise.all(problems.map((problem) => solveQubo(problem, { maxEpochs: 1 })));
  done += problems.length;
  if (done % (flags.total / 5) === 0)
    memory.push([decimal(done), megabytes(process.memoryUsage.rss())]);
}
publish(flags.docs, "server", [
  table(
    [
      `${flags.calls} calls at once, ${flags.size} variables, ${flags.seconds} s each`,
      "Latest by",
      "Longest stall",
      "Workers started",
      "As good as a call alone",
    ],
    bursts.map(({ cells, energies }) => [
      ...cells,
      decimal(energies.filter((energy, k) => energy <= alone[k]).length),
    ]),
  ),
  table(
    ["Further calls", ...memory.map(([done]) => done)],
    [["Resident memory", ...memory.map(([, bytes]) => bytes)]],
  ),
]);
