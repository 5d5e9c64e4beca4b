import { Bench } from "./harness/bench";
import {
  type ComparisonFlags,
  compare,
  conditions,
  ourContender,
  withComparisonFlags,
} from "./harness/comparison";
import { benchmarkCommand, listOf, positive } from "./harness/flags";
import { gapTable } from "./harness/gap-table";
import { PAPER_NAMES } from "./harness/instances";
import { writePlots } from "./harness/plots";
import { bifurcation, tunedAnnealer } from "./peers/drivers";
import { mqlib } from "./peers/mqlib";
import { qbsolv } from "./peers/qbsolv";

const PEERS = [
  mqlib("GLOVER2010"),
  mqlib("PALUBECKIS2004bMST2"),
  mqlib("LU2010"),
  qbsolv,
  tunedAnnealer,
  bifurcation,
];

const command = benchmarkCommand("Compares us with native solvers on dense problems.", {
  instances: PAPER_NAMES,
  seeds: 5,
  jobs: 1,
});
const flags = withComparisonFlags(command, { seconds: [0.1, 0.3, 1, 3], peerSeconds: 30 })
  .option("--cold-seconds <list>", "our budgets in new processes", listOf(positive), [0.3, 0.6])
  .parse()
  .opts<ComparisonFlags & { coldSeconds: number[] }>();

const bench = new Bench("dense", flags);
const comparison = await compare(bench, flags, PEERS);
const plots = writePlots(flags.docs, comparison);
for (const seconds of flags.coldSeconds) {
  const contender = await ourContender(bench, flags, comparison.instances, seconds, { cold: true });
  comparison.contenders.push({ ...contender, solver: "icd2s, in a new process" });
}
bench.publish([gapTable(comparison), conditions(flags), plots]);
