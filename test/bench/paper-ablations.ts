import { Bench } from "./harness/bench";
import { benchmarkCommand, type CommonFlags, whole } from "./harness/flags";
import { instanceNamed, PAPER_NAMES } from "./harness/instances";
import {
  ABLATIONS,
  attemptAll,
  IC_D2S,
  limitsOf,
  type Method,
  READINGS,
  UNSCALED,
} from "./paper/experiment";
import { differenceTable } from "./paper/tables";

interface Flags extends CommonFlags {
  instances: string[];
  seeds: number;
  readingSeeds: number;
  epochs: number;
}

const flags = benchmarkCommand(
  "Measures the IC-D²S paper's ablations, and other readings of it, on Palubeckis's problems.",
  { instances: PAPER_NAMES, seeds: 10, jobs: 2 },
)
  .option("--reading-seeds <count>", "the seeds of the other readings, which are slower", whole, 4)
  .option("--epochs <count>", "the limit of a run", whole, 300)
  .parse()
  .opts<Flags>();
const bench = new Bench("paper-ablations", flags);
const instances = flags.instances.map((name) => instanceNamed(name, flags.data));

async function compare(variants: readonly Method[], seeds: number): Promise<string[]> {
  // A standard error needs two seeds.
  const budget = { seeds: Math.max(2, seeds), maxEpochs: flags.epochs };
  const rows = await attemptAll(bench, variants, instances, budget);
  return [differenceTable(variants, rows), limitsOf(budget)];
}

// In turn, so that the second table finds the runs that it shares with the first already saved.
const ablations = await compare([...ABLATIONS, UNSCALED], flags.seeds);
const readings = await compare([IC_D2S, ...READINGS], flags.readingSeeds);
bench.publish([...ablations, ...readings]);
