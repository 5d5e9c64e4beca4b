import { check, integerRule, isArrayLike } from "../../support/checks";
import { badValue } from "../../support/errors";

/** Two nodes that a coupler joins. */
export type Edge = readonly [number, number];

/** The nodes and couplers of a sparse device. */
export interface HardwareGraph {
  /** Nodes are numbered from 0 to `size` − 1. One with no edge is dead. */
  readonly size: number;
  /** The working couplers. */
  readonly edges: readonly Edge[];
}

/** For each node, the nodes that it is coupled to, in ascending order. */
export type Adjacency = readonly (readonly number[])[];

/** The nodes that together stand for one variable. */
export type Chain = readonly number[];

/** Checked copies of a caller's pairs of nodes. */
export function checkedEdges(where: string, edges: Iterable<Edge>, size: number): Edge[] {
  if (typeof edges !== "object" || typeof edges?.[Symbol.iterator] !== "function") {
    throw badValue("INVALID_OPTION", where, edges, "a list of pairs of nodes");
  }
  const node = integerRule(0, size - 1);
  return Array.from(edges, (edge, k): Edge => {
    if (!isArrayLike(edge) || edge.length !== 2 || edge[0] === edge[1]) {
      throw badValue("INVALID_OPTION", `${where}[${k}]`, edge, "a pair of two different nodes");
    }
    for (const end of [0, 1]) {
      if (!node.accepts(edge[end]))
        check(`${where}[${k}][${end}]`, edge[end], node, "INVALID_OPTION");
    }
    return [edge[0], edge[1]];
  });
}

/** The graph of `options.edges`, in which an edge may be given twice and either way round. */
export function adjacencyOf(edges: Iterable<Edge>, size: number): Adjacency {
  const pairs = checkedEdges("options.edges", edges, size);
  if (pairs.length === 0) throw badValue("INVALID_OPTION", "options.edges", pairs, "one or more");
  const lists = Array.from({ length: size }, (): number[] => []);
  for (const [a, b] of pairs) {
    lists[a].push(b);
    lists[b].push(a);
  }
  return lists.map((list) => list.sort((a, b) => a - b).filter((b, k) => b !== list[k - 1]));
}

/** The steps from the nearest source to each node, or −1 where there is no way. */
export function distancesFrom(graph: Adjacency, sources: readonly number[]): Int32Array {
  const distances = new Int32Array(graph.length).fill(-1);
  const queue = [...sources];
  for (const node of queue) distances[node] = 0;
  for (const node of queue) {
    for (const next of graph[node]) {
      if (distances[next] >= 0) continue;
      distances[next] = distances[node] + 1;
      queue.push(next);
    }
  }
  return distances;
}

export function farthestFrom(graph: Adjacency, sources: readonly number[]): number {
  const distances = distancesFrom(graph, sources);
  return distances.indexOf(distances.reduce((a, b) => Math.max(a, b)));
}

/** For each node, the place of its chain in `chains`, or −1. */
export function ownersOf(graph: Adjacency, chains: readonly Chain[]): Int32Array {
  const owners = new Int32Array(graph.length).fill(-1);
  for (const [k, chain] of chains.entries()) for (const node of chain) owners[node] = k;
  return owners;
}
