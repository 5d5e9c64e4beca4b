import { clock } from "./clock";

/** A callback's promise may never settle, or may wait for the very result that waits for it. */
const MOST_WAIT_MS = 1000;

/** Calls the user's callbacks without awaiting them, and keeps the first error, thrown or rejected. */
export class CallbackWatch {
  #failure: { readonly error: unknown } | undefined;
  #pending: number = 0;
  #stopWaiting: (() => void) | undefined;
  readonly #onFailure: (error: unknown) => void;

  constructor(onFailure: (error: unknown) => void) {
    this.#onFailure = onFailure;
  }

  /** Never throws. */
  call(callback: () => unknown): void {
    try {
      this.watch(callback());
    } catch (error) {
      this.#fail(error);
    }
  }

  /** Takes what a callback returned. */
  watch(returned: unknown): void {
    if (!isThenable(returned)) return;
    this.#pending++;
    Promise.resolve(returned).then(
      () => --this.#pending === 0 && this.#stopWaiting?.(),
      (error: unknown) => this.#fail(error),
    );
  }

  /**
   * Throws the first error. It waits for the promises that are pending, for at most `waitMs` and a
   * second, or until `signal` fires. An error that comes later is dropped.
   */
  async finish(waitMs: number = MOST_WAIT_MS, signal?: AbortSignal): Promise<void> {
    if (this.#pending > 0 && !this.#failure) {
      const stop = (): void => this.#stopWaiting?.();
      const cancelTimer = clock.after(Math.min(waitMs, MOST_WAIT_MS), stop);
      signal?.addEventListener("abort", stop);
      await new Promise<void>((resolve) => {
        this.#stopWaiting = resolve;
      });
      cancelTimer();
      signal?.removeEventListener("abort", stop);
    }
    if (this.#failure) throw this.#failure.error;
  }

  #fail(error: unknown): void {
    if (this.#failure) return;
    this.#failure = { error };
    this.#stopWaiting?.();
    this.#onFailure(error);
  }
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof Object(value).then === "function";
}
