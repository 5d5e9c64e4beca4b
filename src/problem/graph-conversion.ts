import { sharedArray } from "../support/shared-array";
import { inSlices, type Steps } from "../support/steps";
import { forEachNeighbour } from "./couplings";
import { EdgeList, inRowSlices, type SpinGraph } from "./spin-graph";
import type { Terms } from "./terms";
import { TermsBuilder } from "./terms-builder";

/** Up to this size a QUBO may be better stored dense, which the builder decides. */
const BUILDER_UP_TO = 1024;

/** The graph with the same energies as a QUBO. */
export function* graphOf({ size, offset, linear, couplings }: Terms): Steps<SpinGraph> {
  const edges = new EdgeList(size + 1, couplings.pairs + size, offset);
  const addRows = (from: number, to: number): void => {
    let i = from;
    let field = 0;
    const addEdge = (j: number, weight: number): void => {
      field += weight / 4;
      if (j > i) return;
      edges.add(i, j, weight / 4);
      edges.offset += weight / 4;
    };
    for (; i < to; i++) {
      field = linear[i] / 2;
      edges.offset += field;
      forEachNeighbour(couplings, i, addEdge);
      if (field !== 0) edges.add(i, size, field);
    }
  };
  yield* inSlices(size, addRows, Math.ceil(2 ** 16 / (1 + couplings.pairs / size)));
  return yield* edges.build();
}

/** The QUBO with the same energies as a graph. */
export function* quboOf(graph: SpinGraph): Steps<Terms> {
  const size = graph.size - 1;
  const rowStart = sharedArray<Uint32Array>(Uint32Array, size + 1);
  for (let k = graph.rowStart[size]; k < graph.columns.length; k++) {
    rowStart[graph.columns[k] + 1] = 1;
  }
  for (let i = 0; i < size; i++) {
    rowStart[i + 1] = rowStart[i] + graph.rowStart[i + 1] - graph.rowStart[i] - rowStart[i + 1];
  }
  const columns = sharedArray<Uint32Array>(Uint32Array, rowStart[size]);
  const values = sharedArray<Float64Array>(Float64Array, rowStart[size]);
  const rowMagnitudes = new Float64Array(size);
  const linear = new Float64Array(size);
  const free = rowStart.slice();
  let offset = graph.offset;
  let largest = 0;
  // Writing row i into its neighbours' rows leaves every row in ascending order.
  yield* inRowSlices(graph, (from, to) => {
    let [constant, most] = [0, largest];
    for (let i = from; i < Math.min(to, size); i++) {
      for (let k = graph.rowStart[i]; k < graph.rowStart[i + 1]; k++) {
        const j = graph.columns[k];
        const weight = graph.weights[k];
        linear[i] += j === size ? 2 * weight : -2 * weight;
        constant += j === size ? -weight : weight / 2;
        if (j === size) continue;
        columns[free[j]] = i;
        values[free[j]++] = weight;
        rowMagnitudes[i] += Math.abs(weight);
        most = Math.max(most, Math.abs(weight));
      }
    }
    offset += constant;
    largest = most;
  });
  const stored = { size, scale: 4, values, pairs: values.length / 2, largest, rowMagnitudes };
  const terms: Terms = {
    size,
    offset,
    linear,
    couplings: { kind: "sparse", ...stored, rowStart, columns },
  };
  return size <= BUILDER_UP_TO ? rebuilt(terms) : terms;
}

function rebuilt({ size, offset, linear, couplings }: Terms): Terms {
  const builder = new TermsBuilder(size);
  builder.offset = offset;
  builder.linear.set(linear);
  for (let i = 0; i < size; i++) {
    forEachNeighbour(couplings, i, (j, weight) => j > i && builder.add(i, j, weight));
  }
  return builder.build();
}

/** The graph's state for a QUBO's solution. */
export function anchored(solution: Uint8Array): Uint8Array {
  const state = new Uint8Array(solution.length + 1).fill(1, solution.length);
  state.set(solution);
  return state;
}

/** The QUBO's solution for a graph's state. */
export function unanchored(state: Uint8Array): Uint8Array {
  const solution = state.slice(0, -1);
  if (state[solution.length] === 0) for (let i = 0; i < solution.length; i++) solution[i] ^= 1;
  return solution;
}
