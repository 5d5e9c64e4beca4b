import { Bench } from "./harness/bench";
import {
  type ComparisonFlags,
  compare,
  conditions,
  withComparisonFlags,
} from "./harness/comparison";
import { plural } from "./harness/figures";
import { benchmarkCommand, positive, seedsUpTo, whole } from "./harness/flags";
import { gapTable } from "./harness/gap-table";
import type { Outcome } from "./harness/outcome";
import { writePlots } from "./harness/plots";
import { annealer, tunedAnnealer } from "./peers/drivers";
import { mqlib } from "./peers/mqlib";
import { qbsolv } from "./peers/qbsolv";

const PEERS = [mqlib("BURER2002"), qbsolv, annealer, tunedAnnealer];

const command = benchmarkCommand("Compares us with native solvers on the Gset graphs.", {
  instances: ["G1", "G11", "G14", "G22", "G35", "G55", "G70", "G81"],
  seeds: 5,
  jobs: 1,
});
const flags = withComparisonFlags(command, { seconds: [0.1, 1], peerSeconds: 10 })
  .option("--two-thread-seconds <seconds>", "our budget on two threads", positive, 10)
  .option("--two-thread-seeds <count>", "our runs on two threads", whole, 2)
  .parse()
  .opts<ComparisonFlags & { twoThreadSeconds: number; twoThreadSeeds: number }>();

const bench = new Bench("sparse", flags);
const comparison = await compare(bench, flags, PEERS);

const { twoThreadSeconds: seconds, twoThreadSeeds } = flags;
const outcomes: Outcome[][] = [];
for (const instance of comparison.instances) {
  const trials = seedsUpTo(twoThreadSeeds).map((seed) => ({
    instance,
    options: { seed, threads: 2, timeLimitMs: 1000 * seconds },
  }));
  outcomes.push(await bench.measureInTurn(trials));
}
comparison.contenders.push({ solver: "icd2s, two threads", seconds, outcomes });

bench.publish([
  gapTable(comparison),
  `${conditions(flags)} Two-thread runs went alone, with ${plural(twoThreadSeeds, "seed")}.`,
  writePlots(flags.docs, comparison),
]);
