import type { Command } from "commander";
import { Bench } from "./bench";
import { decimal, duration, mean, median, plural, rounded, tally } from "./figures";
import { type CommonFlags, positive, seedsUpTo, whole } from "./flags";
import { gapOf, instanceNamed } from "./instances";
import { table } from "./report";

interface Flags extends CommonFlags {
  instances: string[];
  seeds: number;
  seconds: number;
  threads: number;
}

interface Attempt {
  name: string;
  gap: number;
  elapsedMs: number;
}

/** The benchmark of how often, and how soon, runs reach the best-known value. */
export async function timeToTarget(
  section: string,
  command: Command,
  defaults: { seconds: number; threads: number },
): Promise<void> {
  const flags = command
    .option("--seconds <seconds>", "the limit for each run", positive, defaults.seconds)
    .option("--threads <count>", "the threads for each run", whole, defaults.threads)
    .parse()
    .opts<Flags>();
  const { seconds, threads } = flags;
  const bench = new Bench(section, flags);
  const instances = flags.instances.map((name) => instanceNamed(name, flags.data));
  const attempts: Attempt[] = [];

  // The table is written after each seed, so that a run cut short leaves a balanced one.
  for (const seed of seedsUpTo(flags.seeds)) {
    for (const instance of instances) {
      const targetEnergy = instance.bestKnown;
      const options = { seed, threads, timeLimitMs: 1000 * seconds, targetEnergy };
      const { energy, elapsedMs } = await bench.measure({ instance, options });
      attempts.push({ name: instance.name, gap: gapOf(instance, energy), elapsedMs });
    }
    const rows = instances.map(({ name, bestKnown }) => [
      name,
      decimal(bestKnown),
      ...summary(attempts.filter((attempt) => attempt.name === name)),
    ]);
    bench.publish([
      table(
        ["Problem", "Best known", "Hits", "Median time of a hit", "Slowest hit", "Mean gap"],
        [...rows, ["All", "", ...summary(attempts)]],
      ),
      `${plural(seed, "seed")}, ${plural(threads, "thread")}, at most ${seconds} s a run.`,
    ]);
  }
}

function summary(attempts: readonly Attempt[]): string[] {
  const isHit = ({ gap }: Attempt): boolean => gap <= 0;
  const times = attempts.filter(isHit).map(({ elapsedMs }) => elapsedMs);
  return [
    tally(attempts, isHit),
    ...(times.length > 0 ? [median(times), Math.max(...times)].map(duration) : ["–", "–"]),
    rounded(mean(attempts.map(({ gap }) => gap))),
  ];
}
