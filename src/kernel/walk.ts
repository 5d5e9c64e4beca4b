import type { Steps } from "../support/steps";
import { type Address, addressOf } from "./address";
import type { Arena } from "./arena";
import { WALK_LAYOUT, type WalkFields, type WalkHandle } from "./bindings.generated";
import { NONE } from "./constants";
import type { Image } from "./image";
import { Lanes, padded } from "./lanes";
import { KernelRecord } from "./record";

/** The fields of the kernel's walk that point to arrays. */
type WalkArrays = {
  [Name in keyof WalkFields as WalkFields[Name] extends Address<unknown>
    ? Name
    : never]: WalkFields[Name];
};

const INT32_MAX = 2 ** 31 - 1;
/** Lane operations in a slice of about a millisecond. A sparse neighbour costs about 64 of them. */
const SLICE_WORK = 1 << 23;

const HOP_STAGES = 64;
/** The temperature can change by a factor of e about this often in the moves made so far. */
const HOP_TEMPERATURE_CHANGES = 100;
const MOST_ADAPTATION_RATE = 0.2;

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
  readonly #record: KernelRecord<WalkFields, WalkHandle>;
  readonly #arrays: WalkArrays;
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
    this.#record = KernelRecord.allocate(arena, WALK_LAYOUT);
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
    this.#arrays = {
      weights: image.weights,
      rowStart: image.rowStart,
      columns: image.columns,
      bits: addressOf(this.bits),
      best: addressOf(this.best),
      gains: addressOf(this.gains),
      flipCounts: addressOf(this.flipCounts),
      isTabu: addressOf(this.#isTabu),
      wheel: addressOf(this.#wheel),
      recent: addressOf(this.#recent),
      trail: addressOf(arena.allocate<Int32Array>(Int32Array, length)),
      tabuUntil: addressOf(arena.allocate<Uint32Array>(Uint32Array, length)),
      nextInSlot: addressOf(arena.allocate<Int32Array>(Int32Array, length)),
      keys: addressOf(keys),
      minima: addressOf(minima),
      signs: addressOf(words(isSparse ? 0 : 2 * length)),
      negatedSigns: addressOf(words(isSparse ? 0 : 2 * length)),
    };
  }

  get energy(): number {
    return this.#record.get("energy");
  }

  get bestEnergy(): number {
    return this.#record.get("bestEnergy");
  }

  /** Whether a gain overflowed 16 bits, which makes the walk invalid. */
  get overflowed(): boolean {
    return this.#record.get("overflowed") !== 0;
  }

  /** What the walk has cost, in about nanoseconds. It is the same for all lanes of an image. */
  get work(): number {
    const { lanes, flipWidth } = this.#image;
    const perMove =
      lanes === Lanes.sparse ? 60 + 8 * flipWidth : 40 + (padded(this.size) * lanes) / 12;
    return (this.moves + 16) * perMove;
  }

  gainOf(i: number): number {
    return this.#arena.kernel.gainOf(this.#record.handle, i);
  }

  begin(lanes: Lanes, wanted: Tenure, seed: number): void {
    const { size, largestWeight } = this.#image;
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
    this.#wheel.fill(NONE, 0, slots);
    this.#recent.fill(0, 0, slots);
    for (const tree of this.#trees) tree.fill(Number.POSITIVE_INFINITY);
    this.#record.write({
      energy: 0,
      bestEnergy: 0,
      largestWeight,
      tabuFloor: Number.POSITIVE_INFINITY,
      temperature: 0,
      randomState: BigInt(seed),
      lanes,
      size,
      paddedSize: padded(size),
      tenure,
      tenureSpread,
      wheelMask: slots - 1,
      clock: 0,
      movesSinceBest: 0,
      trailLength: 0,
      overflowed: 0,
      firstLeaf: 0,
      ...this.#arrays,
    });
    this.#arena.kernel.begin(this.#record.handle);
  }

  /** Tabu search, for `moves` moves or until `patience` of them in a row find no new best. */
  *tabu(moves: number, patience: number = Number.POSITIVE_INFINITY): Steps<void> {
    this.#record.set("movesSinceBest", 0);
    for (let left = moves; left > 0 && !this.overflowed; ) {
      const slice = Math.min(left, this.#movesPerSlice);
      const made = this.#arena.kernel.tabu(
        this.#record.handle,
        slice,
        Math.min(patience, INT32_MAX),
      );
      this.moves += made;
      left -= made;
      if (made < slice || (yield)) return;
    }
  }

  /** Basin hopping, from `begin` until about `moves` flips are made. */
  *hop(plan: HopPlan): Steps<void> {
    const { moves, tournamentSize, hot, cold } = plan;
    // A hop keeps one variable fixed and moves the others.
    if (this.size < 2) return;
    // Stages do not depend on the slices, so that all lanes take the same steps.
    for (let stage = 1; stage <= HOP_STAGES; stage++) {
      const end = Math.ceil((moves * stage) / HOP_STAGES);
      const share = hot * (cold / hot) ** (stage / HOP_STAGES);
      const adaptationRate = Math.min(
        MOST_ADAPTATION_RATE,
        HOP_TEMPERATURE_CHANGES / (share * end),
      );
      while (this.moves < end) {
        const slice = Math.min(end - this.moves, this.#movesPerSlice);
        this.moves += this.#arena.kernel.hop(
          this.#record.handle,
          slice,
          tournamentSize,
          share,
          adaptationRate,
        );
        if (this.overflowed || (yield)) return;
      }
    }
  }
}
