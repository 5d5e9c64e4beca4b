import { forEachNeighbour, rowProduct } from "../../problem/couplings";
import type { Terms } from "../../problem/terms";
import { TermsBuilder } from "../../problem/terms-builder";
import { QuboError } from "../../support/errors";
import { type Adjacency, type Chain, ownersOf } from "./hardware-graph";

const MOST_REPAIR_PASSES = 10;

/**
 * The problem on the device's nodes. A variable's field is shared among its nodes, and a coupling
 * among the edges between two chains. A chain is held together by `strength` times the root of the
 * sum of its variable's squared couplings: the typical pull of the rest of the problem on it.
 */
export function spreadOverChains(
  { linear, couplings }: Terms,
  graph: Adjacency,
  chains: readonly Chain[],
  strength: number,
): Terms {
  const owners = ownersOf(graph, chains);
  const builder = new TermsBuilder(graph.length);
  const [weights, edgeCounts] = [new Float64Array(chains.length), new Int32Array(chains.length)];
  const largest = Math.abs(couplings.scale) * couplings.largest;
  for (const [i, chain] of chains.entries()) {
    const edges: [number, number][] = [];
    for (const node of chain) {
      for (const next of graph[node]) if (owners[next] >= i) edges.push([node, next]);
    }
    for (const [, next] of edges) edgeCounts[owners[next]]++;
    let [sum, squares] = [0, 0];
    forEachNeighbour(couplings, i, (j, weight) => {
      if (j > i && edgeCounts[j] === 0) {
        const message = `No edge joins the chains of spins ${i} and ${j}; expected one for each coupling.`;
        throw new QuboError("INVALID_INPUT", message);
      }
      weights[j] = weight;
      sum += Math.abs(weight);
      squares += (weight / largest) ** 2;
    });
    // A field that outweighs all its couplings decides its spin. More would only use up the range.
    const field = Math.sign(linear[i]) * Math.min(Math.abs(linear[i]), sum + largest || Infinity);
    for (const node of chain) builder.addLinear(node, field / chain.length);
    const bond = -strength * largest * Math.sqrt(squares);
    for (const [node, next] of edges) {
      const j = owners[next];
      if (j > i) builder.add(node, next, weights[j] / edgeCounts[j]);
      else if (node < next) builder.add(node, next, bond);
    }
    for (const [, next] of edges) weights[owners[next]] = edgeCounts[owners[next]] = 0;
  }
  return builder.build();
}

/** The variables' spins in a device's sample. Broken chains start from their majority, and descend. */
export function readChains(
  { linear, couplings }: Terms,
  chains: readonly Chain[],
  sample: Int8Array,
): { spins: Int8Array; broken: number } {
  const spins = new Int8Array(chains.length);
  const broken: number[] = [];
  chains.forEach((chain, i) => {
    const votes = chain.reduce((sum, node) => sum + sample[node], 0);
    spins[i] = Math.sign(votes) || sample[chain[0]];
    if (Math.abs(votes) < chain.length) broken.push(i);
  });
  for (let pass = 0, hasMoved = true; hasMoved && pass < MOST_REPAIR_PASSES; pass++) {
    hasMoved = false;
    for (const i of broken) {
      if (spins[i] * (linear[i] + rowProduct(couplings, i, spins)) <= 0) continue;
      spins[i] *= -1;
      hasMoved = true;
    }
  }
  return { spins, broken: broken.length };
}
