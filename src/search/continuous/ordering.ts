import { Heap } from "../../support/heap";
import type { Steps } from "../../support/steps";
import type { Meter, SparseMatrix } from "./sparse-matrix";

/** A node with this many times the root of the size as neighbours goes last, unexamined. */
const DENSE_FROM = 10;
const WORK_PER_VISIT = 40;
const SLICE_WORK = 2e6;

/**
 * An order of elimination for a symmetric matrix that keeps its factor sparse, by approximate minimum
 * degree (Amestoy, Davis and Duff, 1996). It gives up if factoring takes over `mostProducts`.
 */
export function* minimumDegreeOrder(
  matrix: SparseMatrix,
  mostProducts: number,
  meter: Meter,
): Steps<Int32Array | undefined> {
  const graph = new EliminationGraph(matrix);
  let products = 0;
  for (let node = 0, due = SLICE_WORK; !graph.isDone; ) {
    if (node < graph.size) graph.add(node++);
    else products += graph.eliminateNext() ** 2 / 2;
    if (products > mostProducts) break;
    if (graph.work < due) continue;
    meter.work += graph.work;
    [graph.work, due] = [0, SLICE_WORK];
    yield;
  }
  meter.work += graph.work;
  return products > mostProducts ? undefined : graph.order();
}

/** An eliminated node stays as an element, which stands for the clique of its neighbours. */
class EliminationGraph {
  readonly size: number;
  work: number = 0;
  isDone: boolean;
  readonly #matrix: SparseMatrix;
  readonly #neighbours: number[][] = [];
  readonly #elements: number[][] = [];
  /** Empty once a later element has absorbed it. */
  readonly #members: number[][] = [];
  readonly #degree: Int32Array;
  /** Degrees and nodes, packed in one number. Entries with an old degree are passed over. */
  readonly #queue: Heap<number> = new Heap((a, b) => a - b);
  readonly #eliminated: number[] = [];
  readonly #isEliminated: Uint8Array;
  /** The last step at which a node was in the pivot's clique, or an element's `outside` was set. */
  readonly #seenAt: Int32Array;
  /** How many of an element's members are not in the pivot's clique. */
  readonly #outside: Int32Array;
  #left: number = 0;

  constructor(matrix: SparseMatrix) {
    this.size = matrix.start.length - 1;
    this.isDone = this.size === 0;
    this.#matrix = matrix;
    this.#degree = new Int32Array(this.size);
    this.#isEliminated = new Uint8Array(this.size);
    this.#seenAt = new Int32Array(this.size);
    this.#outside = new Int32Array(this.size);
  }

  /** Every node is added, in order, before the first is eliminated. */
  add(node: number): void {
    const { start, column } = this.#matrix;
    const own: number[] = [];
    this.#neighbours.push(own);
    this.#elements.push([]);
    this.#members.push([]);
    this.work += WORK_PER_VISIT * (20 + start[node + 1] - start[node]);
    if (this.#isDense(node)) return;
    for (let k = start[node]; k < start[node + 1]; k++)
      if (!this.#isDense(column[k])) own.push(column[k]);
    this.#left++;
    this.#setDegree(node, own.length);
  }

  /** Returns the number of entries that the node has in the factor, apart from those of dense nodes. */
  eliminateNext(): number {
    const pivot = this.#leastDegree();
    if (pivot === undefined) {
      this.isDone = true;
      return 0;
    }
    const step = this.#eliminated.push(pivot);
    const [seenAt, outside, members] = [this.#seenAt, this.#outside, this.#members];
    this.#isEliminated[pivot] = 1;
    const clique = this.#cliqueOf(pivot, step);
    // What is left is one clique, which any order fills alike.
    this.isDone = clique.length === --this.#left;
    if (this.isDone) return Math.sqrt(clique.length ** 3 / 3);
    for (const node of clique) {
      for (const element of this.#elements[node]) {
        if (seenAt[element] !== step) outside[element] = members[element].length;
        seenAt[element] = step;
        outside[element]--;
      }
    }
    members[pivot] = clique;
    for (const node of clique) {
      const [elements, neighbours] = [this.#elements[node], this.#neighbours[node]];
      this.work += WORK_PER_VISIT * (10 + 2 * elements.length + neighbours.length);
      keepIf(elements, (element) => outside[element] > 0);
      keepIf(neighbours, (other) => seenAt[other] !== step);
      let degree = clique.length - 1 + neighbours.length;
      for (const element of elements) degree += outside[element];
      elements.push(pivot);
      this.#setDegree(node, Math.min(degree, this.#left - 1));
    }
    return clique.length;
  }

  order(): Int32Array {
    const order = new Int32Array(this.size);
    order.set(this.#eliminated);
    for (let node = 0, place = this.#eliminated.length; node < this.size; node++)
      if (!this.#isEliminated[node]) order[place++] = node;
    return order;
  }

  /** The pivot's neighbours, and the members of its elements, which it absorbs. */
  #cliqueOf(pivot: number, step: number): number[] {
    const seenAt = this.#seenAt;
    const clique: number[] = [];
    const gather = (nodes: number[]): void => {
      for (const node of nodes) {
        if (seenAt[node] !== step) clique.push(node);
        seenAt[node] = step;
      }
      this.work += WORK_PER_VISIT * (10 + nodes.length);
      nodes.length = 0;
    };
    seenAt[pivot] = step;
    gather(this.#neighbours[pivot]);
    for (const element of this.#elements[pivot]) gather(this.#members[element]);
    return clique;
  }

  #leastDegree(): number | undefined {
    for (let key = this.#queue.pop(); key !== undefined; key = this.#queue.pop()) {
      const node = key % this.size;
      if (!this.#isEliminated[node] && key === this.#degree[node] * this.size + node) return node;
    }
    return undefined;
  }

  #setDegree(node: number, degree: number): void {
    this.#degree[node] = degree;
    this.#queue.push(degree * this.size + node);
  }

  #isDense(node: number): boolean {
    const { start } = this.#matrix;
    return start[node + 1] - start[node] > DENSE_FROM * Math.sqrt(this.size);
  }
}

function keepIf(list: number[], isKept: (item: number) => boolean): void {
  let length = 0;
  for (const item of list) if (isKept(item)) list[length++] = item;
  list.length = length;
}
