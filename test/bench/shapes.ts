import { Bench } from "./harness/bench";
import {
  type ComparisonFlags,
  conditions,
  contendersOn,
  withComparisonFlags,
} from "./harness/comparison";
import type { Family } from "./harness/families";
import { decimal, mean, rounded } from "./harness/figures";
import { benchmarkCommand, listOf, seedsUpTo, whole } from "./harness/flags";
import { familyInstance } from "./harness/instances";
import { table } from "./harness/report";
import { SHAPES } from "./harness/shapes";
import { mqlib } from "./peers/mqlib";

const HEURISTICS = [
  "BURER2002",
  "FESTA2002GVNSPR",
  "GLOVER2010",
  "LU2010",
  "MERZ2004",
  "MERZ1999GLS",
  "PALUBECKIS2004bMST2",
  "PALUBECKIS2006",
];

interface ShapeFlags {
  instances: Family[];
  member: number;
  members: number;
  section: string;
  heuristics: string[];
}

const command = benchmarkCommand("Compares us with MQLib on generated shapes of weight.", {
  instances: Object.keys(SHAPES).filter((shape) => shape !== "gaussian"),
  seeds: 3,
  jobs: 1,
})
  .option("--member <seed>", "which problem of each shape", whole, 100)
  .option("--members <count>", "how many problems of each shape, from that one on", whole, 1)
  .option("--section <name>", "the table's place in the docs", "shapes")
  .option("--heuristics <names>", "MQLib's", listOf(String), HEURISTICS);
const flags = withComparisonFlags(command, { seconds: [1], peerSeconds: 1 })
  .parse()
  .opts<ComparisonFlags & ShapeFlags>();

const bench = new Bench("shapes", flags);
const instances = flags.instances.flatMap((shape) =>
  seedsUpTo(flags.members).map((k) => familyInstance(shape, flags.member + k - 1)),
);
const contenders = await contendersOn(bench, flags, instances, flags.heuristics.map(mqlib));
const [peers, ours] = [false, true].map((isOurs) =>
  contenders.filter(({ solver }) => (solver === "icd2s") === isOurs),
);

const rows = flags.instances.map((shape, k) => {
  const places = seedsUpTo(flags.members).map((member) => k * flags.members + member - 1);
  const lowest = places.map((place) =>
    Math.min(...contenders.flatMap(({ outcomes }) => outcomes[place].map(({ energy }) => energy))),
  );
  const gapOf = ({ outcomes }): number =>
    mean(places.flatMap((place, m) => outcomes[place].map(({ energy }) => energy - lowest[m])));
  const [best] = peers.toSorted((a, b) => gapOf(a) - gapOf(b));
  return [
    shape,
    decimal(mean(lowest)),
    ...ours.map((each) => rounded(gapOf(each))),
    best ? rounded(gapOf(best)) : "",
    best?.solver ?? "",
  ];
});
bench.publish(
  [
    table(
      [
        "Shape",
        "Lowest found",
        ...ours.map(({ seconds }) => `icd2s, ${seconds} s`),
        `MQLib, ${flags.peerSeconds} s`,
        "Its best heuristic",
      ],
      rows,
    ),
    conditions(flags),
  ],
  flags.section,
);
