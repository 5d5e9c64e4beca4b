import { Bench } from "./harness/bench";
import {
  type ComparisonFlags,
  compare,
  conditions,
  withComparisonFlags,
} from "./harness/comparison";
import { decimal, mean, tally } from "./harness/figures";
import { benchmarkCommand } from "./harness/flags";
import { longestRun } from "./harness/gap-table";
import { gapOf, type RatedInstance } from "./harness/instances";
import type { Outcome } from "./harness/outcome";
import { writePlots } from "./harness/plots";
import { table } from "./harness/report";
import { annealer } from "./peers/drivers";
import { mqlib } from "./peers/mqlib";
import { qbsolv } from "./peers/qbsolv";

const PEERS = [...["GLOVER2010", "PALUBECKIS2004bMST2", "BURER2002"].map(mqlib), qbsolv, annealer];
const TOUR = "TSP48cities";

/** The variables are a square of cities by stops. A tour has one 1 in each row and each column. */
function isTour({ solution }: Outcome): boolean {
  const side = Math.sqrt(solution.length);
  const ones = [...solution].flatMap((bit, i) => (bit === "1" ? [i] : []));
  const rows = new Set(ones.map((i) => Math.floor(i / side)));
  const columns = new Set(ones.map((i) => i % side));
  return ones.length === side && rows.size === side && columns.size === side;
}

function headings({ name, bestKnown }: RatedInstance): string[] {
  return [`${name} (${decimal(bestKnown)})`, "Hits", ...(name === TOUR ? ["Valid tours"] : [])];
}

function cells(instance: RatedInstance, outcomes: Outcome[]): string[] {
  const energies = outcomes.map(({ energy }) => energy);
  return [
    decimal(mean(energies), 1),
    tally(energies, (energy) => gapOf(instance, energy) <= 0),
    ...(instance.name === TOUR ? [tally(outcomes, isTour)] : []),
  ];
}

const command = benchmarkCommand("Compares us with native solvers on penalty problems.", {
  instances: [TOUR, "a51"],
  seeds: 3,
  jobs: 1,
});
const flags = withComparisonFlags(command, { seconds: [1, 10], peerSeconds: 10 })
  .parse()
  .opts<ComparisonFlags>();

const bench = new Bench("one-hot", flags);
const comparison = await compare(bench, flags, PEERS);
const { instances, contenders } = comparison;
const rows = contenders.map((contender) => [
  contender.solver,
  `${contender.seconds} s`,
  longestRun(contender),
  ...instances.flatMap((instance, k) => cells(instance, contender.outcomes[k])),
]);
bench.publish([
  table(["Solver", "Budget", "Longest run", ...instances.flatMap(headings)], rows),
  conditions(flags),
  writePlots(flags.docs, comparison),
]);
