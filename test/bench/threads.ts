import { Bench } from "./harness/bench";
import { decimal, duration, median, plural, tally } from "./harness/figures";
import { benchmarkCommand, type CommonFlags, positive, seedsUpTo } from "./harness/flags";
import { type Instance, instanceNamed } from "./harness/instances";
import type { Outcome } from "./harness/outcome";
import { table } from "./harness/report";

const flags = benchmarkCommand("Times two threads against one for the same work.", {
  instances: ["p5000.4", "p7000.3", "G55"],
  seeds: 2,
})
  .option("--seconds <seconds>", "about how long the work takes one thread", positive, 4)
  .parse()
  .opts<CommonFlags & { instances: string[]; seeds: number; seconds: number }>();
const bench = new Bench("threads", flags);

async function epochsThatFit(instance: Instance): Promise<number> {
  const options = { seed: 1, threads: 1, timeLimitMs: 1000 * flags.seconds };
  const { history } = await bench.measure({ instance, options });
  return Math.max(1, history.length);
}

async function row(instance: Instance): Promise<string[]> {
  const maxEpochs = await epochsThatFit(instance);
  const pairs: Outcome[][] = [];
  for (const seed of seedsUpTo(flags.seeds)) {
    const trials = [1, 2].map((threads) => ({ instance, options: { seed, threads, maxEpochs } }));
    pairs.push(await bench.measureInTurn(trials));
  }
  return [
    instance.name,
    decimal(maxEpochs),
    duration(median(pairs.map(([one]) => one.elapsedMs))),
    duration(median(pairs.map(([, two]) => two.elapsedMs))),
    `${decimal(median(pairs.map(([one, two]) => one.elapsedMs / two.elapsedMs)), 2)}×`,
    tally(pairs, ([one, two]) => one.solution === two.solution),
  ];
}

const rows: string[][] = [];
for (const name of flags.instances) rows.push(await row(instanceNamed(name, flags.data)));
bench.publish([
  table(["Problem", "Epochs", "One thread", "Two threads", "Speed-up", "Same solution"], rows),
  `Medians of ${plural(flags.seeds, "seed")}.`,
]);
