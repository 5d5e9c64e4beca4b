import { describe, expect, it } from "vitest";
import { readProblem } from "../../src/formats";
import { refusal } from "../support/refusal";
import { optimumOf, rangesOf, read } from "./reading";
import { BQPJSON } from "./samples";

const mps = (type, entry, rest) =>
  `NAME | ROWS |  N o |  ${type} r | COLUMNS |  y o -1 r ${entry} | ${rest} | ENDATA`;

describe("decimals mean what they spell", () => {
  it.each([
    ["a bound divided by its coefficient", 3, "max: y; | 0.1 y <= 0.3; | int y;"],
    ["a lower bound", 7, "min: y; | -0.3 y <= -2.1; | int y;"],
    ["a bound that no decimal spells", 3, "max: y; | 3 y <= 10; | int y;"],
    ["constants moved across", 3, "max: y; | c: 0.01 y + 10000 = 10000.03; | int y;"],
    ["constants added", 3, "min: y; | y >= 0.1 + 2.7 + 0.2; | int y;"],
    ["a range", -3, mps("G", 0.3, "RHS |  b r 0.2 | RANGES |  b r 0.7 | BOUNDS |  UI b y 9")],
    ["a real that a row fixes", 3, "max | y | st | 0.1 y = 0.3 | end"],
  ])("in %s", async (_, optimum, text) => {
    expect(await optimumOf(text)).toBe(optimum);
  });

  it("in bqpjson's scale", async () => {
    const file = { ...BQPJSON, scale: 0.1, linear_terms: [{ id: 2, coeff: 3 }] };
    expect((await readProblem(JSON.stringify(file))).matrix.energy([1, 0, 0])).toBe(0.3);
  });

  it.each(["3 y = 1", "0 y = 0", "1e-10 y = 1e10"])("so %s fixes no real", async (row) => {
    expect(rangesOf(await read(`max | y | st | ${row} | end`))).toEqual({ y: [0, Infinity] });
  });
});

describe("a whole number that a double cannot hold", () => {
  const ODD = "9007199254740993";
  const files = (number) => [
    `min | y | st | ${number} y >= 1 | end`,
    `min | y | st | y <= ${number} | end`,
    `min | y | st | y + ${number} >= 1 | end`,
    `min | y | st | [ ${number} y^2 ] >= 1 | end`,
    `min: y; | c: ${number} y >= 1;`,
    `min: y; | c: y <= ${number};`,
    mps("G", number, "RHS"),
    mps("L", 1, `RHS |  b r ${number}`),
    `t | LCL | minimize | 1 | 1 | 0 | 0 | 0 | 1 | 1 1 ${number} | 1e30 | ${"0 | ".repeat(15)}0`,
  ];

  it.each(files(ODD))("is refused in %j", async (text) => {
    await expect(read(text)).rejects.toEqual(
      refusal("PARSE_ERROR", `"${ODD}", which would be rounded`),
    );
  });

  it.each([
    `min: y; | c: y - 1 <= 9007199254740992;`,
    `min | y | st | 9.007199254740993e15 y >= 1 | end`,
  ])("is refused however it comes about: %j", async (text) => {
    await expect(read(text)).rejects.toEqual(refusal("PARSE_ERROR", "would be rounded"));
  });

  it.each([
    "9007199254740994",
    "18446744073709551616",
    "18446744073709552000",
    "9.9999999999999992e22",
  ])("differs from %s", async (number) => {
    for (const text of files(number)) expect((await read(text)).model.variables.size).toBe(1);
  });
});

describe("a huge number", () => {
  it.each(["9007199254740991", "9223372036854775807", "1e20", "1e30"])(
    "%s is no bound",
    async (huge) => {
      for (const text of [
        `min | y | bounds | -${huge} <= y <= ${huge} | general | y | end`,
        `min: y; | -${huge} <= y <= ${huge};`,
        mps("L", 1, `BOUNDS |  LO b y -${huge} |  UP b y ${huge}`),
      ])
        expect(rangesOf(await read(text))).toEqual({ y: [-Infinity, Infinity] });
    },
  );

  it.each(["9223372036854775807", "1e20", "1e30", "inf"])(
    "%s is no side of a row",
    async (huge) => {
      for (const text of [
        `min | y | st | r: y <= ${huge} | end`,
        mps("L", 1, `RHS |  b r ${huge}`),
      ]) {
        const { model, warnings } = await read(text);
        expect([model.definition.constraints.length, warnings]).toEqual([0, []]);
      }
    },
  );

  it("is a side, with a warning, where the coefficients reach it", async () => {
    for (const text of [
      "min | y | st | r: 1e21 y <= 5e21 | end",
      mps("L", 1e21, "RHS |  b r 5e21"),
    ]) {
      const { model, warnings } = await read(text);
      expect([4, 6].map((y) => model.evaluate({ y }).feasible)).toEqual([true, false]);
      expect(warnings).toEqual([expect.stringMatching(/kept as a number/)]);
    }
  });
});

describe("bounds that cross", () => {
  it.each([
    "max | a + y | st | c: a + y <= 9 | bounds | 5 <= a <= 4 | end",
    "max | a | bounds | 2.2 <= a <= 2.8 | general | a | end",
    "max | a | bounds | a >= 2 | binary | a | end",
    "max | a | bounds | a <= -1 | end",
    "max: a; | a >= 5; | a <= 4;",
    "NAME | ROWS |  N o | COLUMNS |  a o 1 | BOUNDS |  LO b a 5 |  UP b a 4 | ENDATA",
  ])("are infeasible by name in %j", async (text) => {
    const { model } = await read(text);
    expect(await model.solve({ threads: 1 })).toMatchObject({
      stopReason: "infeasible",
      conflict: ["a"],
    });
  });

  it("leave 0 to a semi-continuous variable", async () => {
    expect(await optimumOf("max | a | bounds | 5 <= a <= 4 | semi | a | end")).toBe(0);
  });
});

it("a narrow gap of a semi-continuous variable is not lost in the tolerance", async () => {
  const { model } = await read("min | a | bounds | 0.001 <= a <= 1 | semi | a | end");
  expect([0, 0.0005, 0.001].map((a) => model.evaluate({ a }).feasible)).toEqual([
    true,
    false,
    true,
  ]);
});
