import { Bench } from "./harness/bench";
import {
  type ComparisonFlags,
  conditions,
  contendersOn,
  ourContender,
  withComparisonFlags,
} from "./harness/comparison";
import { FAMILY_NAMES } from "./harness/families";
import { decimal, mean, rounded } from "./harness/figures";
import { benchmarkCommand, whole } from "./harness/flags";
import { longestRun } from "./harness/gap-table";
import { familyInstance } from "./harness/instances";
import { table } from "./harness/report";
import { annealer } from "./peers/drivers";
import { mqlib } from "./peers/mqlib";
import { qbsolv } from "./peers/qbsolv";

const PEERS = [mqlib("GLOVER2010"), mqlib("PALUBECKIS2004bMST2"), qbsolv, annealer];

const command = benchmarkCommand("Compares us with native solvers on generated problems.", {
  seeds: 5,
  jobs: 1,
}).option("--member <seed>", "which problem of each family", whole, 100);
const flags = withComparisonFlags(command, { seconds: [1, 10], peerSeconds: 10 })
  .parse()
  .opts<ComparisonFlags & { member: number }>();

const bench = new Bench("families", flags);
const instances = FAMILY_NAMES.map((family) => familyInstance(family, flags.member));
const contenders = [
  ...(await contendersOn(bench, flags, instances, PEERS)),
  await ourContender(bench, flags, instances, flags.seconds[0], { without: ["hopping"] }),
];
const lowest = instances.map((_, k) =>
  Math.min(...contenders.flatMap(({ outcomes }) => outcomes[k].map(({ energy }) => energy))),
);
const rows = contenders.map((contender) => [
  contender.solver,
  `${contender.seconds} s`,
  longestRun(contender),
  ...contender.outcomes.map((runs, k) => rounded(mean(runs.map((run) => run.energy - lowest[k])))),
]);
bench.publish([
  table(
    ["Solver", "Budget", "Longest run", ...FAMILY_NAMES],
    [["Lowest found", "", "", ...lowest.map((energy) => decimal(energy))], ...rows],
  ),
  conditions(flags),
]);
