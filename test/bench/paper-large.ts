import { Bench } from "./harness/bench";
import { benchmarkCommand, type CommonFlags, whole } from "./harness/flags";
import { instanceNamed, PAPER_NAMES } from "./harness/instances";
import { attemptAll, limitsOf, RIVALS } from "./paper/experiment";
import { hitsByEpochsTable, hitsByPatienceTable, successTable } from "./paper/tables";

interface Flags extends CommonFlags {
  instances: string[];
  seeds: number;
  epochs: number;
}

const EPOCHS = [1, 5, 10, 30, 100, 200, 300, 1000];
const PATIENCES = [5, 20, 100];

const flags = benchmarkCommand("Repeats the IC-D²S paper's Table 3 on Palubeckis's problems.", {
  instances: PAPER_NAMES,
  seeds: 10,
  jobs: 2,
})
  .option("--epochs <count>", "the limit of a run", whole, 300)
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
