import { LIMITS } from "../../support/limits";

/** One `Set` holds too few entries for the largest sparse problems. */
const SHARDS = 64;
/** With more pairs than this for each entry, making their bits costs more than reading the entries. */
const PAIRS_PER_ENTRY = 2 ** 15;

/** A set of ordered pairs of indices: a bit for each where the problem may be dense. */
export class PairSet {
  readonly #size: number;
  readonly #bits: Uint8Array | undefined;
  readonly #shards: Set<number>[] = Array.from({ length: SHARDS }, () => new Set<number>());

  constructor(size: number, entries: number) {
    this.#size = size;
    if (size <= LIMITS.denseVariables && size * size <= PAIRS_PER_ENTRY * entries)
      this.#bits = new Uint8Array(Math.ceil((size * size) / 8));
  }

  has(i: number, j: number): boolean {
    const key = i * this.#size + j;
    if (this.#bits) return (this.#bits[key >>> 3] & (1 << (key & 7))) !== 0;
    return this.#shards[(i + j) % SHARDS].has(key);
  }

  add(i: number, j: number): void {
    const key = i * this.#size + j;
    if (this.#bits) this.#bits[key >>> 3] |= 1 << (key & 7);
    else this.#shards[(i + j) % SHARDS].add(key);
  }
}
