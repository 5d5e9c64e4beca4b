import { Bench } from "./harness/bench";
import { plural } from "./harness/figures";
import { benchmarkCommand, type CommonFlags, positive, whole } from "./harness/flags";
import { instanceNamed, PAPER_NAMES, type RatedInstance } from "./harness/instances";
import { ABLATIONS, attempt, IC_D2S, type Method, RIVALS, type Row } from "./paper/experiment";
import { beasleyFiles, raiseBeatenTargets, standIns } from "./paper/problems";
import { SWEEPS } from "./paper/sweeps";
import { epochsTable, equalEpochsTable, successTable, variantTable } from "./paper/tables";

interface Flags extends CommonFlags {
  instances: string[];
  seeds: number;
  epochs: number;
  largeEpochs: number;
  generated: number;
  referenceSeconds: number;
}

const flags = benchmarkCommand("Repeats the experiments of the IC-D²S paper.", {
  instances: PAPER_NAMES,
  seeds: 10,
  jobs: 2,
})
  .option("--epochs <count>", "the limit on the Beasley problems", whole, 30)
  .option("--large-epochs <count>", "the limit on the problems of --instances", whole, 10)
  .option("--generated <count>", "the stand-ins for Q2 to Q10", whole, 3)
  .option("--reference-seconds <seconds>", "the search for a stand-in's target", positive, 2)
  .parse()
  .opts<Flags>();
const { seeds, epochs, largeEpochs } = flags;
const bench = new Bench("paper", flags);

function run(methods: Method[], instances: RatedInstance[], maxEpochs: number): Promise<Row[]> {
  return Promise.all(
    instances.map(async (instance) => ({
      instance,
      attempts: await Promise.all(
        methods.map((method) => attempt(bench, method, instance, { seeds, maxEpochs })),
      ),
    })),
  );
}

function limits(maxEpochs: number): string {
  return `${plural(seeds, "seed")}, at most ${plural(maxEpochs, "epoch")} a run.`;
}

const [q1, ...bqp1000] = beasleyFiles(flags.data);
const generated = await standIns(bench, flags.generated, flags.referenceSeconds);
const beasley = [q1, ...generated, ...bqp1000];
const settings = [{ ...IC_D2S, name: "c = n/150, z = 4, α = 5n" }, ...SWEEPS];

let [small, ablated, swept]: Row[][] = [];
do {
  small = await run(RIVALS, beasley, epochs);
  ablated = await run(ABLATIONS, beasley, epochs);
  swept = await run(settings, [q1, ...generated], epochs);
} while (raiseBeatenTargets(generated, [...small, ...ablated, ...swept]));

bench.publish([epochsTable(RIVALS, small), limits(epochs)], "paper-epochs");
bench.publish(
  [variantTable(ABLATIONS, ablated), equalEpochsTable(ABLATIONS, ablated), limits(epochs)],
  "paper-ablations",
);
bench.publish([variantTable(settings, swept), limits(epochs)], "paper-sweeps");

const palubeckis = flags.instances.map((name) => instanceNamed(name, flags.data));
const large = await run(RIVALS, palubeckis, largeEpochs);
bench.publish(
  [successTable(RIVALS, small), limits(epochs), successTable(RIVALS, large), limits(largeEpochs)],
  "paper-success",
);
