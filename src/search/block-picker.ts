import { type Couplings, forEachNeighbour } from "../problem/couplings";
import { ranked } from "./ranking";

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
    if (this.isSpent) {
      this.#taken.clear();
      this.#next = 0;
    }
    const block = isConnected ? this.#grow(size) : this.#skim(size);
    for (const i of block) this.#taken.add(i);
    return Uint32Array.from(block).sort();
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
