const TICK_MS = 5;

/** Starts a timer. The function returned stops it, and gives the longest wait between two ticks. */
export function watchStalls(): () => number {
  let lastTick = performance.now();
  let longest = 0;
  const tick = (): void => {
    const now = performance.now();
    longest = Math.max(longest, now - lastTick);
    lastTick = now;
  };
  const timer = setInterval(tick, TICK_MS);
  return () => {
    clearInterval(timer);
    tick();
    return longest;
  };
}
