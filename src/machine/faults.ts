import { QuboError } from "../support/errors";

/** What an error may say about itself. Any error that a machine throws can carry these. */
export interface FaultHints {
  /** Whether the same call may well succeed later. */
  retryable?: boolean;
  /** How long the device asks to be left alone. */
  retryAfterMs?: number;
  /** The HTTP status, if there was one. */
  status?: number;
  /** Whether the machine has done all that was asked of it, so that software is to go on alone. */
  spent?: boolean;
}

const LOST_CONNECTION: ReadonlySet<unknown> = new Set([
  "EAI_AGAIN",
  "ECONNREFUSED",
  "ECONNRESET",
  "EPIPE",
  "ETIMEDOUT",
  "UND_ERR_CONNECT_TIMEOUT",
  "UND_ERR_SOCKET",
]);

export function machineFault(message: string, hints: FaultHints = {}): QuboError & FaultHints {
  return Object.assign(new QuboError("MACHINE_FAILED", message), hints);
}

/** Time-outs, rate limits and server faults pass. "Not implemented" does not. */
export function isPassingStatus(status: number): boolean {
  return status === 408 || status === 429 || (status >= 500 && status !== 501);
}

/** The system's code for a failure, which `fetch` keeps one level down. */
export function systemCodeOf(error: unknown): string | undefined {
  const { code, cause } = Object(error);
  return [Object(cause).code, code].find((found) => typeof found === "string");
}

/** Goes by the error's own word, else by its HTTP status, else by its system code. */
export function isPassingFault(error: unknown): boolean {
  const { retryable, status }: FaultHints = Object(error);
  if (typeof retryable === "boolean") return retryable;
  if (typeof status === "number") return isPassingStatus(status);
  return LOST_CONNECTION.has(systemCodeOf(error));
}

export function requestedWaitMs(error: unknown): number {
  const { retryAfterMs }: FaultHints = Object(error);
  return typeof retryAfterMs === "number" && retryAfterMs > 0 ? retryAfterMs : 0;
}
