import { Bench } from "./harness/bench";
import { duration, median, plural } from "./harness/figures";
import {
  benchmarkCommand,
  type CommonFlags,
  listOf,
  positive,
  seedsUpTo,
  whole,
} from "./harness/flags";
import { randomInstance, torusInstance } from "./harness/instances";
import { table } from "./harness/report";

interface Flags extends CommonFlags {
  size: number;
  side: number;
  seconds: number;
  threads: number[];
  seeds: number;
}

const SMALL_SIZE = 50;

const flags = benchmarkCommand("Measures event-loop stalls, and small calls.", { seeds: 50 })
  .option("--size <variables>", "the size of the dense problem", whole, 7000)
  .option("--side <spins>", "the side of the torus", whole, 1000)
  .option("--seconds <seconds>", "the time limit for the large problems", positive, 4)
  .option("--threads <list>", "the threads for the large problems", listOf(whole), [1, 2])
  .parse()
  .opts<Flags>();
const bench = new Bench("latency", flags);

async function stallTable(): Promise<string> {
  const { size, side, seconds } = flags;
  const timeLimitMs = 1000 * seconds;
  const problems = {
    [`Full matrix, ${plural(size, "variable")}`]: randomInstance(size),
    [`Torus, ${plural(side ** 2, "spin")}`]: torusInstance(side),
  };
  const rows: string[][] = [];
  for (const [label, instance] of Object.entries(problems)) {
    for (const threads of flags.threads) {
      const options = { seed: 1, threads, timeLimitMs };
      const { longestStallMs, elapsedMs } = await bench.measure({ instance, options, cold: true });
      const lateMs = elapsedMs - timeLimitMs;
      rows.push([label, String(threads), duration(longestStallMs), duration(lateMs)]);
    }
  }
  return table([`Problem, for ${seconds} s`, "Threads", "Longest stall", "Late by"], rows);
}

async function smallCallTable(): Promise<string> {
  const instance = randomInstance(SMALL_SIZE);
  const first = await bench.measure({ instance, cold: true, options: { seed: 1 } });
  const later = await bench.measureInTurn(
    seedsUpTo(flags.seeds).map((seed) => ({ instance, options: { seed } })),
  );
  const times = later.map(({ elapsedMs }) => elapsedMs);
  const threads = Math.max(...[first, ...later].map(({ stats }) => stats?.threads ?? Number.NaN));
  return table(
    ["Problem", "First call", `Median of ${times.length} later calls`, "Slowest", "Threads used"],
    [
      [
        `Full matrix, ${SMALL_SIZE} variables`,
        ...[first.elapsedMs, median(times), Math.max(...times)].map(duration),
        String(threads),
      ],
    ],
  );
}

bench.publish([await stallTable(), await smallCallTable()]);
