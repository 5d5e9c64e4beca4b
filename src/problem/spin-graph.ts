import { Scratch } from "../support/scratch";
import { sharedArray } from "../support/shared-array";
import { inSlices, type Steps } from "../support/steps";

/**
 * An Ising problem without fields: `offset + Σ weight(i, j)·sᵢ·sⱼ`, in compressed rows. The last
 * vertex is the anchor, and a field is an edge to it. A state has one bit for each vertex, and the
 * same energy as its complement; a QUBO's variable is 1 where its bit equals the anchor's. A row
 * lists its lower neighbours first, so a loop over edges can stop halfway along each.
 */
export interface SpinGraph {
  /** The anchor included. */
  readonly size: number;
  readonly offset: number;
  readonly rowStart: Uint32Array;
  readonly columns: Uint32Array;
  readonly weights: Float64Array;
}

const EDGES_PER_SLICE = 1 << 16;

/** Visits the vertices in ranges that each hold a slice's worth of edges. */
export function inRowSlices(
  { size, columns }: SpinGraph,
  visit: (from: number, to: number) => void,
): Steps<void> {
  return inSlices(size, visit, Math.ceil(EDGES_PER_SLICE / (2 + columns.length / size)));
}

/** Collects a graph's edges. Repeated ones add, and those that cancel are dropped. */
export class EdgeList {
  offset: number;
  readonly #size: number;
  readonly #scratch: Scratch;
  /** Each vertex heads a linked list of its edges to lower vertices. 0 ends a list. */
  readonly #first: Uint32Array;
  readonly #next: Uint32Array;
  readonly #lows: Uint32Array;
  readonly #weights: Float64Array;
  #count: number = 0;

  constructor(size: number, capacity: number, offset: number, scratch: Scratch = Scratch.NONE) {
    this.offset = offset;
    this.#size = size;
    this.#scratch = scratch;
    this.#first = scratch.uint32(size);
    this.#next = scratch.uint32(capacity + 1);
    this.#lows = scratch.uint32(capacity + 1);
    this.#weights = scratch.float64(capacity + 1);
  }

  add(i: number, j: number, weight: number): void {
    if (i === j) {
      this.offset += weight;
      return;
    }
    const high = Math.max(i, j);
    const edge = ++this.#count;
    this.#next[edge] = this.#first[high];
    this.#first[high] = edge;
    this.#lows[edge] = Math.min(i, j);
    this.#weights[edge] = weight;
  }

  *build(): Steps<SpinGraph> {
    const [size, scratch] = [this.#size, this.#scratch];
    const rowsPerSlice = Math.ceil(EDGES_PER_SLICE / (2 + this.#count / size));
    const rowStart = scratch.uint32(size + 1);
    const firstEdges = scratch.uint32(size);
    yield* inSlices(
      size,
      (from, to) => this.#sumRepeats(from, to, firstEdges, rowStart),
      rowsPerSlice,
    );
    for (let i = 0; i < size; i++) rowStart[i + 1] += rowStart[i];
    const graph: SpinGraph = {
      size,
      offset: this.offset,
      rowStart,
      columns: scratch.uint32(rowStart[size]),
      weights: scratch.float64(rowStart[size]),
    };
    const free = firstEdges;
    free.set(rowStart.subarray(0, size));
    yield* inSlices(size, (from, to) => this.#writeRows(from, to, graph, free), rowsPerSlice);
    return graph;
  }

  /** Gathers each pair's weight in one of its edges, and counts vertex i's degree at i + 1. */
  #sumRepeats(from: number, to: number, firstEdges: Uint32Array, degrees: Uint32Array): void {
    const [first, next, lows, weights] = [this.#first, this.#next, this.#lows, this.#weights];
    for (let high = from; high < to; high++) {
      for (let edge = first[high]; edge !== 0; edge = next[edge]) {
        const firstEdge = firstEdges[lows[edge]];
        if (firstEdge === 0) {
          firstEdges[lows[edge]] = edge;
        } else {
          weights[firstEdge] += weights[edge];
          weights[edge] = 0;
        }
      }
      for (let edge = first[high]; edge !== 0; edge = next[edge]) {
        firstEdges[lows[edge]] = 0;
        if (weights[edge] === 0) continue;
        degrees[high + 1]++;
        degrees[lows[edge] + 1]++;
      }
    }
  }

  #writeRows(from: number, to: number, { columns, weights }: SpinGraph, free: Uint32Array): void {
    const [first, next, lows, sums] = [this.#first, this.#next, this.#lows, this.#weights];
    for (let high = from; high < to; high++) {
      for (let edge = first[high]; edge !== 0; edge = next[edge]) {
        if (sums[edge] === 0) continue;
        const low = lows[edge];
        columns[free[high]] = low;
        weights[free[high]++] = sums[edge];
        columns[free[low]] = high;
        weights[free[low]++] = sums[edge];
      }
    }
  }
}

/** A copy that workers can read without copying it again. */
export function* sharedGraph(graph: SpinGraph): Steps<SpinGraph> {
  const rowStart = sharedArray<Uint32Array>(Uint32Array, graph.rowStart.length);
  const columns = sharedArray<Uint32Array>(Uint32Array, graph.columns.length);
  const weights = sharedArray<Float64Array>(Float64Array, graph.weights.length);
  rowStart.set(graph.rowStart);
  yield* inSlices(columns.length, (from, to) => {
    columns.set(graph.columns.subarray(from, to), from);
    weights.set(graph.weights.subarray(from, to), from);
  });
  return { ...graph, rowStart, columns, weights };
}

/** The sum of the magnitudes of the edges' weights. */
export function* magnitudeOf({ weights }: SpinGraph): Steps<number> {
  let twice = 0;
  yield* inSlices(weights.length, (from, to) => {
    for (let k = from; k < to; k++) twice += Math.abs(weights[k]);
  });
  return twice / 2;
}

export function* energyOf(graph: SpinGraph, state: Uint8Array): Steps<number> {
  const { rowStart, columns, weights } = graph;
  let energy = graph.offset;
  yield* inRowSlices(graph, (from, to) => {
    let sum = 0;
    for (let i = from; i < to; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1] && columns[k] < i; k++) {
        sum += weights[k] * (1 - 2 * (state[i] ^ state[columns[k]]));
      }
    }
    energy += sum;
  });
  return energy;
}
