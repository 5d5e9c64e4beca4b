import { check, integerRule, type Rule } from "../support/checks";
import { QuboError } from "../support/errors";
import { TIMEOUT } from "./waiting";

/** What both bridges to dimod take. */
export interface BridgeOptions {
  /** The most variables that the other side takes in one call. */
  size: number;
  /** The calls to have under way at once. Default 1. */
  concurrency?: number;
  /** The longest that one call may take. Default 60,000. */
  timeoutMs?: number;
  /** A longer reply fails the call, and is not read to its end. Default 16 MiB. */
  maxReplyBytes?: number;
}

export const BRIDGE_RULES: Record<keyof BridgeOptions, Rule> = {
  size: integerRule(1),
  concurrency: integerRule(1, 1024),
  timeoutMs: TIMEOUT,
  maxReplyBytes: integerRule(1, 2 ** 28),
};

export function bridgeSettings(options: BridgeOptions): Required<BridgeOptions> {
  const { size, concurrency = 1, timeoutMs = 60_000, maxReplyBytes = 2 ** 24 } = options;
  check("options.size", size, BRIDGE_RULES.size, "INVALID_OPTION");
  return { size, concurrency, timeoutMs, maxReplyBytes };
}

/** Refuses an option by what is wrong with it, without its value. */
export function badSecret(where: string, found: string, expected: string): QuboError {
  return new QuboError("INVALID_OPTION", `${where} is ${found}; expected ${expected}.`);
}

/** The entries of an option that maps names to texts. */
export function textEntries(where: string, option: unknown): [string, string][] {
  if (Object.prototype.toString.call(option) !== "[object Object]") {
    throw badSecret(where, "no plain object", "an object of names and strings");
  }
  const entries = Object.entries(option as Record<string, string>);
  for (const [name, value] of entries) {
    if (typeof value === "string") continue;
    throw badSecret(`${where}[${JSON.stringify(name)}]`, `of type ${typeof value}`, "a string");
  }
  return entries;
}
