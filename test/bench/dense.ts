import { Bench } from "./harness/bench";
import {
  type ComparisonFlags,
  compare,
  conditions,
  withComparisonFlags,
} from "./harness/comparison";
import { benchmarkCommand } from "./harness/flags";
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
  .parse()
  .opts<ComparisonFlags>();

const bench = new Bench("dense", flags);
const comparison = await compare(bench, flags, PEERS);
bench.publish([gapTable(comparison), conditions(flags), writePlots(flags.docs, comparison)]);
