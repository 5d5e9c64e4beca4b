import type { SpinGraph } from "../problem/spin-graph";
import type { Random } from "../support/random";
import { inSlices, type Steps } from "../support/steps";
import { addressOf } from "./address";
import type { Arena } from "./arena";
import { NOISE_STEPS, REPLICAS } from "./constants";
import { noiseTable } from "./noise";
import { type ReplicaRows, replicaRowWords, writeReplicaRows } from "./replica-rows";

export { REPLICAS };

const ALL_SET = 2 ** REPLICAS - 1;
const SLICE_WORK = 1e6;
/** The last sweeps cool further towards zero, to optimise the weakly coupled variables too. */
const TAIL_SHARE = 0.04;
const TAIL_END = 1 / 30;

/** A cooling schedule. Both ends are shares of the graph's typical field, at most 1. */
export interface Cooling {
  readonly sweeps: number;
  readonly hot: number;
  readonly cold: number;
}

/** One thread's annealer of sixteen replicas, for a graph of up to `size` vertices. */
export class Replicas {
  /** Flips tried since this was last set. */
  moves: number = 0;
  /** The cost since this was last set, in about nanoseconds. */
  work: number = 0;

  readonly #arena: Arena;
  readonly #states: Uint8Array;
  readonly #words: Uint32Array;
  readonly #noise: Int16Array;
  readonly #thresholds: Int8Array;
  #scratch: Int32Array = new Int32Array(0);

  constructor(arena: Arena, size: number) {
    const noise = noiseTable();
    this.#arena = arena;
    this.#states = arena.allocate<Uint8Array>(Uint8Array, REPLICAS * size);
    this.#words = arena.allocate<Uint32Array>(Uint32Array, size);
    this.#noise = arena.allocate<Int16Array>(Int16Array, noise.length + REPLICAS);
    this.#thresholds = arena.allocate<Int8Array>(Int8Array, noise.length + REPLICAS);
    for (let k = 0; k < this.#noise.length; k++) {
      this.#noise[k] = NOISE_STEPS * noise[k % noise.length];
    }
  }

  /** The rows of a temporary graph. They are valid until the next call. */
  rowsOf(graph: SpinGraph): Steps<ReplicaRows> {
    const length = replicaRowWords(graph);
    if (length > this.#scratch.length) {
      this.#scratch = this.#arena.allocate<Int32Array>(Int32Array, 2 * length);
    }
    return writeReplicaRows(graph, this.#scratch);
  }

  /**
   * Anneals from `start`, or from random states. Bit r of word i in the result is vertex i in
   * replica r. The anchor is set throughout.
   */
  *anneal(
    rows: ReplicaRows,
    cooling: Cooling,
    random: Random,
    start?: Uint8Array,
  ): Steps<Uint32Array> {
    const { kernel } = this.#arena;
    const { size, sliceBounds, passes, unit, typicalField, sweepWork } = rows;
    const [states, words] = [addressOf(this.#states), addressOf(this.#words)];
    const [noise, thresholds] = [addressOf(this.#noise), addressOf(this.#thresholds)];
    yield* this.#setWords(size, random, start);
    yield* inSlices(size, (from, to) =>
      kernel.unpackReplicas(
        addressOf(this.#states, REPLICAS * from),
        addressOf(this.#words, from),
        to - from,
      ),
    );
    let pause = this.work + SLICE_WORK;
    let [temperature, isStopping] = [Number.POSITIVE_INFINITY, false];
    for (let first = 0; first < cooling.sweeps; first += passes) {
      if (isStopping) first = cooling.sweeps - 1;
      const end = Math.min(first + passes, cooling.sweeps);
      for (let k = 1; k < sliceBounds.length; k++) {
        for (let sweep = isStopping ? end - 1 : first; sweep < end; sweep++) {
          const wanted = (temperatureAt(sweep, cooling) * typicalField) / unit;
          // On a small graph, a new table of thresholds costs as much as a sweep.
          if (wanted < 0.995 * temperature || wanted > temperature) {
            temperature = wanted;
            kernel.setThresholds(thresholds, noise, temperature);
          }
          const seed = random.uint32();
          kernel.sweepReplicas(
            states,
            sliceBounds[k - 1],
            sliceBounds[k],
            temperature,
            thresholds,
            noise,
            seed,
          );
          this.work += sweepWork / (sliceBounds.length - 1);
        }
        if (this.work < pause) continue;
        pause = this.work + SLICE_WORK;
        isStopping = yield;
      }
      this.moves += REPLICAS * (size - 1) * (end - first);
    }
    kernel.packReplicas(words, states, size);
    return this.#words.slice(0, size);
  }

  *#setWords(size: number, random: Random, start?: Uint8Array): Steps<void> {
    const words = this.#words;
    yield* inSlices(size, (from, to) => {
      for (let i = from; i < to; i++) {
        words[i] = start
          ? ALL_SET * (1 ^ start[i] ^ start[size - 1])
          : random.uint32() >>> (32 - REPLICAS);
      }
    });
    words[size - 1] = ALL_SET;
  }
}

function temperatureAt(sweep: number, { sweeps, hot, cold }: Cooling): number {
  const tail = Math.ceil(TAIL_SHARE * sweeps);
  const main = sweeps - tail;
  if (sweep < main) return hot + ((cold - hot) * sweep) / main;
  return cold * TAIL_END ** ((sweep + 1 - main) / tail);
}
