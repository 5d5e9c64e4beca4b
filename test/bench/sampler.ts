// Compares reads a second with the annealer of dwave-samplers, at a mean energy that is no worse.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { type QuboMatrix, sampleQubo } from "icd2s";
import { rounded } from "./harness/figures";
import { benchmarkCommand } from "./harness/flags";
import { gapOf, instanceNamed, loadQubo } from "./harness/instances";
import { rewriteSection, table } from "./harness/report";

const [PEER_READS, PEER_SWEEPS, READS] = [48, 1000, 192];
const SWEEPS = [30, 50, 70, 100, 150, 200, 300, 400, 500, 700, 1000, 1400, 2000, 3000, 5000];

const flags = benchmarkCommand("Compares our reads a second with those of dwave-samplers.", {
  instances: ["G1", "G11", "G22", "G55", "G70", "bqp250_1", "bqp1000_1", "a51"],
})
  .requiredOption(
    "--annealer <file>",
    "peers/annealer-reads.cpp, built with cpu_sa.cpp of dwave-samplers",
  )
  .parse()
  .opts<{ annealer: string; instances: string[]; data: string; docs: string }>();

interface Measured {
  readonly meanCost: number;
  readonly perSecond: number;
}

function peerOn(matrix: QuboMatrix): Measured {
  const model = matrix.toIsing();
  const couplings = Array.from(model.couplings(), (entry) => entry.join(" "));
  const input = [`${model.size} ${couplings.length}`, ...model.h, ...couplings].join("\n");
  const output = execFileSync(flags.annealer, [PEER_READS, PEER_SWEEPS, 1].map(String), { input });
  const [energy, seconds] = String(output).split(" ").map(Number);
  return { meanCost: energy + model.offset, perSecond: PEER_READS / seconds };
}

/** The whole call is timed, set-up and energies included. */
async function oursOn(
  matrix: QuboMatrix,
  sweeps: number,
  reads: number,
  seed: number,
): Promise<Measured> {
  const before = process.cpuUsage();
  const { samples } = await sampleQubo(matrix, { reads, sweeps, seed, threads: 1 });
  const { user, system } = process.cpuUsage(before);
  const meanCost = samples.reduce((sum, { energy, count }) => sum + energy * count, 0) / reads;
  return { meanCost, perSecond: (1e6 * reads) / (user + system) };
}

const rows: string[][] = [];
for (const instance of flags.instances.map((name) => instanceNamed(name, flags.data))) {
  const sign = instance.sense === "max" ? -1 : 1;
  const matrix = (await loadQubo(instance)).times(sign);
  const peer = peerOn(matrix);
  const gap = ({ meanCost }: Measured): string => gapOf(instance, sign * meanCost).toFixed(1);
  for (const sweeps of SWEEPS) {
    const isLast = sweeps === SWEEPS[SWEEPS.length - 1];
    if (!isLast && (await oursOn(matrix, sweeps, PEER_READS, 1)).meanCost > peer.meanCost) continue;
    const ours = await oursOn(matrix, sweeps, READS, 2);
    if (!isLast && ours.meanCost > peer.meanCost) continue;
    const ratio =
      ours.meanCost > peer.meanCost ? "not reached" : (ours.perSecond / peer.perSecond).toFixed(1);
    const rates = [peer, ours].map(({ perSecond }) => rounded(perSecond));
    rows.push([instance.name, gap(peer), rates[0], String(sweeps), gap(ours), rates[1], ratio]);
    break;
  }
}
const header = [
  "Problem",
  "Its mean gap",
  "Its reads/s",
  "Our sweeps",
  "Our mean gap",
  "Our reads/s",
  "Ratio",
];
rewriteSection(join(flags.docs, "sampling.md"), "sampler", [table(header, rows)]);
