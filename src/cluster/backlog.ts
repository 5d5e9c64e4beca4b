const LONGEST_PAUSE_MS = 100;
/** The weight of the latest outcome in the mean time between them. */
const RECENCY = 0.05;

/**
 * Says how long the coordinator can sleep and leave no worker idle. Waking costs more than an
 * outcome does, so it pays to take several at a time.
 */
export class Backlog {
  #gapMs: number = 0;
  #lastAt: number | undefined;

  noteOutcome(now: number): void {
    const gapMs = Math.min(LONGEST_PAUSE_MS, now - (this.#lastAt ?? now));
    this.#gapMs += RECENCY * (gapMs - this.#gapMs);
    this.#lastAt = now;
  }

  /** Half the time that the queued tasks will last. A thread holds up to two that are not queued. */
  pauseMs(unanswered: number, threads: number): number {
    const queued = Math.max(0, unanswered - 2 * threads);
    return Math.min(LONGEST_PAUSE_MS, Math.floor((queued * this.#gapMs) / 2));
  }
}
