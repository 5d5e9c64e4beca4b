import pRetry, { type RetryContext } from "p-retry";
import type { IsingModel } from "../problem/ising-model";
import { checkOptions, FUNCTION, integerRule } from "../support/checks";
import { messageOf } from "../support/errors";
import { checkMachineShape } from "./answers";
import { capacityOf } from "./capacity";
import { isPassingFault, requestedWaitMs } from "./faults";
import type { IsingAnswer, IsingMachine, MachineContext } from "./ising-machine";
import { DELAY, pause } from "./waiting";

/** Options for {@link withRetries}. */
export interface RetryOptions {
  /** The most tries after the first. Default 3. */
  retries?: number;
  /** The least wait before the first retry. It doubles each time, with jitter. Default 100. */
  delayMs?: number;
  /** The longest back-off. A device that asks for a longer wait is not retried. Default 60,000. */
  maxDelayMs?: number;
  /**
   * Which errors pass. Default: those with `retryable: true`; else those with a `status` of 408,
   * 429 or 5xx but 501; else those with the `code` of a lost connection.
   */
  isRetryable?: (error: unknown) => boolean;
}

/**
 * Calls again after a passing fault. An error's `retryAfterMs` is waited out before the back-off.
 * When the tries are used up, the last error is thrown as it came.
 */
export function withRetries(machine: IsingMachine, options: RetryOptions = {}): IsingMachine {
  checkMachineShape("machine", machine, "INVALID_INPUT");
  checkOptions("options", options, {
    retries: integerRule(0),
    delayMs: DELAY,
    maxDelayMs: DELAY,
    isRetryable: FUNCTION,
  });
  const { retries = 3, delayMs = 100, maxDelayMs = 60_000, isRetryable = isPassingFault } = options;

  async function solve(problem: IsingModel, context: MachineContext): Promise<IsingAnswer> {
    const { signal, initial, report } = context;
    const attempt = async (): Promise<IsingAnswer> => {
      try {
        return await machine.solve(problem, { ...context, initial: initial.slice() });
      } catch (cause) {
        throw new FailedTry("", { cause });
      }
    };
    const shouldRetry = async ({ error: { cause } }: RetryContext): Promise<boolean> => {
      const waitMs = requestedWaitMs(cause);
      if (signal.aborted || !(await isRetryable(cause)) || waitMs > maxDelayMs) return false;
      report?.({ kind: "retry", message: messageOf(cause) });
      await pause(waitMs, signal);
      return true;
    };
    const backOff = { minTimeout: delayMs, maxTimeout: maxDelayMs, randomize: true };
    return pRetry(attempt, { ...backOff, retries, signal, shouldRetry }).catch((error: unknown) => {
      throw error instanceof FailedTry ? error.cause : error;
    });
  }

  return { ...capacityOf(machine), solve };
}

/** Carries an error past p-retry, which has rules of its own for `TypeError`s and non-errors. */
class FailedTry extends Error {}
