import { Bench } from "./harness/bench";
import {
  type ComparisonFlags,
  conditions,
  contendersOn,
  withComparisonFlags,
} from "./harness/comparison";
import { decimal } from "./harness/figures";
import { benchmarkCommand, listOf, positive, seedsUpTo } from "./harness/flags";
import type { Instance } from "./harness/instances";
import { loadModel, type ModelEntry, modelEntries } from "./harness/model-files";
import { table } from "./harness/report";
import { mqlib } from "./peers/mqlib";

const PEERS = ["PALUBECKIS2004bMST2", "GLOVER2010", "BURER2002"].map(mqlib);

const command = benchmarkCommand(
  "Compares us with MQLib on matrices with their constraints squared in.",
  {
    seeds: 3,
    jobs: 1,
  },
)
  .option("--models <folder>", "the models and their best-known.json", "../shared/models")
  .option("--only <pattern>", "the matrices whose names match", "")
  .option(
    "--factors <list>",
    "multiples of the just-sufficient weight",
    listOf(positive),
    [1, 100],
  );
const flags = withComparisonFlags(command, { seconds: [0.5, 5], peerSeconds: 5 })
  .parse()
  .opts<ComparisonFlags & { models: string; only: string; factors: number[] }>();

/** Every matrix is minimised. */
interface Case {
  readonly instance: Instance;
  readonly published: number;
  readonly model: ModelEntry | undefined;
}

const costOf = ({ sense }: ModelEntry, value: number): number => (sense === "max" ? -value : value);
const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

const models = modelEntries(flags.models);
const published = modelEntries(flags.models, "qs").map(
  ({ name, path, value }): Case => ({
    instance: { name, sense: "min", source: { kind: "file", path, format: "qs" } },
    published: value as number,
    model: models.find((entry) => entry.name === name.replace("uqo", "bqp")),
  }),
);
const textbook = [
  ...models.filter(({ format }) => ["gap", "scp", "qap"].includes(format)),
  ...modelEntries(flags.data, "qkp"),
].flatMap((entry) =>
  flags.factors.map(
    (factor): Case => ({
      instance: {
        name: `${entry.name}-x${factor}`,
        sense: "min",
        source: { kind: "textbook", entry, factor },
      },
      published: costOf(entry, entry.value as number),
      model: entry,
    }),
  ),
);
const cases = [...published, ...textbook].filter(({ instance }) =>
  new RegExp(flags.only).test(instance.name),
);

const bench = new Bench("penalties", flags);
const contenders = await contendersOn(
  bench,
  flags,
  cases.map(({ instance }) => instance),
  PEERS,
);
const [peers, ours] = [false, true].map((isOurs) =>
  contenders.filter(({ solver }) => (solver === "icd2s") === isOurs),
);

const fromModel = new Map<ModelEntry | undefined, number>();
for (const { model: entry } of cases) {
  if (!entry || fromModel.has(entry)) continue;
  const model = await loadModel(entry);
  const costs: number[] = [];
  for (const seed of seedsUpTo(flags.seeds)) {
    const { feasible, objective } = await model.solve({
      seed,
      threads: 1,
      timeLimitMs: 1000 * Math.max(...flags.seconds),
      targetObjective: entry.value ?? undefined,
    });
    costs.push(feasible ? costOf(entry, objective) : Infinity);
  }
  fromModel.set(entry, median(costs));
}

const rows = cases.map(({ instance, published, model }, k) => {
  const energyOf = ({ outcomes }): number => median(outcomes[k].map(({ energy }) => energy));
  const figures = [
    published,
    fromModel.get(model),
    ...ours.map(energyOf),
    Math.min(...peers.map(energyOf)),
  ];
  const name = instance.name.replace(/_a010.*/, "").replace(/-x([\d.]+)$/, " ×$1");
  return [
    name,
    ...figures.map((figure) => (Number.isFinite(figure) ? decimal(figure as number) : "")),
  ];
});
bench.publish([
  table(
    [
      "Matrix",
      "Published",
      "Our model",
      ...ours.map(({ seconds }) => `icd2s, ${seconds} s`),
      `MQLib, ${flags.peerSeconds} s`,
    ],
    rows,
  ),
  `Medians. ${conditions(flags)}`,
]);
