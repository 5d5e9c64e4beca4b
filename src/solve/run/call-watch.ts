import { clock } from "../../support/clock";

/** A call is overdue when it has been open this many times as long as the slowest answer took. */
const OVERDUE_FACTOR = 5;
/** And at least this long, while the run goes on. */
const LEAST_WAIT_MS = 10_000;
/** At the end of a run, a quarter of the run is enough, within these bounds. */
const [SHARE_AT_END, LEAST_AT_END_MS, MOST_AT_END_MS] = [0.25, 25, 1000];

/** Notices calls to the user's code that get no answer. It ends none: that is for `withDeadline`. */
export class CallWatch {
  readonly #name: string;
  readonly #tell: (message: string) => void;
  /** When each call began that is open, and has not been told of. */
  readonly #open: Map<number, number> = new Map();
  #slowestMs: number = 0;

  constructor(name: string, tell: (message: string) => void) {
    this.#name = name;
    this.#tell = tell;
  }

  /** Returns what to do when the call has settled. */
  begin(call: number): () => void {
    const began = clock.now();
    this.#open.set(call, began);
    return () => {
      this.#open.delete(call);
      this.#slowestMs = Math.max(this.#slowestMs, clock.now() - began);
    };
  }

  checkDuringRun(): void {
    this.#check(LEAST_WAIT_MS);
  }

  checkAtEnd(runMs: number): void {
    this.#check(Math.max(LEAST_AT_END_MS, Math.min(MOST_AT_END_MS, SHARE_AT_END * runMs)));
  }

  #check(leastWaitMs: number): void {
    for (const [call, began] of this.#open) {
      const waitedMs = clock.now() - began;
      if (waitedMs <= Math.max(leastWaitMs, OVERDUE_FACTOR * this.#slowestMs)) continue;
      this.#open.delete(call);
      this.#tell(`Call ${call} to ${this.#name} has had no answer for ${Math.round(waitedMs)} ms.`);
    }
  }
}
