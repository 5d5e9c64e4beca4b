// Taken at import, so that the fake timers of a test runner do not stop a run.
const { performance: timing, setTimeout: startTimer, clearTimeout: stopTimer } = globalThis;
const readTime = timing.now.bind(timing);
const uptime = isFake(startTimer) ? globalThis.process?.uptime : undefined;
/** Even a coarse clock moves on within this many readings. */
const MOST_READINGS = 5e5;

let standsStill: boolean | undefined;

/** The time that a run goes by. */
export const clock = {
  /** In milliseconds, from no set moment. */
  now: (): number => (uptime ? 1000 * uptime() : readTime()),

  /** Returns a function that cancels the call. */
  after(delayMs: number, action: () => void): () => void {
    const timer = startTimer(action, delayMs);
    return () => stopTimer(timer);
  },

  /** Whether the time moves only between events, as in workerd. Finding out may take a moment. */
  standsStill(): boolean {
    if (standsStill !== undefined) return standsStill;
    const first = clock.now();
    standsStill = true;
    for (let k = 0; k < MOST_READINGS && standsStill; k++) standsStill = clock.now() === first;
    return standsStill;
  },
};

/** Jest and vitest both mark their fakes so. */
export function isFake(timer: object): boolean {
  return "clock" in timer;
}
