import { type Couplings, forEachNeighbour } from "../problem/couplings";
import type { Steps } from "../support/steps";
import { ranked } from "./ranking";

/** The variables of a sub-problem, with their nodes if they were laid out on a sparse device. */
export interface Block {
  readonly variables: Uint32Array;
  readonly chains?: readonly (readonly number[])[];
}

/** A sparse device is taken to be full when so many variables in a row did not fit. */
const MOST_REFUSALS = 200;
const TRIES_PER_SLICE = 256;

/** Hands out blocks of variables for a machine, those with the highest scores first. */
export class BlockPicker {
  readonly #couplings: Couplings;
  readonly #scores: Float64Array;
  readonly #taken: Set<number> = new Set();
  #ranking: Uint32Array = new Uint32Array(0);
  #next: number = 0;

  constructor(couplings: Couplings, scores: Float64Array) {
    this.#couplings = couplings;
    this.#scores = scores;
  }

  /** Whether every variable has been handed out. The next block then starts from the top again. */
  get isSpent(): boolean {
    return this.#taken.size === this.#scores.length;
  }

  /**
   * Up to `size` variables, in ascending order. On a sparse problem the top scorers would seldom
   * touch, so there the block grows from one of them, always by its best-scoring neighbour.
   */
  take(size: number, isConnected: boolean): Uint32Array {
    this.#rewindIfSpent();
    const block = isConnected ? this.#grow(size) : this.#skim(size);
    for (const i of block) this.#taken.add(i);
    return Uint32Array.from(block).sort();
  }

  /**
   * As many variables as `place` finds room for, in the order in which it took them. The block
   * spreads breadth first from the top scorer, and then from the next one that it has not reached.
   * `place` is given the places in the block of the variable's neighbours.
   */
  *takeFitting(place: (neighbours: number[]) => boolean): Steps<Uint32Array> {
    const places = new Map<number, number>();
    const queued = new Set<number>();
    const queue: number[] = [];
    this.#rewindIfSpent();
    for (let tries = 0, refusals = 0; refusals < MOST_REFUSALS; tries++) {
      if (tries % TRIES_PER_SLICE === TRIES_PER_SLICE - 1) yield;
      while (tries === queue.length) {
        if (this.isSpent) return Uint32Array.from(places.keys());
        const start = this.#nextInRank();
        if (queued.has(start)) this.#taken.add(start);
        else queue.push(start);
      }
      const i = queue[tries];
      queued.add(i);
      this.#taken.add(i);
      const [placed, fresh]: number[][] = [[], []];
      forEachNeighbour(this.#couplings, i, (j) => {
        if (places.has(j)) placed.push(places.get(j) as number);
        else if (!queued.has(j)) fresh.push(j);
      });
      refusals = place(placed) ? 0 : refusals + 1;
      if (refusals > 0) continue;
      places.set(i, places.size);
      for (const j of fresh) {
        queued.add(j);
        queue.push(j);
      }
    }
    return Uint32Array.from(places.keys());
  }

  #rewindIfSpent(): void {
    if (!this.isSpent) return;
    this.#taken.clear();
    this.#next = 0;
  }

  #skim(size: number): number[] {
    const count = Math.min(size, this.#scores.length - this.#taken.size);
    return Array.from({ length: count }, () => this.#nextInRank());
  }

  #grow(size: number): Set<number> {
    const block = new Set<number>();
    const frontier = new Set([this.#nextInRank()]);
    while (block.size < size && frontier.size > 0) {
      let best = -1;
      for (const i of frontier) if (best < 0 || this.#scores[i] > this.#scores[best]) best = i;
      frontier.delete(best);
      block.add(best);
      forEachNeighbour(this.#couplings, best, (j) => {
        if (frontier.size < 8 * size && !block.has(j)) frontier.add(j);
      });
    }
    return block;
  }

  #nextInRank(): number {
    for (;;) {
      if (this.#next === this.#ranking.length)
        this.#ranking = ranked(this.#scores, 64 + 4 * this.#next);
      const i = this.#ranking[this.#next++];
      if (!this.#taken.has(i)) return i;
    }
  }
}

/** Splits `variables` into groups between which there is no coupling. */
export function connectedParts(couplings: Couplings, variables: Uint32Array): Uint32Array[] {
  const left = new Set(variables);
  const parts: Uint32Array[] = [];
  for (const start of left) {
    left.delete(start);
    const part = [start];
    for (const i of part) forEachNeighbour(couplings, i, (j) => left.delete(j) && part.push(j));
    parts.push(Uint32Array.from(part));
  }
  return parts;
}
