import { inSlices, type Steps } from "../model/steps";
import type { Arena } from "./arena";
import { Fields } from "./fields";
import type { Image } from "./image";
import { Lanes } from "./lanes";
import { type Tenure, Walk } from "./walk";

/** After this many overflows in a row, 16-bit gains are not worth another try. */
const OVERFLOWS_TOLERATED = 8;

/** How long a tabu search goes on, and with what tenure. */
export interface TabuPlan extends Tenure {
  readonly moves: number;
  /** Moves in a row without a new best, after which the search ends. */
  readonly patience: number;
}

/** One thread's position in a problem, and the walks that start from it. */
export class Landscape {
  readonly image: Image;
  readonly fields: Fields;
  readonly #walk: Walk;
  #overflows: number = 0;

  constructor(arena: Arena, image: Image) {
    this.image = image;
    this.fields = new Fields(arena, image);
    this.#walk = new Walk(arena, image);
  }

  /**
   * Tabu search from the current state, which stays as it is. The walk that comes back is valid
   * until the next one. All lane widths take the same steps, so the width never shows.
   */
  *walk(plan: TabuPlan, seed: number): Steps<Walk> {
    const { lanes } = this.image;
    if (lanes === Lanes.bytes && this.#overflows < OVERFLOWS_TOLERATED) {
      yield* this.#walkIn(Lanes.narrow, plan, seed);
      this.#overflows = this.#walk.overflowed ? this.#overflows + 1 : 0;
      if (!this.#walk.overflowed) return this.#walk;
    }
    yield* this.#walkIn(lanes, plan, seed);
    return this.#walk;
  }

  *#walkIn(lanes: Lanes, plan: TabuPlan, seed: number): Steps<void> {
    yield* inSlices(this.image.size, (from, to) => {
      for (let i = from; i < to; i++) this.#walk.gains[i] = this.fields.gainOf(i);
    });
    this.#walk.bits.set(this.fields.bits);
    this.#walk.begin(lanes, plan, seed);
    yield* this.#walk.tabu(plan.moves, plan.patience);
  }
}
