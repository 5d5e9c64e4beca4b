import { describe, expect, it } from "vitest";
import { refusal } from "../support/refusal";
import { optimumOf, rangesOf, read } from "./reading";

describe("LP", () => {
  it.each([
    ["one line", 7, "Maximize y Subject To y <= 7 End"],
    [
      "one line with every section",
      5,
      "max 2 a + y st c: a + y <= 4.5 bounds y <= 9 bin a gen y end",
    ],
    ["one line with a constant", 9, "Maximize y + 2 Subject To 1 <= y <= 7 End"],
    ["a product with no star", -2, "min | - a - b - c | st | [ 3 a b ] <= 2 | bin | a b c | end"],
    ["a square with spaces", -4, "min | - 4 y + [ 2 y ^ 2 ] / 2 | general | y | end"],
    ["a range from infinity", 3, "max | y | st | r: -inf <= y <= 3 | end"],
    ["a fraction", 6, "max | y | st | r: 1/4 y <= 3/2 | general | y | end"],
    ["the level of lazy rows", 4, "max | y | st | Lazy Constraints 2 | y <= 4 | end"],
    ["a range that is empty", "infeasible", "max | y | st | r: 5 <= y <= 3 | gen | y | end"],
  ])("reads %s", async (_, optimum, text) => {
    expect(await optimumOf(text)).toBe(optimum);
  });

  describe.each(["gen", "bin", "int", "semi", "sos", "bound", "st", "min", "end"])(
    "a variable called %s",
    (name) => {
      it.each([
        [
          "in a list",
          [0, 3],
          `Subject To | c: 2 ${name} <= 7 | Bounds |  0 <= ${name} <= 3.5 | General |  ${name}`,
        ],
        ["before free", [-Infinity, Infinity], `Bounds | ${name} free`],
        ["at the start of a row", [0, Infinity], `Subject To | y <= 1 | ${name} + y <= 2`],
        ["after a line's last sign", [0, Infinity], `Subject To | y + | ${name} | <= 2`],
      ])("is a variable %s", async (_, range, rest) => {
        const problem = await read(`Maximize |  obj: y + ${name} | ${rest} | End`);
        expect(rangesOf(problem)).toEqual({ y: [0, Infinity], [name]: range });
      });
    },
  );

  it.each([
    [/Line 5 has "gen".*may start a section/, "max | x + gen | Binary | x | gen | End"],
    [
      /Line 3 has "bin".*may start a section/,
      "max | x + 2 | bin | Subject To | x + bin <= 1 | End",
    ],
    [/Line 3 .*"Minimize" or "Maximize" first/, "Maximze | x | Subject To | x <= 1 | End"],
    [/Line 4 .*no range/, "max | x | st | 1 <= x >= 3 | end"],
    [/Line 4 .*no range/, "max | x | bounds | 1 <= x >= 3 | end"],
    [/Line 4 has "gen".*one number/, "max | x + gen | st | x <= 4 gen | end"],
    [/Line 4 has "1\/3"/, "max | x | st | 1/3 x <= 4 | end"],
    [/Line 3 has "Bounds"/, "max | x + | Bounds | x <= 4 | end"],
  ])("refuses with %s", async (message, text) => {
    await expect(read(text, { format: "lp" })).rejects.toEqual(refusal("PARSE_ERROR", message));
  });

  it("keeps both rows of one name", async () => {
    const { model, warnings } = await read(
      "max | y | st | r: y <= 6 | r: y <= 5 | r_2: y <= 4 | end",
    );
    expect(model.evaluate({ y: 7 }).violations).toEqual([
      { name: "r", amount: 1 },
      { name: "r_2_", amount: 2 },
      { name: "r_2", amount: 3 },
    ]);
    expect(warnings).toEqual([expect.stringMatching(/^Line 5: A constraint's name is taken/)]);
  });

  it.each([
    [/^Line 6: .*both binary and general/, "max | y | bin | y | gen | y | end"],
    [/^Line 4: .*keyword with a colon/, "max | y | st | Bounds: | y <= 1 | end"],
  ])("warns with %s", async (message, text) => {
    expect((await read(text)).warnings).toEqual([expect.stringMatching(message)]);
    expect(await optimumOf(text)).toBe(1);
  });
});
