import { Bench } from "./harness/bench";
import { plural } from "./harness/figures";
import { benchmarkCommand, type CommonFlags, positive, whole } from "./harness/flags";
import { instanceNamed, PAPER_NAMES, type RatedInstance } from "./harness/instances";
import {
  ABLATIONS,
  attempt,
  type Budget,
  IC_D2S,
  type Method,
  RIVALS,
  type Row,
} from "./paper/experiment";
import { beasleyFiles, raiseBeatenTargets, standIns } from "./paper/problems";
import { SWEEPS } from "./paper/sweeps";
import { epochsTable, equalEpochsTable, successTable, variantTable } from "./paper/tables";

interface Flags extends CommonFlags {
  instances: string[];
  seeds: number;
  epochs: number;
  largeEpochs: number;
  sweepSeeds: number;
  generated: number;
  referenceSeconds: number;
}

const flags = benchmarkCommand("Repeats the experiments of the IC-D²S paper.", {
  instances: PAPER_NAMES,
  seeds: 10,
  jobs: 2,
})
  .option("--epochs <count>", "the limit on the Beasley problems", whole, 30)
  .option("--large-epochs <count>", "the limit on the problems of --instances", whole, 5)
  .option("--sweep-seeds <count>", "the runs of each setting in the sweeps", whole, 5)
  .option("--generated <count>", "the stand-ins for Q2 to Q10", whole, 3)
  .option("--reference-seconds <seconds>", "the search for a stand-in's target", positive, 2)
  .parse()
  .opts<Flags>();
const smallBudget: Budget = { seeds: flags.seeds, maxEpochs: flags.epochs };
const sweepBudget: Budget = { seeds: flags.sweepSeeds, maxEpochs: flags.epochs };
const largeBudget: Budget = { seeds: flags.seeds, maxEpochs: flags.largeEpochs };
const bench = new Bench("paper", flags);

function run(methods: Method[], instances: RatedInstance[], budget: Budget): Promise<Row[]> {
  return Promise.all(
    instances.map(async (instance) => ({
      instance,
      attempts: await Promise.all(
        methods.map((method) => attempt(bench, method, instance, budget)),
      ),
    })),
  );
}

function limits({ seeds, maxEpochs }: Budget): string {
  return `${plural(seeds, "seed")}, at most ${plural(maxEpochs, "epoch")} a run.`;
}

const [q1, ...bqp1000] = beasleyFiles(flags.data);
const generated = await standIns(bench, flags.generated, flags.referenceSeconds);
const beasley = [q1, ...generated, ...bqp1000];
const settings = [{ ...IC_D2S, name: "c = n/150, z = 4, α = 5n" }, ...SWEEPS];

let [small, ablated, swept]: Row[][] = [];
do {
  small = await run(RIVALS, beasley, smallBudget);
  ablated = await run(ABLATIONS, beasley, smallBudget);
  swept = await run(settings, [q1, ...generated], sweepBudget);
} while (raiseBeatenTargets(generated, [...small, ...ablated, ...swept]));

bench.publish([epochsTable(RIVALS, small), limits(smallBudget)], "paper-epochs");
bench.publish(
  [variantTable(ABLATIONS, ablated), equalEpochsTable(ABLATIONS, ablated), limits(smallBudget)],
  "paper-ablations",
);
bench.publish([variantTable(settings, swept), limits(sweepBudget)], "paper-sweeps");

const palubeckis = flags.instances.map((name) => instanceNamed(name, flags.data));
const large = await run(RIVALS, palubeckis, largeBudget);
bench.publish(
  [
    successTable(RIVALS, small),
    limits(smallBudget),
    successTable(RIVALS, large),
    limits(largeBudget),
  ],
  "paper-success",
);
