import type { Steps } from "../support/steps";
import { nextTurn } from "./next-turn";

/** Short, since workers wait for this thread to hand them their next task. */
const TURN_MS = 1;

/** A promise that never settles. Awaiting it is how work is dropped once its run has ended. */
export function never(): Promise<never> {
  return new Promise(() => {});
}

/** Shares the caller's thread between a run and the event loop. */
export class Pacer {
  readonly #ended: AbortSignal;
  #turnEnds: number = performance.now() + TURN_MS;

  constructor(ended: AbortSignal) {
    this.#ended = ended;
  }

  /** Whether the event loop is owed a turn. */
  get isDue(): boolean {
    return performance.now() >= this.#turnEnds;
  }

  async giveWay(): Promise<void> {
    await nextTurn();
    this.#turnEnds = performance.now() + TURN_MS;
  }

  /** Gives way if that is due, and goes on only if the run has not ended. */
  async proceed(): Promise<void> {
    if (this.isDue) await this.giveWay();
    if (this.#ended.aborted) await never();
  }

  /** Does the work in slices, and drops it if the run ends. */
  async run<Result>(
    steps: Steps<Result>,
    shouldWindUp: () => boolean = () => false,
  ): Promise<Result> {
    for (;;) {
      await this.proceed();
      const step = steps.next(shouldWindUp());
      if (step.done) return step.value;
    }
  }
}
