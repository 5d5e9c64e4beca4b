import type { SpinGraph } from "../../problem/spin-graph";
import type { Random } from "../../support/random";
import type { Steps } from "../../support/steps";

const STEPS_PER_SLICE = 1024;

/** Vertices in an order of elimination. All others keep their bits. */
export interface ThinPart {
  readonly order: readonly number[];
  /** For each of them, the later ones that it is joined to when its turn comes, in their order. */
  readonly scopes: readonly (readonly number[])[];
  /** The entries of all its tables together. */
  readonly cells: number;
}

/**
 * A large part of a graph whose treewidth is at most `width`. The vertex with the fewest neighbours is
 * eliminated next. If it has too many, the one of those with the most is left out.
 */
export function* thinPartOf(graph: SpinGraph, width: number, random: Random): Steps<ThinPart> {
  const remaining = new FillGraph(graph, random);
  const order: number[] = [];
  const joined: number[][] = [];
  const rankOf = new Int32Array(graph.size).fill(-1);
  const advance = (): boolean => {
    for (let step = 0; step < STEPS_PER_SLICE; step++) {
      const vertex = remaining.leastConnected();
      if (vertex === undefined) return false;
      const neighbours = remaining.neighbours[vertex];
      if (neighbours.length > width) {
        remaining.remove(remaining.mostConnectedOf(neighbours), false);
        continue;
      }
      rankOf[vertex] = order.push(vertex) - 1;
      joined.push(neighbours);
      remaining.remove(vertex, true);
    }
    return true;
  };
  while (advance()) yield;
  const scopes = joined.map((own) =>
    own.filter((j) => rankOf[j] >= 0).sort((a, b) => rankOf[a] - rankOf[b]),
  );
  return { order, scopes, cells: scopes.reduce((sum, { length }) => sum + 2 ** length, 0) };
}

/** A graph without its anchor, from which vertices are removed. */
class FillGraph {
  readonly neighbours: number[][] = [];
  /** The vertices by their number of neighbours. An entry that is out of date is skipped. */
  readonly #buckets: number[][] = [];
  readonly #isGone: Uint8Array;
  readonly #marks: Int32Array;
  readonly #random: Random;
  #mark: number = 0;
  #fewest: number = 0;

  constructor({ size, rowStart, columns }: SpinGraph, random: Random) {
    this.#isGone = new Uint8Array(size);
    this.#marks = new Int32Array(size);
    this.#random = random;
    for (let i = 0; i < size - 1; i++) {
      const own: number[] = [];
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
        if (columns[k] < size - 1) own.push(columns[k]);
      this.neighbours.push(own);
    }
    for (const i of random.shuffle([...this.neighbours.keys()])) this.#file(i);
  }

  leastConnected(): number | undefined {
    for (; this.#fewest < this.#buckets.length; this.#fewest++) {
      const bucket = this.#buckets[this.#fewest];
      for (; bucket.length > 0; bucket.pop()) {
        const vertex = bucket[bucket.length - 1];
        if (!this.#isGone[vertex] && this.neighbours[vertex].length === this.#fewest) return vertex;
      }
    }
    return undefined;
  }

  mostConnectedOf(vertices: readonly number[]): number {
    let choice = vertices[this.#random.below(vertices.length)];
    for (const j of vertices)
      if (this.neighbours[j].length > this.neighbours[choice].length) choice = j;
    return choice;
  }

  /** Eliminating a vertex joins its neighbours to one another. */
  remove(vertex: number, isEliminated: boolean): void {
    const own = this.neighbours[vertex];
    const marks = this.#marks;
    this.#isGone[vertex] = 1;
    for (const j of own) {
      const theirs = this.neighbours[j];
      theirs[theirs.indexOf(vertex)] = theirs[theirs.length - 1];
      theirs.pop();
      if (isEliminated) {
        const mark = ++this.#mark;
        for (const k of theirs) marks[k] = mark;
        for (const k of own) if (k !== j && marks[k] !== mark) theirs.push(k);
      }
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
