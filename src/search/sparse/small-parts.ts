import { quboOf } from "../../problem/graph-conversion";
import { EdgeList, type SpinGraph } from "../../problem/spin-graph";
import { SLICE_MASK, type Steps } from "../../support/steps";
import { enumerate } from "../enumeration";
import { Clusters } from "./contraction";

/**
 * Components this small are always solved, since their total cost is linear in the graph's size.
 */
const ALWAYS_UP_TO = 12;
/** The states that may be tried in all larger parts together. */
const STATE_BUDGET = 2 ** 25;
const LARGEST_PART = 24;

/** Solves small connected parts by enumeration, and ties their vertices to the anchor. */
export function* clustersOfSmallParts(graph: SpinGraph): Steps<Clusters> {
  const anchor = graph.size - 1;
  const clusters = new Clusters(graph.size);
  let budget = STATE_BUDGET;
  for (const part of (yield* smallParts(graph)).sort((a, b) => a.length - b.length)) {
    if (part.length > ALWAYS_UP_TO) budget -= 2 ** part.length;
    if (budget < 0) break;
    const [best] = yield* enumerate(yield* quboOf(yield* subgraph(graph, part)), 1);
    for (const [place, i] of part.entries()) clusters.join(i, anchor, 1 - best.solution[place]);
    yield;
  }
  return clusters;
}

/** Parts that meet only in the anchor are independent, as it never flips. */
function* smallParts({ size, rowStart, columns }: SpinGraph): Steps<Uint32Array[]> {
  const isSeen = new Uint8Array(size).fill(1, size - 1);
  const queue = new Uint32Array(size);
  const parts: Uint32Array[] = [];
  for (let seed = 0, next = 0, end = 0; seed < size; seed++) {
    if (isSeen[seed]) continue;
    const first = end;
    isSeen[seed] = 1;
    for (queue[end++] = seed; next < end; next++) {
      const i = queue[next];
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        if (!isSeen[columns[k]]) queue[end++] = columns[k];
        isSeen[columns[k]] = 1;
      }
      if ((next & (SLICE_MASK >> 3)) === 0) yield;
    }
    if (end - first <= LARGEST_PART) parts.push(queue.subarray(first, end));
  }
  return parts;
}

function subgraph({ rowStart, columns, weights }: SpinGraph, part: Uint32Array): Steps<SpinGraph> {
  const edges = new EdgeList(part.length + 1, part.length ** 2, 0);
  for (const [place, i] of part.entries()) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const other = part.indexOf(columns[k]);
      if (other < place) edges.add(place, other < 0 ? part.length : other, weights[k]);
    }
  }
  return edges.build();
}
