import type { Embedding } from "../ising-machine";
import type { Adjacency, Chain } from "./hardware-graph";

/** The most nodes on the way from a chain's root to a neighbour's chain, the root included. */
const LONGEST_ROUTE = 3;
/** A new component starts on a node with at least this share of its neighbours free. */
const ROOM_TO_START = 0.75;

/** Places variables one at a time, each on the shortest free routes to its placed neighbours. */
export class Router implements Embedding {
  readonly chains: Chain[] = [];
  readonly #graph: Adjacency;
  readonly #starts: Iterator<number>;
  readonly #isTaken: Uint8Array;
  readonly #freeNeighbours: Int32Array;

  /** `starts` are the working nodes, in the order in which components are to begin on them. */
  constructor(graph: Adjacency, starts: readonly number[]) {
    this.#graph = graph;
    this.#starts = starts.values();
    this.#isTaken = new Uint8Array(graph.length);
    this.#freeNeighbours = Int32Array.from(graph, ({ length }) => length);
  }

  add(neighbours: readonly number[]): boolean {
    const chain = neighbours.length > 0 ? this.#route(neighbours) : this.#nextStart();
    if (!chain) return false;
    for (const node of chain) {
      this.#isTaken[node] = 1;
      for (const next of this.#graph[node]) this.#freeNeighbours[next]--;
    }
    this.chains.push(chain);
    return true;
  }

  #nextStart(): Chain | undefined {
    for (let next = this.#starts.next(); !next.done; next = this.#starts.next()) {
      const node = next.value;
      const hasRoom = this.#freeNeighbours[node] >= ROOM_TO_START * this.#graph[node].length;
      if (hasRoom && !this.#isTaken[node]) return [node];
    }
    return undefined;
  }

  /** Searches outwards from all the neighbours' chains in step, until the searches meet. */
  #route(neighbours: readonly number[]): Chain | undefined {
    const fronts = neighbours.map((k) => this.chains[k]);
    const cameFrom = neighbours.map(() => new Map<number, number>());
    const arrivals = new Map<number, number>();
    for (let length = 1; length <= LONGEST_ROUTE; length++) {
      const roots: number[] = [];
      for (const [k, steps] of cameFrom.entries()) {
        fronts[k] = this.#advance(fronts[k], steps);
        if (steps.size === 0) return undefined;
        for (const node of fronts[k]) {
          const count = (arrivals.get(node) ?? 0) + 1;
          arrivals.set(node, count);
          if (count === neighbours.length) roots.push(node);
        }
      }
      if (roots.length > 0) return this.#bestChain(roots, cameFrom);
    }
    return undefined;
  }

  #advance(front: readonly number[], cameFrom: Map<number, number>): number[] {
    const reached: number[] = [];
    for (const node of front) {
      for (const next of this.#graph[node]) {
        if (this.#isTaken[next] || cameFrom.has(next)) continue;
        cameFrom.set(next, node);
        reached.push(next);
      }
    }
    return reached;
  }

  /** The shortest, and of those the one with the most room for later neighbours. */
  #bestChain(roots: readonly number[], cameFrom: readonly Map<number, number>[]): Chain {
    let [best, leastCost] = [new Set<number>(), Number.POSITIVE_INFINITY];
    for (const root of roots) {
      const chain = new Set<number>();
      for (const steps of cameFrom) {
        for (let node = root; !this.#isTaken[node]; node = steps.get(node) as number)
          chain.add(node);
      }
      const cost = chain.size + 1 / (2 + this.#freeNeighbours[root]);
      if (cost < leastCost) [best, leastCost] = [chain, cost];
    }
    return [...best];
  }
}
