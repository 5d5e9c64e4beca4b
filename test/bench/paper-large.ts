import { Bench } from "./harness/bench";
import { benchmarkCommand, type CommonFlags, whole } from "./harness/flags";
import { instanceNamed, PAPER_NAMES } from "./harness/instances";
import { ABLATIONS, attemptAll, IC_D2S, limitsOf, READINGS, RIVALS } from "./paper/experiment";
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
  variantEpochs: number;
}

const EPOCHS = [1, 5, 10, 30, 100, 200, 300, 1000];
const PATIENCES = [5, 20, 100];

const flags = benchmarkCommand("Repeats the IC-D²S paper's Table 3 on Palubeckis's problems.", {
  instances: PAPER_NAMES,
  seeds: 10,
  jobs: 2,
})
  .option("--epochs <count>", "the limit for IC-D²S and the baselines", whole, 300)
  .option("--variant-epochs <count>", "the limit for the ablations and readings", whole, 300)
  .parse()
  .opts<Flags>();
const bench = new Bench("paper-large", flags);
const instances = flags.instances.map((name) => instanceNamed(name, flags.data));

// A seed at a time, so that the tables are whole whenever the run is stopped.
await attemptAll(bench, [IC_D2S], instances, { seeds: flags.seeds, maxEpochs: flags.epochs });
for (let seeds = 1; seeds <= flags.seeds; seeds++) {
  const budget = { seeds, maxEpochs: flags.epochs };
  const rows = await attemptAll(bench, RIVALS, instances, budget);
  const limits = [...EPOCHS.filter((limit) => limit < flags.epochs), flags.epochs];
  const tables = [
    successTable(RIVALS, rows),
    hitsByEpochsTable(RIVALS, rows, limits),
    hitsByPatienceTable(RIVALS, rows, PATIENCES),
  ];
  bench.publish([...tables, limitsOf(budget)]);

  const variants = [...ABLATIONS.slice(1), ...READINGS];
  const variantBudget = { seeds, maxEpochs: Math.min(flags.epochs, flags.variantEpochs) };
  const varied = await attemptAll(bench, variants, instances, variantBudget);
  for (const [k, { attempts }] of varied.entries()) {
    const published = rows[k].attempts[RIVALS.indexOf(IC_D2S)];
    attempts.unshift(published.map((run) => stoppedAfter(run, variantBudget.maxEpochs)));
  }
  bench.publish(
    [differenceTable([IC_D2S, ...variants], varied), limitsOf(variantBudget)],
    "paper-large-variants",
  );
}
