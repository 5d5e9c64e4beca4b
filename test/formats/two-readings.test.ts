import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { readProblem } from "../../src/formats";
import { readProblemFile } from "../../src/node/files";
import { run } from "../cli/run";
import { temporaryFolder } from "../support/folder";
import { refusal } from "../support/refusal";
import { optimumOf, read } from "./reading";
import { lines } from "./samples";

const { saved } = temporaryFolder();

describe("statements over x1 and x2", () => {
  const BOTH = "max: 4 x1 + 1 x2; | 1 x1 + 2 x2 <= 6;";

  it.each([
    [{ fileName: "plan.LP" }, 24],
    [{ fileName: "plan.lp.xz" }, 24],
    [{ fileName: "plan.opb" }, 5],
    [{ fileName: "plan.lp", format: "opb" }, 5],
  ])("follow %j", async (options, optimum) => {
    expect(await optimumOf(BOTH, options)).toBe(optimum);
  });

  it("follow the name of a path or a File", async () => {
    const path = saved("plan.lp.gz", gzipSync(lines(BOTH)));
    expect((await readProblemFile(path)).format).toBe("lp-solve");
    expect((await readProblem(new File([lines(BOTH)], "plan.lp"))).format).toBe("lp-solve");
    expect((await run(["solve", path])).stdout).toMatch(/^Objective +24 /);
  });

  it.each([BOTH, "max: 4 x1; | 2 x1 <= 6;", "min: 1 x1 + 1 x2; | 1 x1 >= 1;"])(
    "with no name to go by, %j reads two ways",
    async (text) => {
      await expect(read(text)).rejects.toEqual(
        refusal("INVALID_OPTION", /two ways.*opb or lp-solve/),
      );
    },
  );

  it.each([
    ["max: 4 x1 + 1 x2; | x1 + 2 x2 <= 6;", "lp-solve", []],
    ["max: 4 x1 + 1 ~x2;", "opb", []],
    ["max: 4 x1 + 1 x1 x2;", "opb", []],
    [
      "min: +4 x1 -1 x2; | +1 x1 +2 x2 >= 1;",
      "opb",
      [expect.stringMatching(/also reads as lp_solve/)],
    ],
  ])("%j is %s", async (text, format, warnings) => {
    expect(await read(text)).toMatchObject({ format, warnings });
  });
});

describe("clauses that look like a table", () => {
  const SQUARE = "4 1 0 | 6 -1 0 | 1 2 0";

  it("are clauses, with a warning unless the name says so", async () => {
    expect(await optimumOf(SQUARE)).toBe(4);
    expect((await read(SQUARE)).warnings).toEqual([
      expect.stringMatching(/also reads as a square/),
    ]);
    expect((await read(SQUARE, { fileName: "a.wcnf" })).warnings).toEqual([]);
  });

  it("follow the file's name", async () => {
    expect((await read(SQUARE, { fileName: "a.csv" })).format).toBe("csv");
    expect((await read("4 1 0 | 6 2 0", { fileName: "a.wcnf" })).format).toBe("wcnf");
  });
});

it.each([
  [/Line 2 .*ends in 0/, "h 1 0 | 3 1 | 5 -1 0", "wcnf"],
  [/Line 1 has "maximize"/, "maximize 3 x1 | +1 x1 >= 1;", "opb"],
])("a line that may be data is refused: %s", async (message, text, format) => {
  await expect(read(text, { format })).rejects.toEqual(refusal("PARSE_ERROR", message));
});

it("says that SCIP's scale of an OPB objective is not applied", async () => {
  const { warnings } = await read("* Obj. scale : 0.5 | * Obj. offset : 0 | min: +1 x1;");
  expect(warnings).toEqual([expect.stringMatching(/^Line 1: .*scale was not applied/)]);
});

describe("QPLIB", () => {
  const file = (entry, linear = "0") =>
    `t | QBN | minimize | 2 | 1 | ${entry} | 0 | ${linear} | 0 | 1e20 | 0 | 0 | 0 | 0 | 0 | 0`;

  it("takes a comment that starts with a digit", async () => {
    expect(await optimumOf(file("2 1 -6  1st and only: 1 pair"))).toBe(-3);
    expect(await optimumOf(file("2 1 -6  1 pair"))).toBe(-3);
  });

  it.each([
    [/Line 6 is "1 2 1 -6"/, file("1 2 1 -6")],
    [/Line 6 is "2 1 inf"/, file("2 1 inf")],
    [/Line 10 .*one value/, file("2 1 -6", "2 | 1 4 | 1 5")],
  ])("refuses with %s", async (message, text) => {
    await expect(read(text)).rejects.toEqual(refusal("PARSE_ERROR", message));
  });
});

it.each([
  "min | caf\u00e9 + cafe\u0301 | end",
  "min: \u00c5 + \u212b;",
  "source,target,weight | caf\u00e9,cafe\u0301,1",
  "{\"('caf\u00e9', 'cafe\u0301')\": 1}",
])("warns of names that differ only in Unicode form in %j", async (text) => {
  expect((await read(text)).warnings).toContainEqual(expect.stringMatching(/Unicode form/));
  const plain = await read(text.replace(/e\u0301|\u212b/, "b"));
  expect(plain.warnings).not.toContainEqual(expect.stringMatching(/Unicode form/));
});
