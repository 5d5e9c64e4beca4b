import { clock } from "../support/clock";
import type { Steps } from "../support/steps";
import { afterNextTurn } from "./next-turn";

/** Short, since workers wait for this thread to hand them their next task. */
const TURN_MS = 1;
/** Where the clock stands still, a turn lasts this many slices of work. */
const SLICES_PER_TURN = 4;
/** The clock is examined once it has stood still for this many. */
const SUSPICIOUS_SLICES = 16;

/** All the runs on this thread share its turns, so that the event loop waits for one at most. */
const turn = { began: -Infinity, slices: 0, mostSlices: SUSPICIOUS_SLICES, isBooked: false };
const waiting: { ended: AbortSignal; resume(): void }[] = [];

function bookTurn(): void {
  if (turn.isBooked || waiting.length === 0) return;
  turn.isBooked = true;
  // Only a timer is sure to move such a clock on.
  if (turn.mostSlices === SLICES_PER_TURN) clock.after(1, beginTurn);
  else afterNextTurn(beginTurn);
}

/** A run that has ended goes first, as its caller is already waiting. */
function beginTurn(): void {
  const urgent = waiting.findIndex(({ ended }) => ended.aborted);
  const [{ resume }] = waiting.splice(Math.max(0, urgent), 1);
  Object.assign(turn, { began: clock.now(), slices: 0, isBooked: false });
  resume();
  bookTurn();
}

/** A promise that never settles. Awaiting it is how work is dropped once its run has ended. */
export function never(): Promise<never> {
  return new Promise(() => {});
}

/** Shares the caller's thread between a run, other runs and the event loop. */
export class Pacer {
  readonly #ended: AbortSignal;
  readonly #onTurn: (() => void) | undefined;

  constructor(ended: AbortSignal, onTurn?: () => void) {
    this.#ended = ended;
    this.#onTurn = onTurn;
  }

  /** Whether the event loop is owed a turn. */
  get isDue(): boolean {
    const elapsed = clock.now() - turn.began;
    if (elapsed !== 0) return !(elapsed > 0 && elapsed < TURN_MS);
    if (++turn.slices < turn.mostSlices) return false;
    turn.mostSlices = clock.standsStill() ? SLICES_PER_TURN : Infinity;
    return true;
  }

  async giveWay(): Promise<void> {
    await new Promise<void>((resume) => {
      waiting.push({ ended: this.#ended, resume });
      bookTurn();
    });
    this.#onTurn?.();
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
