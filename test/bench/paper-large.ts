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
  RIVALS,
} from "./paper/experiment";
import {
  differenceTable,
  hitsByEpochsTable,
  hitsByPatienceTable,
  stoppedAfter,
  successTable,
} from "./paper/tables";

interface Flags extends CommonFlags {
  instances: string[];
  seeds: number;
  epochs: number;
  variantSeeds: number;
  readingEpochs: number;
}

const EPOCHS = [1, 5, 10, 30, 100, 200, 300, 1000];
const PATIENCES = [5, 20, 100];

const flags = benchmarkCommand("Repeats the IC-D²S paper's Table 3 on Palubeckis's problems.", {
  instances: PAPER_NAMES,
  seeds: 10,
  jobs: 2,
})
  .option("--epochs <count>", "the limit of a run", whole, 300)
  .option("--variant-seeds <count>", "the runs of each ablation and reading", whole, 5)
  .option("--reading-epochs <count>", "the limit for the other readings", whole, 30)
  .parse()
  .opts<Flags>();
const bench = new Bench("paper-large", flags);
const instances = flags.instances.map((name) => instanceNamed(name, flags.data));

const budget = { seeds: flags.seeds, maxEpochs: flags.epochs };
const rows = await attemptAll(bench, RIVALS, instances, budget);
const limits = [...EPOCHS.filter((limit) => limit < flags.epochs), flags.epochs];
bench.publish([
  successTable(RIVALS, rows),
  hitsByEpochsTable(RIVALS, rows, limits),
  hitsByPatienceTable(RIVALS, rows, PATIENCES),
  limitsOf(budget),
]);

/** Beside all the runs of IC-D²S above, cut to the same length. */
async function compare(variants: Method[], seeds: number, maxEpochs: number): Promise<string[]> {
  const varied = await attemptAll(bench, variants, instances, { seeds, maxEpochs });
  for (const [k, { attempts }] of varied.entries()) {
    const published = rows[k].attempts[RIVALS.indexOf(IC_D2S)];
    attempts.unshift(published.map((run) => stoppedAfter(run, maxEpochs)));
  }
  return [
    differenceTable([IC_D2S, ...variants], varied),
    `Each variant: ${limitsOf({ seeds, maxEpochs })}`,
  ];
}

// A seed at a time, so that the tables are whole whenever the run is stopped.
for (let seeds = 2; seeds <= flags.variantSeeds; seeds++) {
  const readingEpochs = Math.min(flags.epochs, flags.readingEpochs);
  bench.publish(await compare(ABLATIONS.slice(1), seeds, flags.epochs), "paper-large-ablations");
  bench.publish(await compare(READINGS, seeds, readingEpochs), "paper-large-readings");
}
