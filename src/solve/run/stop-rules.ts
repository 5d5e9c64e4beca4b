import { clock } from "../../support/clock";
import type { RunOptions } from "../options";
import type { StopReason } from "../result";

/** Longer delays overflow a timer, which then fires at once. */
const LONGEST_DELAY_MS = 2 ** 31 - 1;

/**
 * Calls `stop` when time is up or the caller aborts. Watches until `ended` fires. It returns a
 * function that looks at the clock, for hosts whose timers never fire.
 */
export function watchClockAndSignal(
  { timeLimitMs, signal }: RunOptions,
  began: number,
  ended: AbortSignal,
  stop: (reason: StopReason) => void,
): (() => void) | undefined {
  if (timeLimitMs === undefined && signal === undefined) return undefined;
  // With a signal alone the timer never fires. It holds the process while a hung machine is
  // awaited, which `AbortSignal.timeout` would not.
  const deadline = began + (timeLimitMs ?? Number.POSITIVE_INFINITY);
  let cancel: () => void;
  const wait = (): void => {
    cancel = clock.after(Math.max(0, Math.min(LONGEST_DELAY_MS, deadline - clock.now())), () =>
      clock.now() >= deadline ? stop("time-limit") : wait(),
    );
  };
  const onAbort = (): void => stop("aborted");
  wait();
  if (signal?.aborted) Promise.resolve().then(onAbort);
  signal?.addEventListener("abort", onAbort);
  ended.addEventListener("abort", () => {
    cancel();
    signal?.removeEventListener("abort", onAbort);
  });
  return () => {
    if (clock.now() >= deadline) stop("time-limit");
  };
}
