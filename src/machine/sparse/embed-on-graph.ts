import { weightBetween } from "../../problem/couplings";
import { IsingModel } from "../../problem/ising-model";
import { CHECKED_APART, check, checkOptions, POSITIVE } from "../../support/checks";
import { Random } from "../../support/random";
import { checkedSamples, checkFits, checkMachineShape } from "../answers";
import type { Embedding, IsingAnswer, IsingMachine, MachineContext } from "../ising-machine";
import { readChains, spreadOverChains } from "./chains";
import { CliqueEmbedding } from "./clique";
import { adjacencyOf, type Chain, type Edge } from "./hardware-graph";
import { Router } from "./router";

/** Options for {@link embedOnGraph}. */
export interface EmbeddingOptions {
  /** The pairs of the device's nodes that can be coupled. A node with no edge is dead. */
  edges: Iterable<Edge>;
  /**
   * The coupling within a chain, as a multiple of the root of the sum of its variable's squared
   * couplings. More breaks fewer chains, and leaves less of the device's range. Default 0.8.
   */
  chainStrength?: number;
}

/** A machine whose variables are chains of a sparse device's nodes. */
export interface EmbeddedMachine extends IsingMachine {
  /** The nodes of each of the `size` variables of a fully coupled problem. */
  readonly clique: readonly (readonly number[])[];
  startEmbedding(): Embedding;
}

/**
 * Makes an ordinary machine of a device that couples its nodes along a fixed graph. Its `size` is
 * the largest clique that was found in the graph, which takes up to a few seconds, once. On a
 * sparse problem the solver sends it larger sub-problems, chosen so that they fit.
 *
 * @example
 * ```ts
 * const { size, edges } = pegasusGraph(16);
 * const machine = embedOnGraph(emulatedAnnealer({ size, edges }), { edges });
 * ```
 */
export function embedOnGraph(device: IsingMachine, options: EmbeddingOptions): EmbeddedMachine {
  checkMachineShape("device", device, "INVALID_INPUT");
  checkOptions("options", options, { edges: CHECKED_APART, chainStrength: POSITIVE });
  const { edges, chainStrength = 0.8 } = options;
  const graph = adjacencyOf(edges, device.size);
  const clique = new CliqueEmbedding(graph);
  const starts = new Random(0).shuffle([...graph.keys()].filter((node) => graph[node].length > 0));

  function chainsFor(problem: IsingModel, { chains }: MachineContext): readonly Chain[] {
    if (chains) {
      const accepts = (length: unknown): boolean => length === problem.size;
      check("context.chains.length", chains.length, { expected: "one for each spin", accepts });
      return chains;
    }
    checkFits(problem, clique.size);
    const { couplings } = problem.terms;
    return clique.chainsFor(problem.size, (i, j) => weightBetween(couplings, i, j) !== 0);
  }

  return {
    size: clique.size,
    concurrency: device.concurrency ?? 1,
    clique: clique.chainsFor(clique.size, () => true),
    startEmbedding: (): Embedding => new Router(graph, starts),
    async solve(problem: IsingModel, context: MachineContext): Promise<IsingAnswer> {
      const chains = chainsFor(problem, context);
      const initial = new Int8Array(graph.length).fill(1);
      for (const [i, chain] of chains.entries()) {
        for (const node of chain) initial[node] = context.initial[i];
      }
      const answer = await device.solve(
        IsingModel.fromTerms(spreadOverChains(problem.terms, graph, chains, chainStrength)),
        { ...context, initial, chains: undefined },
      );
      const readings = checkedSamples(answer, graph.length).map((sample) =>
        readChains(problem.terms, chains, sample),
      );
      const broken = readings.reduce((sum, reading) => sum + reading.broken, 0);
      return {
        samples: readings.map(({ spins }) => spins),
        deviceTimeMs: answer.deviceTimeMs,
        brokenChainShare: broken / (readings.length * chains.length || 1),
      };
    },
  };
}
