import { expect } from "vitest";

/** Matches an error with this code, whose message holds `text`. */
export function refusal(code, text) {
  return expect.objectContaining({ code, message: expect.stringContaining(text) });
}
