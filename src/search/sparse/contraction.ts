import { EdgeList, inRowSlices, type SpinGraph } from "../../problem/spin-graph";
import { Scratch } from "../../support/scratch";
import type { Steps } from "../../support/steps";
import { projection, type Reduction } from "./reduction";

/** A graph with one vertex for each cluster of another's. */
export interface Contraction extends Reduction {
  /** For each vertex of the other, its cluster, and 1 if its bit is the opposite of the cluster's. */
  readonly labels: Uint32Array;
  readonly opposed: Uint8Array;
  /** For each cluster, a vertex that has its bit. */
  readonly roots: Uint32Array;
}

/** Sets of vertices that flip as one. A set's root is its highest vertex, so the anchor stays last. */
export class Clusters {
  count: number;
  readonly #scratch: Scratch;
  readonly #parents: Uint32Array;
  /** 1 where a vertex's bit is the opposite of its parent's. */
  readonly #opposed: Uint8Array;
  /** Whether the vertex last looked up is opposed to its root. */
  #wasOpposed: number = 0;

  constructor(size: number, scratch: Scratch = Scratch.NONE) {
    this.count = size;
    this.#scratch = scratch;
    this.#parents = scratch.uint32(size);
    this.#opposed = scratch.uint8(size);
    for (let i = 0; i < size; i++) this.#parents[i] = i;
  }

  /**
   * Ties i to j, with equal bits or, if `opposed` is 1, opposite ones, unless they are already
   * tied.
   */
  join(i: number, j: number, opposed: number): void {
    const a = this.#rootOf(i);
    const fromA = this.#wasOpposed;
    const b = this.#rootOf(j);
    if (a === b) return;
    this.#parents[Math.min(a, b)] = Math.max(a, b);
    this.#opposed[Math.min(a, b)] = fromA ^ this.#wasOpposed ^ opposed;
    this.count--;
  }

  /** The graph with one vertex for each cluster. The clusters cannot be used afterwards. */
  *contract(graph: SpinGraph): Steps<Contraction> {
    const roots = this.#relabel();
    const [labels, opposed] = [this.#parents, this.#opposed];
    const edges = new EdgeList(this.count, graph.columns.length / 2, graph.offset, this.#scratch);
    yield* addEdges(graph, edges, labels, opposed);
    return {
      graph: yield* edges.build(),
      lift: clusterLift(labels, opposed),
      project: projection(roots),
      labels,
      opposed,
      roots,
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
    const roots = this.#scratch.uint32(this.count);
    for (let i = parents.length - 1, label = this.count; i >= 0; i--) {
      const parent = parents[i];
      if (parent === i) roots[--label] = i;
      opposed[i] ^= opposed[parent];
      parents[i] = parent === i ? label : parents[parent];
    }
    return roots;
  }
}

function addEdges(
  graph: SpinGraph,
  edges: EdgeList,
  labels: Uint32Array,
  opposed: Uint8Array,
): Steps<void> {
  const { rowStart, columns, weights } = graph;
  return inRowSlices(graph, (from, to) => {
    for (let i = from; i < to; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1] && columns[k] < i; k++) {
        const j = columns[k];
        edges.add(labels[i], labels[j], weights[k] * (1 - 2 * (opposed[i] ^ opposed[j])));
      }
    }
  });
}

/** Gives each vertex its cluster's bit, or the opposite. */
export function clusterLift(labels: Uint32Array, opposed: Uint8Array): Reduction["lift"] {
  return (state) => {
    const bits = new Uint8Array(labels.length);
    for (let i = 0; i < bits.length; i++) bits[i] = state[labels[i]] ^ opposed[i];
    return bits;
  };
}
