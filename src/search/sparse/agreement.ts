import { EdgeList, inRowSlices, type SpinGraph } from "../../problem/spin-graph";
import type { Scratch } from "../../support/scratch";
import type { Steps } from "../../support/steps";
import { clusterLift } from "./contraction";
import { projection, type Reduction } from "./reduction";

/** Vertices in clusters that flip as one. */
export interface Partition {
  /** Each vertex's cluster. */
  readonly labels: Uint32Array;
  /** 1 where a vertex's bit is the opposite of its leader's. */
  readonly opposed: Uint8Array;
  /** Each cluster's highest vertex, in ascending order, so that the anchor stays last. */
  readonly leaders: Uint32Array;
}

/**
 * The clusters of neighbours whose bits are equal in all of several states, or opposite in all, so
 * that the contracted graph can represent each state. Most edges lie inside a cluster, and are read
 * only once.
 */
export class Agreement {
  /** The number of clusters. */
  count: number;
  readonly #graph: SpinGraph;
  readonly #scratch: Scratch;
  /** Each vertex's bit in the first state. */
  readonly #firstState: Uint8Array;
  /** The states in which a vertex differs from the first. Neighbours agree if these are equal. */
  readonly #differences: Uint32Array;
  /** A cluster's root is its lowest vertex, so a large cluster seldom changes its root. */
  readonly #parents: Uint32Array;
  /** 1 for a vertex with a lower neighbour in another cluster. */
  readonly #isOnBorder: Uint8Array;
  #edgesBetween: number = 0;
  /** The graph's offset, with the energy of the edges inside clusters. */
  #offset: number;

  /** Bit r of `words[i]` is vertex i in state r, and `mask` chooses the states. */
  static *of(
    graph: SpinGraph,
    words: Uint32Array,
    mask: number,
    scratch: Scratch,
  ): Steps<Agreement> {
    const agreement = new Agreement(graph, words, mask, scratch);
    yield* inRowSlices(graph, (from, to) => {
      for (let i = from; i < to; i++) agreement.#join(i);
    });
    return agreement;
  }

  private constructor(graph: SpinGraph, words: Uint32Array, mask: number, scratch: Scratch) {
    const { size, offset } = graph;
    const [firstState, differences] = [scratch.uint8(size), scratch.uint32(size)];
    const first = 31 - Math.clz32(mask & -mask);
    for (let i = 0; i < size; i++) {
      firstState[i] = (words[i] >> first) & 1;
      differences[i] = (words[i] ^ -firstState[i]) & mask;
    }
    this.count = size;
    this.#graph = graph;
    this.#scratch = scratch;
    this.#firstState = firstState;
    this.#differences = differences;
    this.#parents = scratch.uint32(size);
    this.#isOnBorder = scratch.uint8(size);
    this.#offset = offset;
  }

  /** The graph with one vertex for each cluster, from `graphOf` if given. Call it only once. */
  *contract(graphOf?: (clusters: Partition) => Steps<SpinGraph>): Steps<Reduction> {
    yield;
    const clusters = this.#labelClusters();
    yield;
    return {
      graph: yield* graphOf ? graphOf(clusters) : this.#sumEdges(clusters),
      lift: clusterLift(clusters.labels, clusters.opposed),
      project: projection(clusters.leaders),
    };
  }

  *#sumEdges({ labels, opposed }: Partition): Steps<SpinGraph> {
    const edges = new EdgeList(this.count, this.#edgesBetween, this.#offset, this.#scratch);
    const isOnBorder = this.#isOnBorder;
    yield* inRowSlices(this.#graph, (from, to) => {
      for (let i = from; i < to; i++) if (isOnBorder[i]) this.#addBorder(i, edges, labels, opposed);
    });
    return yield* edges.build();
  }

  /** Joins vertex i to the lower neighbours that agree with it. */
  #join(i: number): void {
    const { rowStart, columns, weights } = this.#graph;
    const firstState = this.#firstState;
    const differences = this.#differences;
    const parents = this.#parents;
    let root = i;
    let field = 0;
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end && columns[k] < i; k++) {
      let j = columns[k];
      if (differences[j] !== differences[i]) {
        this.#edgesBetween++;
        this.#isOnBorder[i] = 1;
        continue;
      }
      field += weights[k] * (1 - 2 * firstState[j]);
      for (j = parents[j]; parents[j] !== j; j = parents[j]) parents[j] = parents[parents[j]];
      if (j === root) continue;
      parents[Math.max(j, root)] = Math.min(j, root);
      root = Math.min(j, root);
      this.count--;
    }
    parents[i] = root;
    this.#offset += field * (1 - 2 * firstState[i]);
  }

  #labelClusters(): Partition {
    const [firstState, labels] = [this.#firstState, this.#parents];
    const size = labels.length;
    const leaders = this.#scratch.uint32(this.count);
    const opposed = this.#scratch.uint8(size);
    const labelOfRoot = this.#differences.fill(size);
    for (let i = 0; i < size; i++) labels[i] = labels[labels[i]];
    for (let i = size - 1, next = this.count; i >= 0; i--) {
      const root = labels[i];
      if (labelOfRoot[root] === size) {
        labelOfRoot[root] = --next;
        leaders[next] = i;
      }
      labels[i] = labelOfRoot[root];
      opposed[i] = firstState[i] ^ firstState[leaders[labels[i]]];
    }
    return { labels, opposed, leaders };
  }

  /** Adds vertex i's edges to lower neighbours in other clusters. */
  #addBorder(i: number, edges: EdgeList, labels: Uint32Array, opposed: Uint8Array): void {
    const { rowStart, columns, weights } = this.#graph;
    for (let k = rowStart[i], end = rowStart[i + 1]; k < end && columns[k] < i; k++) {
      const j = columns[k];
      if (labels[j] === labels[i]) continue;
      edges.add(labels[i], labels[j], weights[k] * (1 - 2 * (opposed[i] ^ opposed[j])));
    }
  }
}
