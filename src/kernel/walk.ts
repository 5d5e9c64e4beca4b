import type { Steps } from "../support/steps";
import type { Arena } from "./arena";
import type { Image } from "./image";
import { Lanes, padded } from "./lanes";

// The fields of assembly/walk.ts, in order: six of 64 bits, then the rest of 32.
const DOUBLES = {
  energy: 0,
  bestEnergy: 1,
  largestWeight: 2,
  tabuFloor: 3,
  temperature: 4,
} as const;
const FIRST_WORD = 10;
const WORD_NAMES = [
  "randomLow",
  "randomHigh",
  "lanes",
  "size",
  "paddedSize",
  "tenure",
  "tenureSpread",
  "wheelMask",
  "clock",
  "movesSinceBest",
  "trailLength",
  "overflowed",
  "firstLeaf",
  "weights",
  "rowStart",
  "columns",
  "bits",
  "best",
  "gains",
  "flipCounts",
  "trail",
  "isTabu",
  "tabuUntil",
  "wheel",
  "nextInSlot",
  "recent",
  "keys",
  "minima",
  "signs",
  "negatedSigns",
] as const;
type WordName = (typeof WORD_NAMES)[number];
const WORDS = Object.fromEntries(WORD_NAMES.map((name, k) => [name, FIRST_WORD + k])) as Record<
  WordName,
  number
>;

const INT32_MAX = 2 ** 31 - 1;
/** Lane operations in a slice of about a millisecond. A sparse neighbour costs about 64 of them. */
const SLICE_WORK = 1 << 23;

const HOP_STAGES = 64;
/** The temperature can change about this many e-folds in the moves made so far. */
const HOP_AGILITY = 100;
const MOST_HOP_AGILITY = 0.2;

/** How long a flipped variable stays tabu: `tenure` moves, and from 0 to `tenureSpread` more. */
export interface Tenure {
  readonly tenure: number;
  readonly tenureSpread: number;
}

/** How long basin hopping goes on, and how it cools. */
export interface HopPlan {
  readonly moves: number;
  /** Each hop starts with the cheapest of this many random flips. */
  readonly tournamentSize: number;
  /** The shares of the uphill hops that are kept at first and at last. */
  readonly hot: number;
  readonly cold: number;
}

/** One thread's handle on the kernel's walk. Energies are in the image's units, relative to the start. */
export class Walk {
  /** The current state. Write the start state here before `begin`. */
  readonly bits: Uint8Array;
  /** Write the start state's gains here before `begin`; read them with `gainOf`. */
  readonly gains: Float64Array;
  readonly best: Uint8Array;
  readonly flipCounts: Uint32Array;
  /** Flips since `begin`. */
  moves: number = 0;
  readonly size: number;

  readonly #arena: Arena;
  readonly #image: Image;
  readonly #doubles: Float64Array;
  readonly #words: Uint32Array;
  readonly #isTabu: Uint8Array;
  readonly #wheel: Int32Array;
  readonly #recent: Int32Array;
  readonly #trees: Float32Array[];
  #movesPerSlice: number = 1;

