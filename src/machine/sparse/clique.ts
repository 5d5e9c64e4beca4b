import {
  type Adjacency,
  type Chain,
  distancesFrom,
  farthestFrom,
  ownersOf,
} from "./hardware-graph";
import { pairLines } from "./line-pairing";
import { linesOf } from "./lines";

const MOST_LINES = 2000;
/** As a share of the way across the graph. */
const NEAR_DIAGONAL = 0.05;

/** Chains that all touch each other, so that they hold any problem of their number. */
export class CliqueEmbedding {
  readonly size: number;
  readonly #graph: Adjacency;
  /** In their order along the diagonal, so that the first few lie close together. */
  readonly #chains: Chain[];
  /** The nodes of the chains, in the order in which to try doing without them. */
  readonly #trimOrder: number[];

  constructor(graph: Adjacency) {
    const lines = linesOf(graph)
      .sort((a, b) => b.length - a.length || graph[b[0]].length - graph[a[0]].length)
      .slice(0, MOST_LINES);
    const corner = farthestFrom(graph, [farthestFrom(graph, [lines[0][0]])]);
    const distances = distancesFrom(graph, [corner]);
    const extent = distances.reduce((a, b) => Math.max(a, b));
    const places = lines.map(
      (line) => line.reduce((sum, node) => sum + distances[node], 0) / line.length / extent,
    );
    const pairs = pairLines(touchesAmong(graph, lines), places).sort(
      ([a, b], [c, d]) => places[a] + places[b] - places[c] - places[d],
    );
    const owners = ownersOf(graph, lines);
    const bends = pairs
      .filter(([a, b]) => a !== b && Math.abs(places[a] - places[b]) < NEAR_DIAGONAL)
      .flatMap(([a, b]) =>
        lines[a].filter((node) => graph[node].some((next) => owners[next] === b)),
      );
    // Two chains cross on both sides of the diagonal, so one side can go.
    const fromSide = distancesFrom(graph, [farthestFrom(graph, [corner, ...bends])]);
    this.size = pairs.length;
    this.#graph = graph;
    this.#chains = pairs.map(([a, b]) => (a === b ? lines[a] : [...lines[a], ...lines[b]]));
    this.#trimOrder = this.#chains.flat().sort((a, b) => fromSide[a] - fromSide[b]);
    this.#chains = this.chainsFor(this.size, () => true);
  }

  /** The first `count` chains, without the ends that no coupling needs. */
  chainsFor(count: number, isCoupled: (i: number, j: number) => boolean): Chain[] {
    const graph = this.#graph;
    const chains = this.#chains.slice(0, count);
    const owners = ownersOf(graph, chains);
    const contacts = new Int32Array(count * count);
    const book = (node: number, change: number): void => {
      for (const next of graph[node]) {
        if (owners[next] < 0) continue;
        contacts[owners[node] * count + owners[next]] += change;
        contacts[owners[next] * count + owners[node]] += change;
      }
    };
    // Each edge is booked from both its ends.
    for (const chain of chains) for (const node of chain) book(node, 1);

    const trim = (node: number): boolean => {
      const i = owners[node];
      if (i < 0 || graph[node].filter((next) => owners[next] === i).length !== 1) return false;
      book(node, -2);
      const isNeeded = graph[node].some((next) => {
        const j = owners[next];
        return j >= 0 && j !== i && contacts[i * count + j] === 0 && isCoupled(i, j);
      });
      if (isNeeded) book(node, 2);
      else owners[node] = -1;
      return !isNeeded;
    };
    const trimFrom = (end: number): void => {
      const i = owners[end];
      for (let node: number | undefined = end; node !== undefined && trim(node); ) {
        node = graph[node].find((next) => owners[next] === i);
      }
    };
    for (const node of this.#trimOrder) trimFrom(node);
    return chains.map((chain) => chain.filter((node) => owners[node] >= 0));
  }
}

function touchesAmong(graph: Adjacency, lines: readonly Chain[]): Uint8Array[] {
  const owners = ownersOf(graph, lines);
  return lines.map((line, own) => {
    const row = new Uint8Array(lines.length);
    for (const node of line) {
      for (const next of graph[node])
        if (owners[next] >= 0) row[owners[next]] = Math.min(2, row[owners[next]] + 1);
    }
    row[own] = 0;
    return row;
  });
}
