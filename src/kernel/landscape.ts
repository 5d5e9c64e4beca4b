import { inSlices, type Steps } from "../support/steps";
import type { Arena } from "./arena";
import { Fields } from "./fields";
import type { Image } from "./image";
import { Lanes } from "./lanes";
import { type HopPlan, type Tenure, Walk } from "./walk";

/** After this many consecutive overflows, 16-bit gains are no longer tried. */
const OVERFLOWS_TOLERATED = 8;

/** How long a tabu search goes on, and with what tenure. */
export interface TabuPlan extends Tenure {
  readonly moves: number;
  /** Moves in a row without a new best, after which the search ends. */
  readonly patience: number;
}

/** One thread's current state of a problem, and the walks that start from it. */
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

  /** Tabu search from the current state. */
  walk(plan: TabuPlan, seed: number): Steps<Walk> {
    return this.#runWalk(plan, seed, (walk) => walk.tabu(plan.moves, plan.patience));
  }

  /** Basin hopping from the current state. */
  hop(plan: HopPlan, seed: number): Steps<Walk> {
    return this.#runWalk({ tenure: 0, tenureSpread: 0 }, seed, (walk) => walk.hop(plan));
  }

  /**
   * The current state is not changed, and the returned walk is valid until the next one. All lane
   * widths make the same moves, so the result does not depend on the width.
   */
  *#runWalk(tenure: Tenure, seed: number, search: (walk: Walk) => Steps<void>): Steps<Walk> {
    const { lanes } = this.image;
    if (lanes === Lanes.bytes && this.#overflows < OVERFLOWS_TOLERATED) {
      yield* this.#begin(Lanes.narrow, tenure, seed);
      yield* search(this.#walk);
      this.#overflows = this.#walk.overflowed ? this.#overflows + 1 : 0;
      if (!this.#walk.overflowed) return this.#walk;
    }
    yield* this.#begin(lanes, tenure, seed);
    yield* search(this.#walk);
    return this.#walk;
  }

  *#begin(lanes: Lanes, tenure: Tenure, seed: number): Steps<void> {
    yield* inSlices(this.image.size, (from, to) => {
      for (let i = from; i < to; i++) this.#walk.gains[i] = this.fields.gainOf(i);
    });
    this.#walk.bits.set(this.fields.bits);
    this.#walk.begin(lanes, tenure, seed);
  }
}
