import { EdgeList, inRowSlices, type SpinGraph } from "../../problem/spin-graph";
import type { Scratch } from "../../support/scratch";
import type { Steps } from "../../support/steps";
import { projection, type Reduction } from "./reduction";

/** Vertices of degree three, no two of them neighbours. */
export function* findStars(graph: SpinGraph, scratch: Scratch): Steps<number[]> {
  const { size, rowStart, columns } = graph;
  const isTaken = scratch.uint8(size).fill(1, size - 1);
  const stars: number[] = [];
  yield* inRowSlices(graph, (from, to) => {
    for (let i = from; i < to; i++) {
      if (isTaken[i] || rowStart[i + 1] - rowStart[i] !== 3) continue;
      stars.push(i);
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) isTaken[columns[k]] = 1;
    }
  });
  return stars;
}

/**
 * The star-triangle transformation. With its optimal spin, a vertex of degree three adds −|a·s₁ +
 * b·s₂ + c·s₃| to the energy, which equals a constant and three edges among its neighbours.
 */
export function* removeStars(
  graph: SpinGraph,
  stars: readonly number[],
  scratch: Scratch,
): Steps<Reduction> {
  const { size, rowStart, columns, weights } = graph;
  const labels = scratch.uint32(size);
  const kept = scratch.uint32(size - stars.length);
  // The label `size` marks a star.
  for (const star of stars) labels[star] = size;
  for (let i = 0, count = 0; i < size; i++) {
    if (labels[i] === size) continue;
    labels[i] = count;
    kept[count++] = i;
  }
  const edges = new EdgeList(kept.length, columns.length / 2, graph.offset, scratch);
  const starEdges: StarEdges = {
    stars,
    ends: scratch.uint32(3 * stars.length),
    weights: scratch.float64(3 * stars.length),
  };
  let starEdge = 0;
  yield* inRowSlices(graph, (from, to) => {
    for (let i = from; i < to; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const j = columns[k];
        if (labels[i] === size) {
          starEdges.ends[starEdge] = labels[j];
          starEdges.weights[starEdge++] = weights[k];
        } else if (j < i && labels[j] !== size) {
          edges.add(labels[i], labels[j], weights[k]);
        }
      }
      if (labels[i] === size) addTriangle(edges, starEdges, starEdge - 3);
    }
  });
  return {
    graph: yield* edges.build(),
    lift: starLift(kept, starEdges),
    project: projection(kept),
  };
}

/** The three edges of each star, with their far ends numbered as in the smaller graph. */
interface StarEdges {
  readonly stars: readonly number[];
  readonly ends: Uint32Array;
  readonly weights: Float64Array;
}

function addTriangle(edges: EdgeList, { ends, weights }: StarEdges, first: number): void {
  const a = weights[first];
  const b = weights[first + 1];
  const c = weights[first + 2];
  const allAligned = Math.abs(a + b + c);
  const aOpposed = Math.abs(b + c - a);
  const bOpposed = Math.abs(a + c - b);
  const cOpposed = Math.abs(a + b - c);
  edges.offset -= (allAligned + aOpposed + bOpposed + cOpposed) / 4;
  edges.add(ends[first], ends[first + 1], (aOpposed + bOpposed - cOpposed - allAligned) / 4);
  edges.add(ends[first], ends[first + 2], (aOpposed + cOpposed - bOpposed - allAligned) / 4);
  edges.add(ends[first + 1], ends[first + 2], (bOpposed + cOpposed - aOpposed - allAligned) / 4);
}

function starLift(kept: Uint32Array, { stars, ends, weights }: StarEdges): Reduction["lift"] {
  return (state) => {
    const bits = new Uint8Array(kept.length + stars.length);
    for (let k = 0; k < kept.length; k++) bits[kept[k]] = state[k];
    for (let star = 0; star < stars.length; star++) {
      let field = 0;
      for (let k = 3 * star; k < 3 * star + 3; k++) field += weights[k] * (2 * state[ends[k]] - 1);
      bits[stars[star]] = Number(field < 0);
    }
    return bits;
  };
}
