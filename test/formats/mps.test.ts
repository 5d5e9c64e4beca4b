import { describe, expect, it } from "vitest";
import { refusal } from "../support/refusal";
import { optimumOf, rangesOf, read } from "./reading";

const PARTS = {
  name: "NAME m",
  rows: "ROWS |  N  gain |  L  room",
  columns: "COLUMNS |  y gain -2 room 1",
  rhs: "RHS |  b room 3",
  rest: "BOUNDS",
  end: "ENDATA",
};
const file = (parts) => Object.values({ ...PARTS, ...parts }).join(" | ");

describe("MPS records", () => {
  it.each([
    ["a set that starts with a star", -6, { rhs: "RHS |  *B* room 3" }],
    ["a column that starts with a star", -6, { columns: "COLUMNS |  *y gain -2 room 1" }],
    [
      "a row that starts with $",
      -6,
      {
        rows: "ROWS |  N gain |  L $r",
        columns: "COLUMNS |  y gain -2 $r 1",
        rhs: "RHS |  b $r 3",
      },
    ],
    [
      "$ comments",
      -6,
      { rows: "ROWS |  N gain $euros |  L  room $m", rhs: "RHS |  b room 3 $at most 3" },
    ],
    ["* comments", -6, { columns: "COLUMNS |  y gain -2 *each |  y room 1 * too" }],
    ["a blank name", -6, { columns: `COLUMNS |     y  gain -2 | ${" ".repeat(14)}room 1` }],
    ["a name below NAME", -6, { name: "NAME |     m" }],
    ["a fraction", -15, { columns: "COLUMNS |  y gain -2 room 2/5" }],
    ["OBJSENS", 0, { name: "NAME m | OBJSENS |     MAX" }],
    ["OBJSEN on one line", 0, { name: "NAME m | OBJSEN MAX" }],
    ["a section over PuLP's comment", -6, { name: "OBJSENSE MIN | *SENSE:Maximize" }],
  ])("reads %s", async (_, optimum, parts) => {
    expect((await read(file(parts))).warnings).toEqual([]);
    expect(await optimumOf(file(parts))).toBe(optimum);
  });

  it("takes a column from BOUNDS if a later section uses it", async () => {
    const problem = await read(file({ rest: "BOUNDS |  UP b z 2 |  FR b w | QUADOBJ |  z w 3" }));
    expect(rangesOf(problem)).toEqual({ y: [0, Infinity], z: [0, 2], w: [-Infinity, Infinity] });
    expect(problem.model.evaluate({ y: 0, z: 2, w: -1 }).objective).toBe(-6);
  });

  const TWO = "COLUMNS |  y gain -2 room 1 |  z gain 0";
  it.each([
    [/^Line 11 and 1 more: Text after ENDATA/, -6, { end: "ENDATA | PRIORITIES | y 2" }],
    [/^Line 8: .*taken for a comment/, -6, { rhs: "RHS |   * the limits |  b room 3" }],
    [/^Line 1: Only a comment says to maximise/, 0, { name: "*SENSE:Maximize" }],
    [/repeated entry/, -3, { columns: "COLUMNS |  y gain -2 room 1 |  y room 1" }],
    [/came again/, -6, { columns: "COLUMNS |  y gain -2 |  z gain 1 |  y room 1" }],
    [/replaced an earlier/, -4, { rest: "BOUNDS |  UP b y 1 |  UP b y 2" }],
    [/bound of 0/, -6, { rest: "BOUNDS |  LO b y 2 |  SC b y 0" }],
    [/stayed an integer/, -4, { rest: "BOUNDS |  LI b y 2 |  SC b y 2.5" }],
    [/range on a row of type N/, -6, { rest: "RANGES |  r gain 1" }],
    [/both orders/, -12, { columns: TWO, rest: "BOUNDS |  BV b z | QUADOBJ |  y z -1 |  z y -1" }],
    [/one order only/, -9, { columns: TWO, rest: "BOUNDS |  BV b z | QMATRIX |  y z -2" }],
  ])("warns with %s", async (message, optimum, parts) => {
    expect((await read(file(parts))).warnings).toEqual([expect.stringMatching(message)]);
    expect(await optimumOf(file(parts))).toBeCloseTo(optimum, 4);
  });

  it.each([
    [/Line 2 is "DIRECTION"/, { name: "NAME m | DIRECTION |     MAX" }],
    [/Line 2 is "MAX"/, { name: "DIRECTION |     MAX" }],
    [/Line 2 is "MAX"/, { name: "NAME |     MAX" }],
    [/Line 3 .*only one sense/, { name: "OBJSENSE |  MAX |  MIN" }],
    [/Line 12 .*no section after ENDATA/, { end: "ENDATA | NAME m | QUADOBJ |  y y 2 | ENDATA" }],
    [/Line 8 is "\*B\* rooom 3"/, { rhs: "RHS |  *B* rooom 3" }],
    [/Line 8 .*one value/, { rhs: "RHS |  b room 3 room 4" }],
    [/Line 8 .*finite number/, { rhs: "RHS |  b gain inf" }],
    [
      /line 4 has a range and the side 1e\+30/,
      { rhs: "RHS |  b room 1e30 | RANGES |  r room 1e30" },
    ],
  ])("refuses with %s", async (message, parts) => {
    await expect(read(file(parts))).rejects.toEqual(refusal("PARSE_ERROR", message));
  });
});

it.each([
  ["0.333333333", "patience", 1],
  ["0.3333333334", "patience", 1],
  ["0.333", "infeasible", 0],
  ["0.333412345", "infeasible", 0],
  ["0.500000001", "infeasible", 0],
])("a whole row with the coefficient %s ends with %s", async (number, stopReason, warningCount) => {
  const { model, warnings } = await read(
    file({
      rows: "ROWS |  N gain |  E room",
      columns: `COLUMNS |  y gain -2 room ${number}`,
      rhs: "RHS |  b room 1",
      rest: "BOUNDS |  UI b y 9",
    }),
  );
  expect(warnings).toHaveLength(warningCount);
  expect(await model.solve({ seed: 1 })).toMatchObject({ feasible: false, stopReason });
});
