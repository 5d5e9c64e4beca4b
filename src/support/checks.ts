import { badValue, type ErrorCode, QuboError } from "./errors";
import { LIMITS } from "./limits";

/** What a value must be, as a test and in words. */
export interface Rule {
  readonly expected: string;
  accepts(value: unknown): boolean;
}

export const FINITE: Rule = { expected: "a finite number", accepts: Number.isFinite };

export const POSITIVE: Rule = {
  expected: "a finite number above 0",
  accepts: (value: unknown): boolean => Number.isFinite(value) && (value as number) > 0,
};

/** For an option that has a check of its own: one with parts, or one that no message may quote. */
export const CHECKED_APART: Rule = { expected: "", accepts: (): boolean => true };

export const BOOLEAN: Rule = {
  expected: "true or false",
  accepts: (value: unknown): boolean => typeof value === "boolean",
};

export const FUNCTION: Rule = {
  expected: "a function",
  accepts: (value: unknown): boolean => typeof value === "function",
};

/** By its shape, as a signal from another realm or a polyfill is no instance of ours. */
export const ABORT_SIGNAL: Rule = {
  expected: "an AbortSignal",
  accepts: (value: unknown): boolean =>
    typeof (value as AbortSignal | null)?.addEventListener === "function",
};

export function integerRule(least: number, most: number = Number.MAX_SAFE_INTEGER): Rule {
  return {
    expected:
      most === Number.MAX_SAFE_INTEGER
        ? `a safe integer of at least ${least}`
        : `an integer from ${least} to ${most}`,
    accepts: (value: unknown): boolean =>
      Number.isInteger(value) && (value as number) >= least && (value as number) <= most,
  };
}

export function numberRule(least: number, most: number = Number.MAX_VALUE): Rule {
  return {
    expected:
      most === Number.MAX_VALUE
        ? `a finite number of at least ${least}`
        : `a number from ${least} to ${most}`,
    accepts: (value: unknown): boolean =>
      typeof value === "number" && value >= least && value <= most,
  };
}

export function choiceRule(...choices: readonly string[]): Rule {
  return {
    expected: `one of ${choices.map((choice) => `"${choice}"`).join(", ")}`,
    accepts: (value: unknown): boolean => choices.includes(value as string),
  };
}

export function check(
  where: string,
  value: unknown,
  rule: Rule,
  code: ErrorCode = "INVALID_INPUT",
): void {
  if (!rule.accepts(value)) throw badValue(code, where, value, rule.expected);
}

/** Refuses unknown names and bad values. An option that is `undefined` counts as absent. */
export function checkOptions<Options extends object>(
  where: string,
  options: Options,
  rules: Readonly<Record<keyof Options, Rule>>,
): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw badValue("INVALID_OPTION", where, options, "an object");
  }
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) {
      const known = Object.keys(rules).join(", ");
      throw new QuboError(
        "INVALID_OPTION",
        `${where}.${name} is not an option; expected one of ${known}.`,
      );
    }
    if (value === undefined) continue;
    check(`${where}.${name}`, value, rules[name as keyof Options], "INVALID_OPTION");
  }
}

/** Whether `checkOptions` would pass. It is quicker, as it makes no message. */
export function areOptions(options: object, rules: Readonly<Record<string, Rule>>): boolean {
  if (typeof options !== "object" || options === null || Array.isArray(options)) return false;
  for (const name in options) {
    const value: unknown = options[name as keyof object];
    if (!Object.hasOwn(rules, name) || (value !== undefined && !rules[name].accepts(value)))
      return false;
  }
  return true;
}

export function isArrayLike(value: unknown): value is ArrayLike<unknown> {
  return (
    typeof value === "object" &&
    value !== null &&
    Number.isSafeInteger((value as ArrayLike<unknown>).length)
  );
}

export function checkLength(
  where: string,
  values: unknown,
  length: number,
  code: ErrorCode = "INVALID_INPUT",
): void {
  if (isArrayLike(values) && values.length === length) return;
  throw badValue(code, where, values, `an array of length ${length}`);
}

export function checkSize(where: string, size: number): void {
  if (Number.isInteger(size) && size > LIMITS.variables) {
    throw badValue("LIMIT_EXCEEDED", where, size, `at most ${LIMITS.variables} variables`);
  }
  check(where, size, integerRule(0, LIMITS.variables));
}

/** A checked copy of a vector of 0s and 1s. */
export function toBits(
  where: string,
  values: ArrayLike<number>,
  size: number,
  code: ErrorCode = "INVALID_INPUT",
): Uint8Array {
  checkLength(where, values, size, code);
  const bits = new Uint8Array(size);
  for (let i = 0; i < size; i++) {
    const value = values[i];
    if (value !== 0 && value !== 1) throw badValue(code, `${where}[${i}]`, value, "0 or 1");
    bits[i] = value;
  }
  return bits;
}

/** A checked copy of a vector of −1s and +1s. */
export function toSpins(
  where: string,
  values: ArrayLike<number>,
  size: number,
  code: ErrorCode = "INVALID_INPUT",
): Int8Array {
  checkLength(where, values, size, code);
  const spins = new Int8Array(size);
  for (let i = 0; i < size; i++) {
    const value = values[i];
    if (value !== -1 && value !== 1) {
      const hint = value === 0 ? " (a bit x is the spin 2x - 1)" : "";
      throw badValue(code, `${where}[${i}]`, value, `-1 or +1${hint}`);
    }
    spins[i] = value;
  }
  return spins;
}

/** A checked copy of a list of distinct variable indices. */
export function toVariables(where: string, values: ArrayLike<number>, size: number): Uint32Array {
  if (!isArrayLike(values)) throw badValue("INVALID_INPUT", where, values, "an array of indices");
  const index = integerRule(0, size - 1);
  const seen = new Set<number>();
  for (let k = 0; k < values.length; k++) {
    check(`${where}[${k}]`, values[k], index);
    if (seen.has(values[k])) {
      throw badValue("INVALID_INPUT", `${where}[${k}]`, values[k], "each variable only once");
    }
    seen.add(values[k]);
  }
  return Uint32Array.from(seen);
}

/** A checked copy of a vector of finite numbers. */
export function toScores(where: string, values: ArrayLike<number>, size: number): Float64Array {
  checkLength(where, values, size);
  // A loop that sees one type of array is far quicker.
  const isTyped = values instanceof Float64Array || values instanceof Uint32Array;
  const scores = isTyped
    ? new Float64Array(values)
    : Float64Array.from({ length: size }, (_, i) =>
        typeof values[i] === "number" ? values[i] : Number.NaN,
      );
  const wrong = firstNotFinite(scores);
  if (wrong < size) check(`${where}[${wrong}]`, values[wrong], FINITE);
  return scores;
}

function firstNotFinite(values: Float64Array): number {
  let i = 0;
  while (i < values.length && values[i] - values[i] === 0) i++;
  return i;
}
