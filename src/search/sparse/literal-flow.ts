import { inRowSlices, type SpinGraph } from "../../problem/spin-graph";
import type { Steps } from "../../support/steps";

const ARCS_PER_SLICE = 2 ** 16;
const UNREACHED = -1;

/**
 * A flow between the literals of a spin graph, by Dinic's algorithm. A literal is twice a vertex, plus 1 if
 * negated. Entry k of the graph's rows is the arcs 2k and 2k + 1, one from each literal of its vertex.
 */
export class LiteralFlow {
  readonly #graph: SpinGraph;
  readonly #source: number;
  readonly #residuals: Float64Array;
  /** For each arc, the one that runs the other way. */
  readonly #reverse: Uint32Array;
  readonly #heads: Uint32Array;
  /** For each literal, its distance from the sink, and the next of its arcs to try. */
  readonly #levels: Int32Array;
  readonly #nextArcs: Uint32Array;
  /** The literals of a breadth-first search, or the arcs of a path. */
  readonly #queue: Uint32Array;

  constructor(graph: SpinGraph) {
    const [literals, arcs] = [2 * graph.size, 2 * graph.columns.length];
    this.#graph = graph;
    this.#source = literals - 2;
    this.#residuals = new Float64Array(arcs);
    this.#reverse = new Uint32Array(arcs);
    this.#heads = new Uint32Array(arcs);
    this.#levels = new Int32Array(literals);
    this.#nextArcs = new Uint32Array(literals);
    this.#queue = new Uint32Array(literals);
  }

  /** Sends all that fits from the anchor to its opposite. */
  *maximise(): Steps<void> {
    yield* inRowSlices(this.#graph, (from, to) => this.#writeArcs(from, to));
    const [source, sink] = [this.#source, this.#source + 1];
    for (;;) {
      this.#levels.fill(UNREACHED);
      this.#levels[sink] = 0;
      this.#queue[0] = sink;
      for (const span = { next: 0, end: 1 }; span.next < span.end; yield) this.#findLevels(span);
      if (this.#levels[source] === UNREACHED) return;
      for (const path = { length: 0, end: source }; this.#augment(path); ) yield;
    }
  }

  /** It is the mean of the flow and its mirror image that counts, as only that stands for an energy. */
  forEachUnsaturated(literal: number, visit: (head: number) => void): void {
    for (let arc = this.#firstArcOf(literal); arc < this.#endOf(literal); arc += 2)
      if (this.#residuals[arc] > 0 || this.#residuals[this.#reverse[arc] ^ 1] > 0)
        visit(this.#heads[arc]);
  }

  /** A row lists its lower neighbours first, and then the higher ones in ascending order. */
  #writeArcs(from: number, to: number): void {
    const { rowStart, columns, weights } = this.#graph;
    const nextHigher = this.#nextArcs;
    for (let i = from; i < to; i++) {
      let k = rowStart[i];
      for (; k < rowStart[i + 1] && columns[k] < i; k++) {
        const twin = nextHigher[columns[k]]++;
        for (let negated = 0; negated < 2; negated++) {
          const otherEnd = negated ^ Number(weights[k] > 0);
          const [arc, back] = [2 * k + negated, 2 * twin + otherEnd];
          this.#residuals[arc] = this.#residuals[back] = Math.abs(weights[k]);
          this.#reverse[arc] = back;
          this.#reverse[back] = arc;
          this.#heads[arc] = 2 * columns[k] + otherEnd;
          this.#heads[back] = 2 * i + negated;
        }
      }
      nextHigher[i] = k;
    }
  }

  /** One slice of a search backwards from the sink. */
  #findLevels(span: { next: number; end: number }): void {
    const [levels, queue, heads] = [this.#levels, this.#queue, this.#heads];
    for (let left = ARCS_PER_SLICE; left > 0 && span.next < span.end; span.next++) {
      const literal = queue[span.next];
      this.#nextArcs[literal] = this.#firstArcOf(literal);
      if (literal === this.#source) continue;
      for (
        let arc = this.#nextArcs[literal], end = this.#endOf(literal);
        arc < end;
        arc += 2, left--
      ) {
        if (levels[heads[arc]] !== UNREACHED || !(this.#residuals[this.#reverse[arc]] > 0))
          continue;
        levels[heads[arc]] = levels[literal] + 1;
        queue[span.end++] = heads[arc];
      }
    }
  }

  /** One slice of sending flow down the levels. The first arc may lead to any level, which saves many phases. Returns whether more may fit. */
  #augment(path: { length: number; end: number }): boolean {
    const [levels, arcs, heads, residuals] = [
      this.#levels,
      this.#queue,
      this.#heads,
      this.#residuals,
    ];
    for (let left = ARCS_PER_SLICE; left > 0; left--) {
      const literal = path.end;
      const arc = this.#nextArcs[literal];
      if (levels[literal] === 0) {
        left -= path.length;
        path.length = this.#saturate(path.length);
      } else if (arc >= this.#endOf(literal)) {
        if (path.length-- === 0) return false;
        levels[literal] = UNREACHED;
      } else {
        const level = levels[heads[arc]];
        const isDown = path.length === 0 ? level !== UNREACHED : level === levels[literal] - 1;
        if (isDown && residuals[arc] > 0 && heads[arc] !== this.#source) arcs[path.length++] = arc;
        else this.#nextArcs[literal] += 2;
      }
      path.end = path.length > 0 ? heads[arcs[path.length - 1]] : this.#source;
    }
    return true;
  }

  /** Sends what fits along the path, and returns the number of its arcs before the first that is then full. */
  #saturate(length: number): number {
    const [arcs, residuals] = [this.#queue, this.#residuals];
    let first = 0;
    for (let k = 1; k < length; k++) if (residuals[arcs[k]] < residuals[arcs[first]]) first = k;
    const amount = residuals[arcs[first]];
    for (let k = 0; k < length; k++) {
      residuals[arcs[k]] -= amount;
      residuals[this.#reverse[arcs[k]]] += amount;
    }
    return first;
  }

  #firstArcOf(literal: number): number {
    return 2 * this.#graph.rowStart[literal >> 1] + (literal & 1);
  }

  #endOf(literal: number): number {
    return 2 * this.#graph.rowStart[(literal >> 1) + 1];
  }
}
