import type { Steps } from "../../support/steps";
import type { Meter } from "./sparse-matrix";

/** Long work that is done a little at a time. It is counted, so runs repeat. */
export class SideWork<Result> {
  isDone: boolean = false;
  result: Result | undefined;
  readonly #meter: Meter;
  readonly #steps: Steps<Result>;
  #allowed: number = 0;

  /** It is charged `firstWork` in advance, so that a run which is too short for it pays nothing. */
  constructor(begin: (meter: Meter) => Steps<Result>, firstWork: number = 0) {
    this.#meter = { work: firstWork };
    this.#steps = begin(this.#meter);
  }

  get work(): number {
    return this.#meter.work;
  }

  /** Goes on for about this much more work. */
  *advance(work: number): Steps<void> {
    this.#allowed += work;
    while (!this.isDone && this.#meter.work < this.#allowed) {
      const step = this.#steps.next(false);
      if (step.done) [this.isDone, this.result] = [true, step.value];
      else yield;
    }
  }
}
