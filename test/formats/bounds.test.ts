import { expect, it } from "vitest";
import { rangesOf, read } from "./reading";

const binaryWith = (bound) => read(`max | x | st | bounds | ${bound} | binary | x | end`);

it.each(["x <= 5", "x >= -3", "x free"])("a binary with %s gets a warning", async (bound) => {
  const problem = await binaryWith(bound);
  expect(rangesOf(problem)).toEqual({ x: [0, 1] });
  expect(problem.warnings).toEqual([expect.stringMatching(/^Line 5: .* stayed binary/)]);
});

it.each(["0 <= x <= 1", "x >= 0", "x = 1", "x <= +inf"])(
  "a binary with %s gets none",
  async (bound) => {
    expect((await binaryWith(bound)).warnings).toEqual([]);
  },
);

it.each([
  ["min | x | st | bounds | 3 <= x <= 2 | end", /^Line 5: .*cross/],
  ["min | x | st | bounds | x <= 9223372036854775807 | end", /^Line 5: .*no bound/],
  ["min: x; | x >= 3; | x <= 2;", /^Line 3: .*cross/],
  ["ROWS | N c | COLUMNS | x c 1 | BOUNDS | LO b x 3 | UP b x 2 | ENDATA", /^Line 7: .*cross/],
])("a warning of a bound has the bound's line: %s", async (text, warning) => {
  expect((await read(text)).warnings).toEqual([expect.stringMatching(warning)]);
});

it("a column that only has bounds is read in a file by lp_solve, and in no other", async () => {
  const text = "NAME | ROWS | N c | COLUMNS | x c 1 | BOUNDS | UP b y 4 | ENDATA";
  expect(rangesOf(await read(`*<meta creator='lp_solve v5.5'> | ${text}`)).y).toEqual([0, 4]);
  await expect(read(text)).rejects.toThrow(/Line 7 bounds "y"/);
});
