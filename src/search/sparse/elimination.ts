// Bucket elimination: each vertex in turn is replaced by a table of its best energy, for every state
// of the vertices that it is joined to.
import type { SpinGraph } from "../../problem/spin-graph";
import type { Steps } from "../../support/steps";
import type { ThinPart } from "./thin-part";

const CELLS_PER_SLICE = 2 ** 17;

/** The least energy of some eliminated vertices. Bit k of an index is the bit of `scope[k]`. */
interface Table {
  readonly scope: readonly number[];
  readonly energies: Float64Array;
}

/** The best state in which the vertices outside `part` have their bits in `state`. */
export function* solvePart(graph: SpinGraph, part: ThinPart, state: Uint8Array): Steps<Uint8Array> {
  const { order, scopes, cells } = part;
  const eliminator = new Eliminator(graph, part, state);
  const bestBits = new Uint8Array(cells);
  let [rank, offset] = [0, 0];
  const advance = (): void => {
    for (const end = offset + CELLS_PER_SLICE; rank < order.length && offset < end; rank++) {
      eliminator.eliminate(order[rank], scopes[rank], bestBits, offset);
      offset += 1 << scopes[rank].length;
    }
  };
  for (advance(); rank < order.length; advance()) yield;
  const best = state.slice();
  while (rank-- > 0) {
    offset -= 1 << scopes[rank].length;
    const index = scopes[rank].reduce((bits, j, k) => bits | (best[j] << k), 0);
    best[order[rank]] = bestBits[offset + index];
  }
  return best;
}

class Eliminator {
  readonly #graph: SpinGraph;
  readonly #state: Uint8Array;
  readonly #isInPart: Uint8Array;
  /** Each table waits at the first vertex of its scope. */
  readonly #waiting: Table[][] = [];
  /** Tables that are no longer needed, by the size of their scope. */
  readonly #spare: Float64Array[][] = [];
  readonly #weightTo: Float64Array;
  /** By the state of the scope: the energy if the vertex is 1, and a table's index. */
  readonly #ifSet: Float64Array;
  readonly #indices: Int32Array;

  constructor(graph: SpinGraph, { order, scopes }: ThinPart, state: Uint8Array) {
    const width = scopes.reduce((most, { length }) => Math.max(most, length), 0);
    this.#graph = graph;
    this.#state = state;
    this.#isInPart = new Uint8Array(graph.size);
    this.#weightTo = new Float64Array(graph.size);
    this.#ifSet = new Float64Array(2 ** width);
    this.#indices = new Int32Array(2 ** width);
    for (const vertex of order) this.#isInPart[vertex] = 1;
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
    const { rowStart, columns, weights } = this.#graph;
    const weightTo = this.#weightTo;
    let field = 0;
    for (const j of scope) weightTo[j] = 0;
    for (let k = rowStart[vertex]; k < rowStart[vertex + 1]; k++) {
      const j = columns[k];
      if (this.#isInPart[j]) weightTo[j] = weights[k];
      else field += weights[k] * (1 - 2 * this.#state[j]);
    }
    for (const j of scope) field += weightTo[j];
    energies[0] = field;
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
