import type { Bench } from "./bench";
import { decimal, duration, megabytes, rounded } from "./figures";
import type { Instance } from "./instances";
import { table } from "./report";

export interface SizedInstance {
  instance: Instance;
  terms: number;
}

/** Publishes what each problem costs on one thread, in all and for each of its terms. */
export async function publishGrowth(
  bench: Bench,
  problems: readonly SizedInstance[],
  seconds: number,
): Promise<void> {
  const rows: string[][] = [];
  for (const problem of problems) rows.push(await costs(bench, problem, seconds));
  bench.publish([
    table(["Variables", "Terms", "Building", "Set-up and first epoch", "Sweep", "Memory"], rows),
    `One thread, ${seconds} s of search after the first epoch. In brackets: the cost for each term.`,
  ]);
}

/** Runs for one epoch, and again for `seconds` longer. The difference is search with no set-up. */
async function costs(bench: Bench, { instance, terms }: SizedInstance, seconds: number) {
  const run = (budget: { maxEpochs: number } | { timeLimitMs: number }) =>
    bench.measure({ instance, cold: true, options: { seed: 1, threads: 1, ...budget } });
  const short = await run({ maxEpochs: 1 });
  const long = await run({ timeLimitMs: Math.round(short.elapsedMs + 1000 * seconds) });

  const furtherSweeps = ((long.stats?.moves ?? 0) - (short.stats?.moves ?? 0)) / long.variables;
  const furtherMs = long.elapsedMs - (long.history[0] ?? long).elapsedMs;
  const bytes = long.peakBytes - long.idleBytes;
  const time = (ms: number): string => `${duration(ms)} (${rounded((1e6 * ms) / terms)} ns)`;
  return [
    decimal(long.variables),
    decimal(terms),
    time(long.loadMs),
    time(short.elapsedMs),
    furtherSweeps > 0 ? time(furtherMs / furtherSweeps) : "–",
    `${megabytes(bytes)} (${rounded(bytes / terms)} B)`,
  ];
}
