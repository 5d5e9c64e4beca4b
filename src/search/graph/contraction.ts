import { EdgeList, inRowSlices, type SpinGraph } from "../../model/spin-graph";
import type { Steps } from "../../model/steps";
import { projection, type Reduction } from "./reduction";

/** Sets of vertices that flip as one. A set's root is its highest vertex, so the anchor stays last. */
export class Clusters {
  count: number;
  readonly #parents: Uint32Array;
  /** 1 where a vertex's bit is the opposite of its parent's. */
  readonly #opposed: Uint8Array;
  /** Whether the vertex last looked up is opposed to its root. */
  #wasOpposed: number = 0;

  constructor(size: number) {
    this.count = size;
    this.#parents = new Uint32Array(size);
    this.#opposed = new Uint8Array(size);
    for (let i = 0; i < size; i++) this.#parents[i] = i;
  }

  /** Ties i to j, with equal bits or, if `opposed` is 1, opposite ones. An earlier tie stands. */
  join(i: number, j: number, opposed: number): void {
    const a = this.#rootOf(i);
    const fromA = this.#wasOpposed;
    const b = this.#rootOf(j);
    if (a === b) return;
    this.#parents[Math.min(a, b)] = Math.max(a, b);
    this.#opposed[Math.min(a, b)] = fromA ^ this.#wasOpposed ^ opposed;
    this.count--;
  }

  /** The graph with one vertex for each cluster. This uses the clusters up. */
  *contract(graph: SpinGraph): Steps<Reduction> {
    const roots = this.#relabel();
    const [labels, opposed] = [this.#parents, this.#opposed];
    const edges = yield* edgesBetween(graph, this.count, labels, opposed);
    return {
      graph: yield* edges.build(),
      lift: spreader(labels, opposed),
      project: projection(roots),
    };
  }

  #rootOf(vertex: number): number {
    const parents = this.#parents;
    const opposed = this.#opposed;
    let i = vertex;
    let isOpposed = 0;
    for (; parents[i] !== i; i = parents[i]) {
      opposed[i] ^= opposed[parents[i]];
      parents[i] = parents[parents[i]];
      isOpposed ^= opposed[i];
    }
    this.#wasOpposed = isOpposed;
    return i;
  }

  /** Replaces each parent by the cluster's number, and returns the roots. */
  #relabel(): Uint32Array {
    const [parents, opposed] = [this.#parents, this.#opposed];
    const roots = new Uint32Array(this.count);
    for (let i = parents.length - 1, label = this.count; i >= 0; i--) {
      const parent = parents[i];
      if (parent === i) roots[--label] = i;
      opposed[i] ^= opposed[parent];
      parents[i] = parent === i ? label : parents[parent];
    }
    return roots;
  }
}

function* edgesBetween(
  graph: SpinGraph,
  count: number,
  labels: Uint32Array,
  opposed: Uint8Array,
): Steps<EdgeList> {
  const { rowStart, columns, weights } = graph;
  const edges = new EdgeList(count, columns.length / 2, graph.offset);
  yield* inRowSlices(graph, (from, to) => {
    for (let i = from; i < to; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const j = columns[k];
        if (j < i)
          edges.add(labels[i], labels[j], weights[k] * (1 - 2 * (opposed[i] ^ opposed[j])));
      }
    }
  });
  return edges;
}

function spreader(labels: Uint32Array, opposed: Uint8Array): Reduction["lift"] {
  return (state) => {
    const bits = new Uint8Array(labels.length);
    for (let i = 0; i < bits.length; i++) bits[i] = state[labels[i]] ^ opposed[i];
    return bits;
  };
}

/**
 * Joins neighbours that stand the same way to each other in all the chosen states, so that each of
 * those states survives contraction. Bit r of `words[i]` is vertex i in state r; `mask` chooses.
 */
export function* clustersOfAgreement(
  graph: SpinGraph,
  words: Uint32Array,
  mask: number,
): Steps<Clusters> {
  const { rowStart, columns } = graph;
  const clusters = new Clusters(graph.size);
  yield* inRowSlices(graph, (from, to) => {
    for (let i = from; i < to; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const j = columns[k];
        if (j > i) continue;
        const differences = (words[i] ^ words[j]) & mask;
        if (differences === 0 || differences === mask)
          clusters.join(i, j, differences === 0 ? 0 : 1);
      }
    }
  });
  return clusters;
}