  constructor(arena: Arena, image: Image) {
    const length = padded(image.size);
    this.#arena = arena;
    this.#image = image;
    this.size = image.size;
    this.#doubles = arena.allocate<Float64Array>(Float64Array, 32);
    this.#words = arena.view<Uint32Array>(Uint32Array, this.#doubles.byteOffset, 64);
    this.bits = arena.allocate<Uint8Array>(Uint8Array, length);
    this.best = arena.allocate<Uint8Array>(Uint8Array, length);
    this.gains = arena.allocate<Float64Array>(Float64Array, length);
    this.flipCounts = arena.allocate<Uint32Array>(Uint32Array, length);
    this.#isTabu = arena.allocate<Uint8Array>(Uint8Array, length);
    this.#wheel = arena.allocate<Int32Array>(Int32Array, 2 * length);
    this.#recent = arena.allocate<Int32Array>(Int32Array, 2 * length);
    const words = (count: number): Float32Array =>
      arena.allocate<Float32Array>(Float32Array, count);
    const isSparse = image.lanes === Lanes.sparse;
    // A tree's inner nodes number less than 16/15 of its leaves.
    const [keys, minima] = [0, 1].map(() => words(Math.ceil(2.1 * length)));
    this.#trees = isSparse ? [keys, minima] : [];
    this.#write({
      rowStart: image.rowStart,
      columns: image.columns,
      bits: this.bits.byteOffset,
      best: this.best.byteOffset,
      gains: this.gains.byteOffset,
      flipCounts: this.flipCounts.byteOffset,
      isTabu: this.#isTabu.byteOffset,
      wheel: this.#wheel.byteOffset,
      recent: this.#recent.byteOffset,
      trail: words(length).byteOffset,
      tabuUntil: words(length).byteOffset,
      nextInSlot: words(length).byteOffset,
      keys: keys.byteOffset,
      minima: minima.byteOffset,
      signs: words(isSparse ? 0 : 2 * length).byteOffset,
      negatedSigns: words(isSparse ? 0 : 2 * length).byteOffset,
    });
  }

  get energy(): number {
    return this.#doubles[DOUBLES.energy];
  }

  get bestEnergy(): number {
    return this.#doubles[DOUBLES.bestEnergy];
  }

  /** Whether a gain outgrew 16 bits, which makes the walk void. */
  get overflowed(): boolean {
    return this.#words[WORDS.overflowed] !== 0;
  }

  /** What the walk has cost, in about nanoseconds. It is the same for all lanes of an image. */
  get work(): number {
    const { lanes, flipWidth } = this.#image;
    const perMove =
      lanes === Lanes.sparse ? 60 + 8 * flipWidth : 40 + (padded(this.size) * lanes) / 12;
    return (this.moves + 16) * perMove;
  }

  gainOf(i: number): number {
    return this.#arena.kernel.gainOf(this.#address, i);
  }

  begin(lanes: Lanes, wanted: Tenure, seed: number): void {
    const { size, weights } = this.#image;
    // At least one variable always stays free.
    const tenure = Math.min(wanted.tenure, size - 1);
    const tenureSpread = Math.min(wanted.tenureSpread, size - 1 - tenure);
    const slots = 2 ** (32 - Math.clz32(tenure + tenureSpread));
    this.moves = 0;
    const width =
      lanes === Lanes.sparse ? 64 * (this.#image.flipWidth + 2) : padded(size) * (1 + lanes) + 256;
    this.#movesPerSlice = Math.ceil(SLICE_WORK / width);
    this.best.set(this.bits.subarray(0, size));
    this.flipCounts.fill(0, 0, size);
    this.#isTabu.fill(0, 0, size);
    this.#wheel.fill(-1, 0, slots);
    this.#recent.fill(0, 0, slots);
    for (const tree of this.#trees) tree.fill(Number.POSITIVE_INFINITY);
    this.#doubles.set([0, 0, this.#image.largestWeight, Number.POSITIVE_INFINITY, 0]);
    this.#write({
      randomLow: seed >>> 0,
      randomHigh: seed / 2 ** 32,
      lanes,
      size,
      weights,
      paddedSize: padded(size),
      tenure,
      tenureSpread,
      wheelMask: slots - 1,
      clock: 0,
      movesSinceBest: 0,
      trailLength: 0,
      overflowed: 0,
    });
    this.#arena.kernel.begin(this.#address);
  }

  /** Tabu search, for `moves` moves or until `patience` of them in a row find no new best. */
  *tabu(moves: number, patience: number = Number.POSITIVE_INFINITY): Steps<void> {
    this.#words[WORDS.movesSinceBest] = 0;
    for (let left = moves; left > 0 && !this.overflowed; ) {
      const slice = Math.min(left, this.#movesPerSlice);
      const made = this.#arena.kernel.tabu(this.#address, slice, Math.min(patience, INT32_MAX));
      this.moves += made;
      left -= made;
      if (made < slice || (yield)) return;
    }
  }

  /** Basin hopping, from `begin` until about `moves` flips are made. */
  *hop(plan: HopPlan): Steps<void> {
    const { moves, tournamentSize, hot, cold } = plan;
    // A hop holds one variable and moves the others.
    if (this.size < 2) return;
    // Stages do not depend on the slices, so that all lanes take the same steps.
    for (let stage = 1; stage <= HOP_STAGES; stage++) {
      const end = Math.ceil((moves * stage) / HOP_STAGES);
      const share = hot * (cold / hot) ** (stage / HOP_STAGES);
      const agility = Math.min(MOST_HOP_AGILITY, HOP_AGILITY / (share * end));
      while (this.moves < end) {
        const slice = Math.min(end - this.moves, this.#movesPerSlice);
        this.moves += this.#arena.kernel.hop(this.#address, slice, tournamentSize, share, agility);
        if (this.overflowed || (yield)) return;
      }
    }
  }

  get #address(): number {
    return this.#doubles.byteOffset;
  }

  #write(fields: Partial<Record<WordName, number>>): void {
    for (const [name, value] of Object.entries(fields))
      this.#words[WORDS[name as WordName]] = value;
  }
}
