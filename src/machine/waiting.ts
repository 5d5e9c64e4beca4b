import { numberRule, type Rule } from "../support/checks";

/** Longer delays overflow a timer, which then fires at once. */
export const LONGEST_DELAY_MS: number = 2 ** 31 - 1;

export const DELAY: Rule = numberRule(0, LONGEST_DELAY_MS);
export const TIMEOUT: Rule = numberRule(1, LONGEST_DELAY_MS);

/** The outcome of `work`, or the signal's reason as soon as it fires. A late outcome is dropped. */
export async function unlessAborted<Result>(
  signal: AbortSignal,
  work: () => Result | Promise<Result>,
): Promise<Result> {
  // A caller's signal may be a polyfill without `throwIfAborted`.
  if (signal.aborted) throw signal.reason;
  let onAbort = (): void => {};
  try {
    return await new Promise<Result>((resolve, reject) => {
      onAbort = (): void => reject(signal.reason);
      signal.addEventListener("abort", onAbort);
      Promise.resolve(work()).then(resolve, reject);
    });
  } finally {
    signal.removeEventListener("abort", onAbort);
  }
}

/** Waits, and rejects as soon as the signal fires. */
export async function pause(delayMs: number, signal: AbortSignal): Promise<void> {
  if (delayMs === 0) return signal.throwIfAborted();
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    await unlessAborted(
      signal,
      () =>
        new Promise((resolve) => {
          timer = setTimeout(resolve, delayMs);
        }),
    );
  } finally {
    clearTimeout(timer);
  }
}
