import fc from "fast-check";
import { graphOf } from "../../src/problem/graph-conversion";
import { IsingModel } from "../../src/problem/ising-model";
import { QuboMatrix } from "../../src/problem/qubo-matrix";
import { complete } from "../../src/support/steps";
import { allStates, randomRows, uniformStream } from "./problems";

export const graphFor = (matrix) => complete(graphOf(matrix.terms));

/** A graph's energy written out, with nothing of the library in it. */
export function naiveGraphEnergy({ size, offset, rowStart, columns, weights }, state) {
  let energy = offset;
  for (let i = 0; i < size; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      if (columns[k] < i) energy += state[i] === state[columns[k]] ? weights[k] : -weights[k];
    }
  }
  return energy;
}

export function groundEnergy(graph) {
  let lowest = Number.POSITIVE_INFINITY;
  for (const state of allStates(graph.size)) {
    lowest = Math.min(lowest, naiveGraphEnergy(graph, state));
  }
  return lowest;
}

/** Small sparse problems with many ties, half of them without fields. */
export const sparseProblems = (maxSize) =>
  fc.integer({ min: 2, max: maxSize }).chain((size) => {
    const vertex = fc.nat(size - 1);
    const weight = fc.integer({ min: -3, max: 3 });
    return fc
      .tuple(
        fc.array(fc.tuple(vertex, vertex, weight), { maxLength: 4 * size, size: "max" }),
        fc.array(weight, { minLength: size, maxLength: size }),
        fc.boolean(),
      )
      .map(([edges, h, hasFields]) =>
        IsingModel.from({
          h: h.map((field) => (hasFields ? field : 0)),
          couplings: edges.filter(([i, j]) => i !== j),
          offset: 7,
        }).toQubo(),
      );
  });

/** A torus whose couplings are all met by one hidden state, so that its ground energy is known. */
export function plantedTorus(side, seed, magnitude = () => 1) {
  const next = uniformStream(seed);
  const hidden = Array.from({ length: side * side }, () => (next() < 0.5 ? -1 : 1));
  const couplings = hidden.flatMap((_, i) =>
    [i - (i % side) + ((i + 1) % side), (i + side) % hidden.length].map(
      (j) => [i, j, -hidden[i] * hidden[j] * magnitude(next())] as const,
    ),
  );
  const model = IsingModel.from({ h: new Float64Array(hidden.length), couplings });
  return { model, ground: model.energy(hidden) };
}

/** Penalty · (1 − Σx)² for each group, plus other entries. A valid state pays no penalty. */
export function withOneHotGroups(size, groups, penalty, entries) {
  const penalties = groups.flatMap((group) =>
    group.flatMap((i) => group.map((j) => [i, j, i === j ? -penalty : penalty])),
  );
  return QuboMatrix.fromEntries(size, [...penalties, ...entries], {
    offset: penalty * groups.length,
  });
}

/** The rows and the columns of a grid whose cell (r, c) is variable `place(r, c)`. */
export function gridGroups(rows, columns, place) {
  const range = (count) => [...Array(count).keys()];
  return {
    rows: range(rows).map((r) => range(columns).map((c) => place(r, c))),
    columns: range(columns).map((c) => range(rows).map((r) => place(r, c))),
  };
}

/** The most vertices of a random graph of which no two are joined. */
export function independentSet(size, density, seed) {
  const rows = randomRows(size, seed, { density, weight: () => 2 });
  for (let i = 0; i < size; i++) rows[i][i] = -1;
  return QuboMatrix.fromDense(rows);
}
