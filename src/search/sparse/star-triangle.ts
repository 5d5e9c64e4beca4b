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
 * Removes the stars. A vertex at its best adds −|a·s₁ + b·s₂ + c·s₃| to the energy, and that is
 * exactly a constant and three edges among its neighbours.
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
  const rays: Rays = {
    stars,
    ends: scratch.uint32(3 * stars.length),
    weights: scratch.float64(3 * stars.length),
  };
  let ray = 0;
  yield* inRowSlices(graph, (from, to) => {
    for (let i = from; i < to; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
        const j = columns[k];
        if (labels[i] === size) {
          rays.ends[ray] = labels[j];
          rays.weights[ray++] = weights[k];
        } else if (j < i && labels[j] !== size) {
          edges.add(labels[i], labels[j], weights[k]);
        }
      }
      if (labels[i] === size) addTriangle(edges, rays, ray - 3);
    }
  });
  return { graph: yield* edges.build(), lift: restorer(kept, rays), project: projection(kept) };
}

/** The three edges of each star, with their far ends numbered as in the smaller graph. */
interface Rays {
  readonly stars: readonly number[];
  readonly ends: Uint32Array;
  readonly weights: Float64Array;
}

function addTriangle(edges: EdgeList, { ends, weights }: Rays, first: number): void {
  const a = weights[first];
  const b = weights[first + 1];
  const c = weights[first + 2];
  const united = Math.abs(a + b + c);
  const withoutA = Math.abs(b + c - a);
  const withoutB = Math.abs(a + c - b);
  const withoutC = Math.abs(a + b - c);
  edges.offset -= (united + withoutA + withoutB + withoutC) / 4;
  edges.add(ends[first], ends[first + 1], (withoutA + withoutB - withoutC - united) / 4);
  edges.add(ends[first], ends[first + 2], (withoutA + withoutC - withoutB - united) / 4);
  edges.add(ends[first + 1], ends[first + 2], (withoutB + withoutC - withoutA - united) / 4);
}

function restorer(kept: Uint32Array, { stars, ends, weights }: Rays): Reduction["lift"] {
  return (state) => {
    const bits = new Uint8Array(kept.length + stars.length);
    for (let k = 0; k < kept.length; k++) bits[kept[k]] = state[k];
    for (let star = 0; star < stars.length; star++) {
      let pull = 0;
      for (let k = 3 * star; k < 3 * star + 3; k++) pull += weights[k] * (2 * state[ends[k]] - 1);
      bits[stars[star]] = Number(pull < 0);
    }
    return bits;
  };
}
