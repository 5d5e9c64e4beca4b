import type { Steps } from "../support/steps";
import type { Arena } from "./arena";
import type { Fields } from "./fields";
import type { Image } from "./image";
import { padded } from "./lanes";

/** As in assembly/bifurcation.ts. */
const LEVELS = 4;
/** A time step's own cost, as a number of rows added. */
const ROWS_PER_SWING = 16;
const SLICE_WORK = 1e6;
/** Tilts fade in this many stages, and are gone after this share of the steps. */
const TILT_STAGES = 8;
const TILT_ENDS = 0.7;

/** How the oscillators are driven. */
export interface Drive {
  readonly steps: number;
  /** The spring that holds positions near 0 slackens evenly from the first value to the last. */
  readonly firstSpring: number;
  readonly lastSpring: number;
  /** The force on an oscillator for each unit of energy that setting its bit would cost. */
  readonly coupling: number;
  readonly timeStep: number;
}

/**
 * Ballistic simulated bifurcation (Goto et al., 2021) on dense rows: each bit becomes a position
 * between two walls. Neighbours see positions rounded to a few levels, so a time step adds only
 * the rows whose level changed, instead of multiplying by the whole matrix.
 */
export class Oscillators {
  /** From −1 to 1. Write the start here before `run`. */
  readonly positions: Float32Array;
  /** A false extra cost of setting each bit, which fades away. Write it here before `run`. */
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
    this.#state = arena.allocate<Float32Array>(Float32Array, 4 * stride);
    this.#sums = arena.allocate<Float64Array>(Float64Array, stride).fill(0);
    this.#changes = arena.allocate<Int32Array>(Int32Array, 2 * stride + 8);
    this.positions = this.#state.subarray(0, image.size);
    this.tilts = new Float32Array(image.size);
  }

  /** Returns the side that each position ends on. `fields` may stand anywhere, and is only read. */
  *run(fields: Fields, drive: Drive): Steps<Uint8Array> {
    const { kernel } = this.#arena;
    const { size, lanes, weights, unit } = this.#image;
    const { steps, firstSpring, lastSpring, timeStep } = drive;
    const stride = padded(size);
    const [state, sums] = [this.#state.byteOffset, this.#sums.byteOffset];
    const pulls = state + 12 * stride;
    const coupling = (drive.coupling * unit) / LEVELS;
    const workPerRow = 4 + (stride * lanes) / 16;
    const rowsPerSlice = 4 * Math.ceil(SLICE_WORK / workPerRow / 4);
    this.#load(fields);
    let pause = SLICE_WORK;
    for (let step = 0, tilt = 0; step < steps; step++) {
      const wanted = Math.max(0, Math.ceil(TILT_STAGES * (1 - step / steps / TILT_ENDS)));
      if (wanted !== tilt) this.#addTilts((wanted - tilt) / TILT_STAGES);
      tilt = wanted;
      const spring = firstSpring + ((lastSpring - firstSpring) * step) / steps;
      const changes = this.#changes.byteOffset;
      const count = kernel.swing(state, stride, spring, coupling, timeStep, changes);
      this.moves += count;
      this.work += ROWS_PER_SWING * workPerRow;
      for (let done = 0; done <= count; done += rowsPerSlice) {
        const rows = Math.min(rowsPerSlice, count - done);
        kernel.spread(lanes, pulls, sums, weights, stride, changes + 8 * done, rows);
        this.work += rows * workPerRow;
        if (this.work < pause) continue;
        pause = this.work + SLICE_WORK;
        if (yield) return this.#sides();
      }
    }
    return this.#sides();
  }

  #load(fields: Fields): void {
    const { size } = this.#image;
    const stride = padded(size);
    // Padding rests against the lower wall, where no spring can move it.
    const state = this.#state
      .fill(-1, size, stride)
      .fill(0, stride)
      .fill(1e30, 3 * stride + size);
    for (let i = 0; i < size; i++) {
      state[2 * stride + i] = LEVELS * fields.bits[i];
      state[3 * stride + i] = LEVELS * (1 - 2 * fields.bits[i]) * fields.gainOf(i);
    }
    this.work = 0;
    this.moves = 0;
  }

  #addTilts(share: number): void {
    const { tilts } = this;
    const pulls = this.#state.subarray(3 * padded(tilts.length));
    const factor = (share * LEVELS) / this.#image.unit;
    for (let i = 0; i < tilts.length; i++) pulls[i] += factor * tilts[i];
  }

  #sides(): Uint8Array {
    const { positions } = this;
    const bits = new Uint8Array(positions.length);
    for (let i = 0; i < bits.length; i++) bits[i] = Number(positions[i] > 0);
    return bits;
  }
}
