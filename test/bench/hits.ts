import { benchmarkCommand } from "./harness/flags";
import { PAPER_NAMES } from "./harness/instances";
import { timeToTarget } from "./harness/time-to-target";

const command = benchmarkCommand("Counts the runs that reach the best known on dense problems.", {
  instances: PAPER_NAMES,
  seeds: 10,
});
await timeToTarget("hits", command, { seconds: 60, threads: 2 });
