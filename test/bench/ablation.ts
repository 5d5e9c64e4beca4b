import type { SolveOptions } from "icd2s";
import { Bench } from "./harness/bench";
import { duration, mean, plural, rounded, tally } from "./harness/figures";
import { benchmarkCommand, type CommonFlags, seedsUpTo } from "./harness/flags";
import { gapOf, instanceNamed } from "./harness/instances";
import { table } from "./harness/report";

interface Variant {
  label: string;
  without: string[];
  options?: SolveOptions;
}

const WHOLE: Variant = { label: "All of it", without: [] };
const NO_MACHINE: Variant = { label: "No machine", without: [], options: { useMachine: false } };
const leaving = (...without: string[]): Variant => ({
  label: `No ${without.join(" or ")}`,
  without,
});

const STUDIES = [
  {
    names: ["p5000.1", "p5000.4", "p7000.1", "p7000.2"],
    seconds: 10,
    variants: [
      WHOLE,
      leaving("bifurcation", "recombination"),
      leaving("recombination"),
      leaving("tabu"),
      leaving("restarts"),
      NO_MACHINE,
    ],
  },
  {
    names: ["G35", "G55", "G70", "G81"],
    seconds: 1,
    variants: [WHOLE, leaving("reheating"), leaving("contraction"), leaving("tabu"), NO_MACHINE],
  },
];

const flags = benchmarkCommand("Weighs each piece of the default strategy by leaving it out.", {
  seeds: 5,
  jobs: 1,
})
  .parse()
  .opts<CommonFlags & { seeds: number }>();
const bench = new Bench("ablation", flags);

async function attempts(name: string, seconds: number, { without, options }: Variant) {
  const instance = instanceNamed(name, flags.data);
  const limits = { threads: 1, timeLimitMs: 1000 * seconds, targetEnergy: instance.bestKnown };
  const runs = await Promise.all(
    seedsUpTo(flags.seeds).map((seed) =>
      bench.measure({ instance, without, options: { ...options, ...limits, seed: 100 + seed } }),
    ),
  );
  return runs.map(({ energy, elapsedMs }) => ({ gap: gapOf(instance, energy), elapsedMs }));
}

const paragraphs: string[] = [];
for (const { names, seconds, variants } of STUDIES) {
  const rows: string[][] = [];
  for (const variant of variants) {
    const byProblem = await Promise.all(names.map((name) => attempts(name, seconds, variant)));
    const all = byProblem.flat();
    rows.push([
      variant.label,
      ...byProblem.map((runs) => rounded(mean(runs.map(({ gap }) => gap)))),
      tally(all, ({ gap }) => gap <= 0),
      duration(mean(all.map(({ elapsedMs }) => elapsedMs))),
    ]);
  }
  paragraphs.push(
    table(["Variant", ...names, "Hits", "Mean time"], rows),
    `Mean gaps over ${plural(flags.seeds, "seed")}: one thread, at most ${seconds} s, ` +
      `${flags.jobs} at a time.`,
  );
  bench.publish(paragraphs);
}
