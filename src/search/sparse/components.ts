import { quboOf } from "../../problem/graph-conversion";
import { EdgeList, type SpinGraph } from "../../problem/spin-graph";
import { inSlices, type Steps } from "../../support/steps";
import { enumerate } from "../enumeration";
import { Clusters } from "./contraction";
import { eliminate } from "./elimination";
import { eliminationOrderOf } from "./elimination-order";

/** Components this small are always solved, since their total cost is linear in the graph's size. */
const ALWAYS_UP_TO = 12;
/** The states that may be tried in all larger components together. */
const STATE_BUDGET = 2 ** 25;
const ENUMERATED_UP_TO = 24;
/** A cell of elimination's tables costs as much as this many states. */
const STATES_PER_CELL = 4;
const MOST_WIDTH = 18;
/** A component is unlikely to be thin if more vertices than this are equally far from its first. */
const WIDEST_LEVEL = 40;

/** Solves connected components that are small or thin, and ties their vertices to the anchor. */
export function* clustersOfSolvedComponents(
  graph: SpinGraph,
  mayBeThin: boolean = true,
): Steps<Clusters> {
  const anchor = graph.size - 1;
  const clusters = new Clusters(graph.size);
  const placeOf = new Uint32Array(graph.size);
  let budget = STATE_BUDGET;
  function* groundState(own: SpinGraph): Steps<Uint8Array | undefined> {
    const count = own.size - 1;
    if (count <= ENUMERATED_UP_TO) {
      budget -= count > ALWAYS_UP_TO ? 2 ** count : 0;
      return budget < 0 ? undefined : (yield* enumerate(yield* quboOf(own), 1))[0].solution;
    }
    const order = yield* eliminationOrderOf(own, MOST_WIDTH);
    budget -= STATES_PER_CELL * (order?.cells ?? 0);
    return order && budget >= 0 ? yield* eliminate(own, order) : undefined;
  }
  for (const members of (yield* narrowComponents(graph)).sort((a, b) => a.length - b.length)) {
    if (budget < 0 || (!mayBeThin && members.length > ENUMERATED_UP_TO)) break;
    const bits = yield* groundState(yield* subgraph(graph, members, placeOf));
    if (bits) for (const [place, i] of members.entries()) clusters.join(i, anchor, 1 - bits[place]);
    yield;
  }
  return clusters;
}

/** Components that meet only in the anchor are independent, as it never flips. */
function* narrowComponents({ size, rowStart, columns }: SpinGraph): Steps<Uint32Array[]> {
  const isSeen = new Uint8Array(size).fill(1, size - 1);
  const queue = new Uint32Array(size);
  const components: Uint32Array[] = [];
  let [seed, first, levelEnd, end, widest] = [0, 0, 0, 0, 0];
  const visit = (from: number, to: number): void => {
    for (let next = from; next < to; next++) {
      if (next === end) {
        seed = isSeen.indexOf(0, seed);
        isSeen[seed] = 1;
        [first, widest] = [end, 0];
        queue[end++] = seed;
      }
      if (next === levelEnd) [widest, levelEnd] = [Math.max(widest, end - levelEnd), end];
      const i = queue[next];
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        if (!isSeen[columns[k]]) queue[end++] = columns[k];
        isSeen[columns[k]] = 1;
      }
      if (next + 1 === end && widest <= WIDEST_LEVEL) components.push(queue.subarray(first, end));
    }
  };
  yield* inSlices(size - 1, visit, 2 ** 12);
  return components;
}

function subgraph(graph: SpinGraph, members: Uint32Array, placeOf: Uint32Array): Steps<SpinGraph> {
  const { size, rowStart, columns, weights } = graph;
  const entries = members.reduce((sum, i) => sum + rowStart[i + 1] - rowStart[i], 0);
  const edges = new EdgeList(members.length + 1, entries, 0);
  placeOf[size - 1] = members.length;
  for (const [place, i] of members.entries()) placeOf[i] = place;
  for (const [place, i] of members.entries()) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
      if (placeOf[columns[k]] > place) edges.add(place, placeOf[columns[k]], weights[k]);
  }
  return edges.build();
}
