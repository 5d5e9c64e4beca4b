import type { SolveOptions } from "./options";
import type { StopReason } from "./result";

/** Longer delays overflow a timer, which then fires at once. */
const LONGEST_DELAY_MS = 2 ** 31 - 1;

/** Calls `stop` when time is up or the caller aborts. Watches until `ended` fires. */
export function watchClockAndSignal(
  { timeLimitMs, signal }: SolveOptions,
  began: number,
  ended: AbortSignal,
  stop: (reason: StopReason) => void,
): void {
  if (timeLimitMs === undefined && signal === undefined) return;
  // With a signal alone the timer never fires. It holds the process while a hung machine is
  // awaited, which `AbortSignal.timeout` would not.
  const deadline = began + (timeLimitMs ?? Number.POSITIVE_INFINITY);
  let timer: ReturnType<typeof setTimeout>;
  const wait = (): void => {
    timer = setTimeout(
      () => (performance.now() >= deadline ? stop("time-limit") : wait()),
      Math.max(0, Math.min(LONGEST_DELAY_MS, deadline - performance.now())),
    );
  };
  const onAbort = (): void => stop("aborted");
  wait();
  if (signal?.aborted) queueMicrotask(onAbort);
  signal?.addEventListener("abort", onAbort);
  ended.addEventListener("abort", () => {
    clearTimeout(timer);
    signal?.removeEventListener("abort", onAbort);
  });
}
