import type { Steps } from "../support/steps";
import { addressOf } from "./address";
import type { Arena } from "./arena";
import {
  CHANGES_AT_ONCE,
  LEVELS,
  OSCILLATOR_ARRAYS,
  OscillatorArray,
  WORDS_PER_CHANGE,
} from "./constants";
import type { Fields } from "./fields";
import type { Image } from "./image";
import { padded } from "./lanes";

/** A time step's own cost, as a number of rows added. */
const ROWS_PER_STEP = 16;
const SLICE_WORK = 1e6;
/** Tilts decay in this many stages, and reach 0 after this share of the steps. */
const TILT_STAGES = 8;
const TILT_ENDS = 0.7;

/** How the oscillators are driven. */
export interface Drive {
  readonly steps: number;
  /**
   * The constant of the restoring force towards 0 goes linearly from the first value to the last.
   */
  readonly firstSpring: number;
  readonly lastSpring: number;
  /** The force on an oscillator for each unit of energy that setting its bit would cost. */
  readonly coupling: number;
  readonly timeStep: number;
}

/**
 * Ballistic simulated bifurcation (Goto et al., 2021) on dense rows: each bit becomes a position
 * from −1 to 1. The couplings use positions rounded to a few levels, so a time step adds only the
 * rows whose level changed, instead of multiplying by the whole matrix.
 */
export class Oscillators {
  /** From −1 to 1. Write the start here before `run`. */
  readonly positions: Float32Array;
  /** A linear bias on each bit, which decays to 0 during the run. Write it here before `run`. */
  readonly tilts: Float32Array;
  /** What the last run cost, in about nanoseconds. */
  work: number = 0;
  /** The changes of level in the last run. */
  moves: number = 0;

  readonly #arena: Arena;
  readonly #image: Image;
  readonly #state: Float32Array;
  readonly #sums: Float64Array;
  readonly #changes: Int32Array;

  constructor(arena: Arena, image: Image) {
    const stride = padded(image.size);
    this.#arena = arena;
    this.#image = image;
    this.#state = arena.allocate<Float32Array>(Float32Array, OSCILLATOR_ARRAYS * stride);
    this.#sums = arena.allocate<Float64Array>(Float64Array, stride).fill(0);
    this.#changes = arena.allocate<Int32Array>(
      Int32Array,
      WORDS_PER_CHANGE * (stride + CHANGES_AT_ONCE),
    );
    this.positions = this.#array(OscillatorArray.positions).subarray(0, image.size);
    this.tilts = new Float32Array(image.size);
  }

  /**
   * Returns 1 for each position that ends above 0. `fields` may hold any state, and is only read.
   */
  *run(fields: Fields, drive: Drive): Steps<Uint8Array> {
    const { kernel } = this.#arena;
    const { size, lanes, weights, unit } = this.#image;
    const { steps, firstSpring, lastSpring, timeStep } = drive;
    const stride = padded(size);
    const [state, sums] = [addressOf(this.#state), addressOf(this.#sums)];
    const localFields = addressOf(this.#array(OscillatorArray.fields));
    const coupling = (drive.coupling * unit) / LEVELS;
    const workPerRow = 4 + (stride * lanes) / 16;
    const rowsPerSlice = CHANGES_AT_ONCE * Math.ceil(SLICE_WORK / workPerRow / CHANGES_AT_ONCE);
    this.#load(fields);
    let pause = SLICE_WORK;
    for (let step = 0, tilt = 0; step < steps; step++) {
      const wanted = Math.max(0, Math.ceil(TILT_STAGES * (1 - step / steps / TILT_ENDS)));
      if (wanted !== tilt) this.#addTilts((wanted - tilt) / TILT_STAGES);
      tilt = wanted;
      const spring = firstSpring + ((lastSpring - firstSpring) * step) / steps;
      const count = kernel.stepOscillators(
        state,
        stride,
        spring,
        coupling,
        timeStep,
        addressOf(this.#changes),
      );
      this.moves += count;
      this.work += ROWS_PER_STEP * workPerRow;
      for (let done = 0; done <= count; done += rowsPerSlice) {
        const rows = Math.min(rowsPerSlice, count - done);
        const changes = addressOf(this.#changes, WORDS_PER_CHANGE * done);
        kernel.applyChanges(lanes, localFields, sums, weights, stride, changes, rows);
        this.work += rows * workPerRow;
        if (this.work < pause) continue;
        pause = this.work + SLICE_WORK;
        if (yield) return this.#signBits();
      }
    }
    return this.#signBits();
  }

  #array(which: OscillatorArray): Float32Array {
    const stride = padded(this.#image.size);
    return this.#state.subarray(which * stride, (which + 1) * stride);
  }

  #load(fields: Fields): void {
    const { size } = this.#image;
    // A huge field holds the padding at −1, so that its level never changes.
    this.#array(OscillatorArray.positions).fill(-1, size);
    const localFields = this.#array(OscillatorArray.fields).fill(1e30, size);
    const levels = this.#array(OscillatorArray.levels).fill(0, size);
    this.#array(OscillatorArray.momenta).fill(0);
    for (let i = 0; i < size; i++) {
      levels[i] = LEVELS * fields.bits[i];
      localFields[i] = LEVELS * (1 - 2 * fields.bits[i]) * fields.gainOf(i);
    }
    this.work = 0;
    this.moves = 0;
  }

  #addTilts(share: number): void {
    const { tilts } = this;
    const localFields = this.#array(OscillatorArray.fields);
    const factor = (share * LEVELS) / this.#image.unit;
    for (let i = 0; i < tilts.length; i++) localFields[i] += factor * tilts[i];
  }

  #signBits(): Uint8Array {
    const { positions } = this;
    const bits = new Uint8Array(positions.length);
    for (let i = 0; i < bits.length; i++) bits[i] = Number(positions[i] > 0);
    return bits;
  }
}
