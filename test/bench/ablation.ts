import { Bench } from "./harness/bench";
import { decimal, mean, plural, rounded } from "./harness/figures";
import { benchmarkCommand, type CommonFlags, seedsUpTo } from "./harness/flags";
import { familyInstance, type Instance, instanceNamed } from "./harness/instances";
import { table } from "./harness/report";

interface Variant {
  label: string;
  without: string[];
  withMachine?: boolean;
}

const flags = benchmarkCommand("Weighs each piece of the default strategy by leaving it out.", {
  seeds: 12,
  jobs: 1,
})
  .parse()
  .opts<CommonFlags & { seeds: number }>();
const bench = new Bench("ablation", flags);

const WHOLE: Variant = { label: "All of it", without: [] };
const MACHINE: Variant = { label: "With heuristicMachine", without: [], withMachine: true };
const leaving = (...without: string[]): Variant => ({
  label: `No ${without.join(" or ")}`,
  without,
});
const named = (name: string): Instance => instanceNamed(name, flags.data);

const STUDIES = [
  {
    instances: ["p5000.1", "p5000.2", "p5000.4", "p7000.1", "p7000.2"].map(named),
    seconds: 1,
    variants: [leaving("bifurcation", "recombination"), leaving("recombination")],
  },
  {
    instances: ["G14", "G35", "G55", "G81"].map(named),
    seconds: 0.7,
    variants: [leaving("reheating"), leaving("contraction")],
  },
  {
    instances: [
      named("a51"),
      ...(["weighted-clique", "independent-set", "knapsack", "least-squares"] as const).map(
        (family) => familyInstance(family, 3),
      ),
    ],
    seconds: 0.5,
    variants: [],
  },
  {
    instances: (["planted-wishart", "communities", "stiff-blocks"] as const).map((shape) =>
      familyInstance(shape, 3),
    ),
    seconds: 0.2,
    variants: [],
  },
];

/** Lower is better. */
function costs(instance: Instance, seconds: number, { without, withMachine }: Variant) {
  const limits = { threads: 1, timeLimitMs: 1000 * seconds };
  const costOf = async (seed: number): Promise<number> => {
    const trial = { instance, withMachine, options: { ...limits, without, seed: 100 + seed } };
    return (instance.sense === "max" ? -1 : 1) * (await bench.measure(trial)).energy;
  };
  return Promise.all(seedsUpTo(flags.seeds).map(costOf));
}

/** Over all problems, the share of pairs of runs in which the first's is worse. A tie is half. */
function shareWorse(first: number[][], second: number[][]): number {
  const pairs = first.flatMap((own, k) => own.flatMap((a) => second[k].map((b) => a - b)));
  return mean(pairs.map((difference) => (1 + Math.sign(difference)) / 2));
}

const paragraphs: string[] = [];
for (const { instances, seconds, variants: own } of STUDIES) {
  const variants = [WHOLE, ...own, leaving("tabu"), MACHINE];
  const results: number[][][] = variants.map(() => []);
  for (const instance of instances) {
    for (const [k, variant] of variants.entries())
      results[k].push(await costs(instance, seconds, variant));
  }
  const lowest = instances.map((_, k) => Math.min(...results.flatMap((runs) => runs[k])));
  const rows = results.map((byProblem, place) => [
    variants[place].label,
    ...byProblem.map((runs, k) => rounded(mean(runs) - lowest[k])),
    place === 0 ? "" : `${decimal(100 * shareWorse(byProblem, results[0]))}%`,
  ]);
  // Twice the standard error of Mann and Whitney's statistic.
  const noise = 2 * Math.sqrt((2 * flags.seeds + 1) / (12 * flags.seeds ** 2 * instances.length));
  paragraphs.push(
    table(["Variant", ...instances.map(({ name }) => name), "Worse"], rows),
    `${plural(flags.seeds, "seed")} of ${seconds} s on one thread, ${flags.jobs} at a time. ` +
      `Chance alone gives 50% ± ${decimal(100 * noise)}%.`,
  );
}
bench.publish(paragraphs);
