import type { SpinGraph } from "../../problem/spin-graph";
import { inSlices, type Steps } from "../../support/steps";

const VERTICES_PER_SLICE = 1024;

/** A graph's vertices, but for the anchor, in an order of elimination. */
export interface EliminationOrder {
  readonly vertices: readonly number[];
  /** For each of them, the later ones that it is joined to when its turn comes, in their order. */
  readonly scopes: readonly (readonly number[])[];
  /** The entries of all the tables together. */
  readonly cells: number;
}

/** The vertex with the fewest neighbours goes next. Nothing if that is ever more than `width`. */
export function* eliminationOrderOf(
  graph: SpinGraph,
  width: number,
): Steps<EliminationOrder | undefined> {
  const remaining = new FillGraph(graph);
  const vertices: number[] = [];
  const rankOf = new Int32Array(graph.size);
  const advance = (_: number, to: number): void => {
    while (vertices.length < to) {
      const vertex = remaining.leastConnected();
      if (remaining.neighbours[vertex].length > width) return;
      rankOf[vertex] = vertices.push(vertex);
      remaining.eliminate(vertex);
    }
  };
  yield* inSlices(graph.size - 1, advance, VERTICES_PER_SLICE);
  if (vertices.length < graph.size - 1) return undefined;
  const scopes = vertices.map((i) => remaining.neighbours[i].sort((a, b) => rankOf[a] - rankOf[b]));
  return { vertices, scopes, cells: scopes.reduce((sum, { length }) => sum + 2 ** length, 0) };
}

/** A graph without its anchor. Eliminating a vertex joins its neighbours to one another. */
class FillGraph {
  /** An eliminated vertex keeps those that it had last. */
  readonly neighbours: number[][] = [];
  /** The vertices by their number of neighbours. An entry that is out of date is skipped. */
  readonly #buckets: number[][] = [];
  readonly #isGone: Uint8Array;
  #fewest: number = 0;

  constructor({ size, rowStart, columns }: SpinGraph) {
    this.#isGone = new Uint8Array(size);
    for (let i = 0; i < size - 1; i++) {
      const own: number[] = [];
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
        if (columns[k] < size - 1) own.push(columns[k]);
      this.neighbours.push(own);
      this.#file(i);
    }
  }

  /** A vertex must be left. */
  leastConnected(): number {
    for (; ; this.#fewest++) {
      for (const bucket = this.#buckets[this.#fewest]; bucket.length > 0; bucket.pop()) {
        const vertex = bucket[bucket.length - 1];
        if (!this.#isGone[vertex] && this.neighbours[vertex].length === this.#fewest) return vertex;
      }
    }
  }

  eliminate(vertex: number): void {
    const own = this.neighbours[vertex];
    this.#isGone[vertex] = 1;
    for (const j of own) {
      const theirs = this.neighbours[j];
      theirs[theirs.indexOf(vertex)] = theirs[theirs.length - 1];
      theirs.pop();
      for (const k of own) if (k !== j && !theirs.includes(k)) theirs.push(k);
      this.#file(j);
    }
  }

  #file(vertex: number): void {
    const { length } = this.neighbours[vertex];
    while (this.#buckets.length <= length) this.#buckets.push([]);
    this.#buckets[length].push(vertex);
    this.#fewest = Math.min(this.#fewest, length);
  }
}
