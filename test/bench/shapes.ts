import { Bench } from "./harness/bench";
import {
  type ComparisonFlags,
  conditions,
  contendersOn,
  withComparisonFlags,
} from "./harness/comparison";
import type { Family } from "./harness/families";
import { decimal, mean, rounded } from "./harness/figures";
import { benchmarkCommand, listOf, whole } from "./harness/flags";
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

const command = benchmarkCommand("Compares us with MQLib on generated shapes of weight.", {
  instances: Object.keys(SHAPES),
  seeds: 3,
  jobs: 1,
})
  .option("--member <seed>", "which problem of each shape", whole, 100)
  .option("--heuristics <names>", "MQLib's", listOf(String), HEURISTICS);
const flags = withComparisonFlags(command, { seconds: [1], peerSeconds: 1 })
  .parse()
  .opts<ComparisonFlags & { instances: Family[]; member: number; heuristics: string[] }>();

const bench = new Bench("shapes", flags);
const instances = flags.instances.map((shape) => familyInstance(shape, flags.member));
const contenders = await contendersOn(bench, flags, instances, flags.heuristics.map(mqlib));
const [peers, ours] = [false, true].map((isOurs) =>
  contenders.filter(({ solver }) => (solver === "icd2s") === isOurs),
);

const rows = flags.instances.map((shape, k) => {
  const lowest = Math.min(
    ...contenders.flatMap(({ outcomes }) => outcomes[k].map(({ energy }) => energy)),
  );
  const gapOf = ({ outcomes }): number => mean(outcomes[k].map(({ energy }) => energy - lowest));
  const [best] = peers.toSorted((a, b) => gapOf(a) - gapOf(b));
  return [
    shape,
    decimal(lowest),
    ...ours.map((each) => rounded(gapOf(each))),
    best ? rounded(gapOf(best)) : "",
    best?.solver ?? "",
  ];
});
bench.publish([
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
]);
