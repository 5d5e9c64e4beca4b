import { expect } from "vitest";

/** Matches an error with this code, whose message holds `text` or matches it. */
export function refusal(code, text) {
  const message =
    text instanceof RegExp ? expect.stringMatching(text) : expect.stringContaining(text);
  return expect.objectContaining({ code, message });
}
