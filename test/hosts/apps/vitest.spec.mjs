import { expect, test, vi } from "vitest";
import { report } from "./scenario.js";

test("solves", async () => {
  if (process.env.FAKE_FIRST) vi.useFakeTimers();
  const icd2s = await import("icd2s");
  vi.useFakeTimers();
  const text = await report(icd2s);
  process.stdout.write(`${text}\n`);
  expect(text).not.toContain('"error"');
}, 60_000);
