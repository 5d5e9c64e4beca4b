// The cliques that are found in sparse devices, and the variables that a call on a graph holds.
import {
  chimeraGraph,
  embedOnGraph,
  emulatedAnnealer,
  kingsGraph,
  pegasusGraph,
  solveQubo,
  zephyrGraph,
} from "icd2s";
import { Random } from "../../src/support/random";
import { decimal, duration, mean } from "./harness/figures";
import { benchmarkCommand, seedsUpTo } from "./harness/flags";
import { instanceNamed, loadQubo } from "./harness/instances";
import { rewriteSection, table } from "./harness/report";

const flags = benchmarkCommand("Measures embeddings on sparse devices.", {
  instances: ["G22", "G70", "G81"],
  seeds: 5,
})
  .parse()
  .opts();

const DEVICES = [
  ["Chimera 16", chimeraGraph, 16],
  ["Pegasus 16", pegasusGraph, 16],
  ["Zephyr 12", zephyrGraph, 12],
  ["King's, 384", kingsGraph, 384],
] as const;

const span = (values: number[]): string =>
  [...new Set([Math.min(...values), Math.max(...values)])].join(" to ");

const matrices = await Promise.all(
  flags.instances.map((name) => loadQubo(instanceNamed(name, flags.data))),
);
const rows: string[][] = [];
for (const [name, graphOf, m] of DEVICES) {
  for (const percent of [0, 3]) {
    const times: number[] = [];
    const machines = seedsUpTo(percent ? flags.seeds : 1).map((seed) => {
      const nodes = new Random(seed).shuffle([...Array(graphOf(m).size).keys()]);
      const graph = graphOf(m, {
        deadQubits: nodes.slice(0, Math.round((nodes.length * percent) / 100)),
      });
      const device = emulatedAnnealer(graph);
      const began = performance.now();
      const machine = embedOnGraph(device, { edges: graph.edges });
      times.push(performance.now() - began);
      return machine;
    });
    const calls: string[] = [];
    for (const matrix of matrices) {
      const { stats } = await solveQubo(matrix, {
        machine: machines[0],
        sense: "max",
        seed: 1,
        maxEpochs: 3,
      });
      const { meanVariables, brokenChainShare } = stats.embedding;
      calls.push(`${decimal(meanVariables)} (${decimal(100 * brokenChainShare, 1)}%)`);
    }
    rows.push([
      name,
      `${percent}%`,
      span(machines.map(({ size }) => size)),
      decimal(mean(machines.flatMap(({ clique }) => clique.map(({ length }) => length)))),
      duration(Math.max(...times)),
      ...calls,
    ]);
  }
}
rewriteSection(`${flags.docs}/sparse-devices.md`, "embedding", [
  table(["Device", "Dead", "Clique", "Mean chain", "Found in", ...flags.instances], rows),
  `Dead nodes are drawn with ${flags.seeds} seeds, and the slowest time is given. Under each Gset graph are the variables in a call, and the share of broken chains on \`emulatedAnnealer\`.`,
]);
