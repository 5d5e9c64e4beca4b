import type { Steps } from "../model/steps";
import type { Arena } from "./arena";
import { Fields } from "./fields";
import type { Image } from "./image";
import { Lanes, padded, weightArrayType } from "./lanes";
import { type Tenure, Walk, type WalkRows } from "./walk";

/** A core's rows are private to a thread, so their size is capped. */
export const LARGEST_CORE: number = 4096;
/** After this many overflows, 16-bit gains are not worth another try on rows of that size. */
const OVERFLOWS_TOLERATED = 8;

/** What to do on a walk. It may be carried out twice, and must then do the same again. */
export interface Route extends Tenure {
  readonly seed: number;
  /** Dense images only: walk on these variables, in ascending order, with the others held. */
  readonly core?: Int32Array;
  follow(walk: Walk): Steps<void>;
}

/** One thread's position in a problem, and the walks that start from it. */
export class Landscape {
  readonly image: Image;
  readonly fields: Fields;
  readonly #arena: Arena;
  readonly #walk: Walk;
  #coreSpace: { list: Int32Array; weights: number } | undefined;
  readonly #overflows: { whole: number; core: number } = { whole: 0, core: 0 };

  constructor(arena: Arena, image: Image) {
    this.image = image;
    this.fields = new Fields(arena, image);
    this.#arena = arena;
    this.#walk = new Walk(arena, image);
  }

  /**
   * Follows a route from the current state, which stays as it is. The walk that comes back is
   * valid until the next one. All lane widths take the same steps, so the width never shows.
   */
  *walk(route: Route): Steps<Walk> {
    const rows = route.core ? yield* this.#gather(route.core) : this.image;
    const part = route.core ? "core" : "whole";
    if (rows.lanes === Lanes.bytes && this.#overflows[part] < OVERFLOWS_TOLERATED) {
      yield* this.#follow(route, { ...rows, lanes: Lanes.narrow });
      if (!this.#walk.overflowed) {
        this.#overflows[part] = 0;
        return this.#walk;
      }
      this.#overflows[part]++;
    }
    yield* this.#follow(route, rows);
    return this.#walk;
  }

  /** The whole state that has `state` on the core, and the current bits elsewhere. */
  stateWith(state: Uint8Array, core?: Int32Array): Uint8Array {
    if (!core) return state.slice(0, this.image.size);
    const bits = this.fields.bits.slice();
    for (let k = 0; k < core.length; k++) bits[core[k]] = state[k];
    return bits;
  }

  *#follow(route: Route, rows: WalkRows): Steps<void> {
    this.#loadWalk(rows.size, route.core);
    this.#walk.begin(rows, route, route.seed);
    yield* route.follow(this.#walk);
  }

  #loadWalk(size: number, core?: Int32Array): void {
    const { bits, gains } = this.#walk;
    for (let k = 0; k < size; k++) {
      const i = core ? core[k] : k;
      bits[k] = this.fields.bits[i];
      gains[k] = this.fields.gainOf(i);
    }
  }

  /** Copies the core's rows and columns into a small matrix, on which moves cost less. */
  *#gather(core: Int32Array): Steps<WalkRows> {
    const { lanes, size, weights } = this.image;
    const Type = weightArrayType(lanes);
    const most = padded(Math.min(size, LARGEST_CORE));
    this.#coreSpace ??= {
      list: this.#arena.allocate<Int32Array>(Int32Array, most),
      weights: this.#arena.allocate(Type, most * most).byteOffset,
    };
    const space = this.#coreSpace;
    const stride = padded(core.length);
    space.list.set(core);
    for (let k = 0; k < core.length; k++) {
      const from = weights + core[k] * padded(size) * Type.BYTES_PER_ELEMENT;
      const to = space.weights + k * stride * Type.BYTES_PER_ELEMENT;
      this.#arena.kernel.gather(lanes, to, stride, from, space.list.byteOffset, core.length);
      if (k % 512 === 511) yield;
    }
    return { lanes, size: core.length, weights: space.weights };
  }
}
