import { Bench } from "./harness/bench";
import { decimal, duration, megabytes, plural } from "./harness/figures";
import { benchmarkCommand, type CommonFlags, positive, seedsUpTo, whole } from "./harness/flags";
import { torusInstance } from "./harness/instances";
import { table } from "./harness/report";

const flags = benchmarkCommand("Solves a huge ±1 spin glass against the clock.", { seeds: 1 })
  .option("--side <spins>", "the side of the torus", whole, 1000)
  .option("--seconds <seconds>", "the time limit", positive, 30)
  .option("--threads <count>", "the threads", whole, 2)
  .parse()
  .opts<CommonFlags & { seeds: number; side: number; seconds: number; threads: number }>();
const { side, seconds, threads } = flags;

const bench = new Bench("torus", flags);
const timeLimitMs = 1000 * seconds;
const seeds = seedsUpTo(flags.seeds);
const instance = torusInstance(side);
const runs = await bench.measureInTurn(
  seeds.map((seed) => ({ instance, cold: true, options: { seed, threads, timeLimitMs } })),
);
const rows = runs.map(({ energy, variables, peakBytes, elapsedMs, longestStallMs }, k) => [
  String(seeds[k]),
  decimal(energy / variables, 4),
  megabytes(peakBytes),
  duration(elapsedMs - timeLimitMs),
  duration(longestStallMs),
]);
bench.publish([
  table(["Seed", "Energy a spin", "Peak memory", "Late by", "Longest stall"], rows),
  `${side}×${side} spins, ${plural(threads, "thread")}, ${seconds} s.`,
]);
