// Bucket elimination: each vertex in turn is replaced by a table of its best energy, for every state
// of the vertices that it is joined to.
import type { SpinGraph } from "../../problem/spin-graph";
import type { Steps } from "../../support/steps";
import type { EliminationOrder } from "./elimination-order";

const CELLS_PER_SLICE = 2 ** 17;

/** The least energy of some eliminated vertices. Bit k of an index is the bit of `scope[k]`. */
interface Table {
  readonly scope: readonly number[];
  readonly energies: Float64Array;
}

/** A ground state, with the anchor set. */
export function* eliminate(graph: SpinGraph, order: EliminationOrder): Steps<Uint8Array> {
  const { vertices, scopes, cells } = order;
  const eliminator = new Eliminator(graph, order);
  const bestBits = new Uint8Array(cells);
  let [rank, offset] = [0, 0];
  const advance = (): void => {
    for (const end = offset + CELLS_PER_SLICE; rank < vertices.length && offset < end; rank++) {
      eliminator.eliminate(vertices[rank], scopes[rank], bestBits, offset);
      offset += 1 << scopes[rank].length;
    }
  };
  for (advance(); rank < vertices.length; advance()) yield;
  const best = new Uint8Array(graph.size).fill(1);
  while (rank-- > 0) {
    offset -= 1 << scopes[rank].length;
    const index = scopes[rank].reduce((bits, j, k) => bits | (best[j] << k), 0);
    best[vertices[rank]] = bestBits[offset + index];
  }
  return best;
}

class Eliminator {
  readonly #graph: SpinGraph;
  /** Each table waits at the first vertex of its scope. */
  readonly #waiting: Table[][] = [];
  /** Tables that are no longer needed, by the size of their scope. */
  readonly #spare: Float64Array[][] = [];
  readonly #weightTo: Float64Array;
  /** By the state of the scope: the energy if the vertex is 1, and a table's index. */
  readonly #ifSet: Float64Array;
  readonly #indices: Int32Array;

  constructor(graph: SpinGraph, { scopes }: EliminationOrder) {
    const width = scopes.reduce((most, { length }) => Math.max(most, length), 0);
    this.#graph = graph;
    this.#weightTo = new Float64Array(graph.size);
    this.#ifSet = new Float64Array(2 ** width);
    this.#indices = new Int32Array(2 ** width);
    for (let i = 0; i < graph.size; i++) this.#waiting.push([]);
    for (let k = 0; k <= width; k++) this.#spare.push([]);
  }

  /** Writes the vertex's best bit for each state of its scope, from `offset` on. */
  eliminate(vertex: number, scope: readonly number[], bestBits: Uint8Array, offset: number): void {
    const count = 1 << scope.length;
    const energies = this.#spare[scope.length].pop() ?? new Float64Array(count);
    const ifSet = this.#ifSet;
    this.#writeOwnEdges(vertex, scope, energies);
    for (let index = 0; index < count; index++) ifSet[index] = -energies[index];
    for (const table of this.#waiting[vertex]) this.#add(table, scope, energies);
    for (let index = 0; index < count; index++) {
      bestBits[offset + index] = Number(ifSet[index] < energies[index]);
      energies[index] = Math.min(energies[index], ifSet[index]);
    }
    if (scope.length > 0) this.#waiting[scope[0]].push({ scope, energies });
  }

  /** Their energy if the vertex is 0. Those to earlier vertices are in the tables already. */
  #writeOwnEdges(vertex: number, scope: readonly number[], energies: Float64Array): void {
    const { size, rowStart, columns, weights } = this.#graph;
    const weightTo = this.#weightTo;
    for (const j of [...scope, size - 1]) weightTo[j] = 0;
    for (let k = rowStart[vertex]; k < rowStart[vertex + 1]; k++) weightTo[columns[k]] = weights[k];
    energies[0] = scope.reduce((field, j) => field + weightTo[j], -weightTo[size - 1]);
    for (let k = 0, half = 1; k < scope.length; k++, half *= 2) {
      const change = 2 * weightTo[scope[k]];
      for (let index = 0; index < half; index++) energies[half + index] = energies[index] - change;
    }
  }

  /** The table's scope is the vertex, and then some of the vertex's own scope. */
  #add(table: Table, scope: readonly number[], ifUnset: Float64Array): void {
    const [indices, ifSet, { energies }] = [this.#indices, this.#ifSet, table];
    for (let k = 0, half = 1, place = 1; k < scope.length; k++, half *= 2) {
      const bit = table.scope[place] === scope[k] ? 1 << place++ : 0;
      for (let index = 0; index < half; index++) indices[half + index] = indices[index] + bit;
    }
    for (let index = 0; index < ifUnset.length; index++) {
      ifUnset[index] += energies[indices[index]];
      ifSet[index] += energies[indices[index] + 1];
    }
    this.#spare[table.scope.length].push(energies);
  }
}
