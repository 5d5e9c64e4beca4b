import { Bench } from "./harness/bench";
import { benchmarkCommand, type CommonFlags, positive, whole } from "./harness/flags";
import {
  ABLATIONS,
  attemptAll,
  type Budget,
  IC_D2S,
  limitsOf,
  READINGS,
  RIVALS,
  type Row,
} from "./paper/experiment";
import { beasleyFiles, raiseBeatenTargets, standIns } from "./paper/problems";
import { SWEEPS } from "./paper/sweeps";
import { differenceTable, epochsTable, successTable, variantTable } from "./paper/tables";

interface Flags extends CommonFlags {
  seeds: number;
  epochs: number;
  variantSeeds: number;
  sweepSeeds: number;
  generated: number;
  referenceSeconds: number;
}

const flags = benchmarkCommand("Repeats the IC-D²S paper's experiments on Beasley's problems.", {
  seeds: 10,
  jobs: 2,
})
  .option("--epochs <count>", "the limit of a run", whole, 30)
  .option("--variant-seeds <count>", "the runs of each ablation and reading", whole, 25)
  .option("--sweep-seeds <count>", "the runs of each setting in the sweeps", whole, 5)
  .option("--generated <count>", "the stand-ins for Q2 to Q10", whole, 3)
  .option("--reference-seconds <seconds>", "the search for a stand-in's target", positive, 2)
  .parse()
  .opts<Flags>();
const [budget, variantBudget, sweepBudget] = [
  flags.seeds,
  flags.variantSeeds,
  flags.sweepSeeds,
].map((seeds): Budget => ({ seeds, maxEpochs: flags.epochs }));
const bench = new Bench("paper", flags);

const [q1, ...bqp1000] = beasleyFiles(flags.data);
const generated = await standIns(bench, flags.generated, flags.referenceSeconds);
const beasley = [q1, ...generated, ...bqp1000];
const settings = [{ ...IC_D2S, name: "c = n/150, z = 4, α = 5n" }, ...SWEEPS];

const variants = [...ABLATIONS, ...READINGS];

let [small, varied, swept]: Row[][] = [];
do {
  small = await attemptAll(bench, RIVALS, beasley, budget);
  varied = await attemptAll(bench, variants, [q1, ...generated], variantBudget);
  swept = await attemptAll(bench, settings, [q1, ...generated], sweepBudget);
} while (raiseBeatenTargets(generated, [...small, ...varied, ...swept]));

bench.publish([epochsTable(RIVALS, small), limitsOf(budget)], "paper-epochs");
bench.publish([successTable(RIVALS, small), limitsOf(budget)], "paper-success");
bench.publish([differenceTable(variants, varied), limitsOf(variantBudget)], "paper-variants");
bench.publish([variantTable(settings, swept), limitsOf(sweepBudget)], "paper-sweeps");
