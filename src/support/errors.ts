/** The stable reasons for which the library fails. Later versions may add more. */
export type ErrorCode =
  | "INVALID_INPUT"
  | "INVALID_OPTION"
  | "INVALID_CHECKPOINT"
  | "LIMIT_EXCEEDED"
  | "PARSE_ERROR"
  | "MACHINE_FAILED"
  | "WORKER_FAILED"
  | "RUN_FAILED"
  | "UNSUPPORTED_ENVIRONMENT"
  | "ABORTED";

/**
 * Every error the library raises. Test `code` rather than `instanceof`:
 * the ESM and CommonJS builds each have a class of their own.
 */
export class QuboError extends Error {
  override readonly name: string = "QuboError";
  readonly code: ErrorCode;
  /** On an error that ended a started run: the best result so far, as `solveQubo` gives it. */
  declare best?: unknown;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** Whether `error` came from either build of this library. */
export function isQuboError(error: unknown): error is QuboError {
  return error instanceof Error && error.name === "QuboError";
}

const LONGEST_QUOTE = 60;

/** A short, unambiguous rendering of any value, for an error message. */
export function describe(value: unknown): string {
  if (typeof value === "string") {
    return JSON.stringify(
      value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value,
    );
  }
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  return "length" in value && typeof value.length === "number"
    ? `an array of length ${value.length}`
    : "an object";
}

/** The message of whatever was thrown. */
export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : describe(thrown);
}

/** An error that says where the bad value is, what it is, and what was expected. */
export function badValue(
  code: ErrorCode,
  where: string,
  found: unknown,
  expected: string,
): QuboError {
  return new QuboError(code, `${where} is ${describe(found)}; expected ${expected}.`);
}
