import { METHODS } from "../../src/search/methods";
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

/** Each method that runs on a study's problems is left out in turn. `pairs` go together as well. */
const STUDIES = [
  {
    instances: ["p5000.1", "p5000.2", "p5000.4", "p7000.1", "p7000.2"].map(named),
    seconds: 1,
    pairs: [leaving("bifurcation", "recombination")],
  },
  { instances: ["G14", "G35", "G55", "G81"].map(named), seconds: 0.7 },
  {
    instances: [
      named("a51"),
      ...(["weighted-clique", "independent-set", "knapsack", "least-squares"] as const).map(
        (family) => familyInstance(family, 3),
      ),
    ],
    seconds: 0.5,
  },
  {
    instances: (["planted-wishart", "communities", "stiff-blocks"] as const).map((shape) =>
      familyInstance(shape, 3),
    ),
    seconds: 0.2,
  },
];
/** The methods of programs are weighed on models. */
const NAMES = METHODS.filter(({ searches }) => searches === "matrix").map(({ name }) => name);

/** Each seed's cost, of which lower is better, and the methods that ran. */
async function runsOf(instance: Instance, seconds: number, { without, withMachine }: Variant) {
  const limits = { threads: 1, timeLimitMs: 1000 * seconds };
  const outcomes = await Promise.all(
    seedsUpTo(flags.seeds).map((seed) =>
      bench.measure({ instance, withMachine, options: { ...limits, without, seed: 100 + seed } }),
    ),
  );
  return {
    costs: outcomes.map(({ energy }) => (instance.sense === "max" ? -energy : energy)),
    used: new Set(outcomes.flatMap(({ stats }) => Object.keys(stats.methods))),
  };
}

/** Nothing if the variant would change nothing, or leave no method. */
async function costsOf(instance: Instance, seconds: number, variant: Variant, used: Set<string>) {
  const left = [...used].filter((name) => !variant.without.includes(name));
  const applies = variant.withMachine || (left.length > 0 && left.length < used.size);
  return applies ? (await runsOf(instance, seconds, variant)).costs : undefined;
}

/** Over all problems, the share of pairs of runs in which the first's is worse. A tie is half. */
function shareWorse(first: (number[] | undefined)[], second: number[][]): number {
  const pairs = first.flatMap((own = [], k) => own.flatMap((a) => second[k].map((b) => a - b)));
  return mean(pairs.map((difference) => (1 + Math.sign(difference)) / 2));
}

const paragraphs: string[] = [];
for (const { instances, seconds, pairs = [] } of STUDIES) {
  const variants = [...pairs, ...NAMES.map((name) => leaving(name)), MACHINE];
  const whole: number[][] = [];
  const results: (number[] | undefined)[][] = variants.map(() => []);
  for (const instance of instances) {
    const { costs, used } = await runsOf(instance, seconds, WHOLE);
    whole.push(costs);
    for (const [k, variant] of variants.entries())
      results[k].push(await costsOf(instance, seconds, variant, used));
  }
  const lowest = whole.map((own, k) =>
    Math.min(...own, ...results.flatMap((runs) => runs[k] ?? [])),
  );
  const cellsOf = (byProblem: (number[] | undefined)[]): string[] =>
    byProblem.map((runs, k) => (runs ? rounded(mean(runs) - lowest[k]) : ""));
  const rows = results.flatMap((byProblem, place) => {
    const count = byProblem.filter(Boolean).length;
    // Twice the standard error of Mann and Whitney's statistic.
    const noise = 2 * Math.sqrt((2 * flags.seeds + 1) / (12 * flags.seeds ** 2 * count));
    const worse = `${decimal(100 * shareWorse(byProblem, whole))}% ± ${decimal(100 * noise)}`;
    return count > 0 ? [[variants[place].label, ...cellsOf(byProblem), worse]] : [];
  });
  paragraphs.push(
    table(
      ["Variant", ...instances.map(({ name }) => name), "Worse"],
      [[WHOLE.label, ...cellsOf(whole), ""], ...rows],
    ),
    `${plural(flags.seeds, "seed")} of ${seconds} s on one thread, ${flags.jobs} at a time.`,
  );
}
bench.publish(paragraphs);
