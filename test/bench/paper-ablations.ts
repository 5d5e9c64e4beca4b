import { Bench } from "./harness/bench";
import { benchmarkCommand, type CommonFlags, whole } from "./harness/flags";
import { instanceNamed, PAPER_NAMES } from "./harness/instances";
import { ABLATIONS, attemptAll, IC_D2S, limitsOf, READINGS } from "./paper/experiment";
import { differenceTable, stoppedAfter } from "./paper/tables";

interface Flags extends CommonFlags {
  instances: string[];
  seeds: number;
  epochs: number;
  readingEpochs: number;
}

const flags = benchmarkCommand(
  "Measures the IC-D²S paper's ablations, and other readings of it, on Palubeckis's problems.",
  { instances: PAPER_NAMES, seeds: 10, jobs: 2 },
)
  .option("--epochs <count>", "the limit of a run", whole, 300)
  .option("--reading-epochs <count>", "the limit for the other readings", whole, 30)
  .parse()
  .opts<Flags>();
const bench = new Bench("paper-ablations", flags);
const instances = flags.instances.map((name) => instanceNamed(name, flags.data));

// A seed at a time, so that the tables are whole whenever the run is stopped.
// A standard error needs two.
for (let seeds = 2; seeds <= Math.max(2, flags.seeds); seeds++) {
  const long = { seeds, maxEpochs: flags.epochs };
  const short = { seeds, maxEpochs: Math.min(flags.epochs, flags.readingEpochs) };
  const [ablations, readings] = await Promise.all([
    attemptAll(bench, ABLATIONS, instances, long),
    attemptAll(bench, READINGS, instances, short),
  ]);
  for (const [k, { attempts }] of readings.entries()) {
    const unchanged = ablations[k].attempts[ABLATIONS.indexOf(IC_D2S)];
    attempts.unshift(unchanged.map((run) => stoppedAfter(run, short.maxEpochs)));
  }
  bench.publish([
    differenceTable(ABLATIONS, ablations),
    limitsOf(long),
    differenceTable([IC_D2S, ...READINGS], readings),
    limitsOf(short),
  ]);
}
