import { describe, expect, it } from "vitest";
import { refusal } from "../support/refusal";
import { optimumOf, rangesOf, read } from "./reading";

describe("lp_solve's LP", () => {
  it.each([
    ["y >= -Inf;", [-Infinity, Infinity]],
    ["-infinity <= y <= +INFINITE;", [-Infinity, Infinity]],
    ["-2 y <= Inf;", [-Infinity, Infinity]],
    ["y <= 1e30;", [0, Infinity]],
    ["y >= 3; y >= 2; y <= 5; y <= 8;", [3, 5]],
    ["y >= -5; y >= -9;", [-5, Infinity]],
    ["y <= 2.5; | integer y;", [0, 2]],
    ["bin y; | int y;", [0, 1]],
  ])("reads %j", async (statements, range) => {
    const problem = await read(`min: y; | ${statements}`);
    expect([rangesOf(problem), problem.warnings]).toEqual([{ y: range }, []]);
  });

  it.each([
    [/negative value replaced/, -3, "min: y; | y = -3;"],
    [/declaration replaced/, 7, "max: y; | c: y <= 7; | y <= 5; | free y;"],
    [/declaration replaced/, 0, "min: y; | y >= 1; | bin y;"],
    [/no sign between/, 3, "max: y + z; | c: y z <= 3;"],
    [/side replaced/, 5, "max: y; | c: y <= 3; | c: <= 5;"],
    [/ends like a power/, 4, "max: y; | c: y + y^2 <= 4;"],
    [/name is taken/, 2, "max: y; | c: y <= 3; | c: y <= 2;"],
  ])("warns with %s", async (message, optimum, text) => {
    expect((await read(text)).warnings).toEqual([expect.stringMatching(message)]);
    expect(await optimumOf(text)).toBeCloseTo(optimum, 6);
  });

  it.each([
    [/Line 1 has "min".*"min:"/, "min y + z; | c: y >= 1;"],
    [/Line 2 has "y".*"min:"/, "minimize | y + z; | c: y >= 1;"],
    [/Line 1 has "int"/, "int y; | c: y >= 1;"],
    [/Line 3 has "int".*";"/, "min: y; | c: y >= 1 | int y;"],
    [/Line 3 has "bin".*";"/, "min: y + z; | int y | bin z;"],
    [/Line 2 has "Inf".*alone/, "min: y; | c: y + Inf >= 1;"],
    [/Line 2 has infinity on both sides/, "min: y; | c: Inf >= Inf;"],
  ])("refuses with %s", async (message, text) => {
    await expect(read(text, { format: "lp-solve" })).rejects.toEqual(
      refusal("PARSE_ERROR", message),
    );
  });
});
