import { describe, expect, it } from "vitest";
import { readProblem, writeProblem } from "../../src/formats";
import { allEvaluations } from "../support/models";
import { refusal } from "../support/refusal";
import { read } from "./reading";

const boundsOf = ({ variables }) => [...variables.values()].map(({ min, max }) => [min, max]);
const feasibleValues = (model) =>
  allEvaluations(model).flatMap(({ feasible, values }) => (feasible ? Object.values(values) : []));
const INTEGERS = "COLUMNS |  M 'MARKER' 'INTORG'";

describe("MPS", () => {
  const oneColumn = (type, rest) =>
    `NAME | ROWS |  N cost |  ${type} r | ${INTEGERS} |  x cost 1 r 1 | ${rest} | ENDATA`;

  it.each([
    ["L", "", [0, 1, 2, 3, 4]],
    ["G", "", [4, 5, 6, 7]],
    ["E", "", [4]],
    ["L", "RANGES |  R r -2 | ", [2, 3, 4]],
    ["G", "RANGES |  R r -2 | ", [4, 5, 6]],
    ["E", "RANGES |  r 2 | ", [4, 5, 6]],
    ["E", "RANGES |  R r -2 | ", [2, 3, 4]],
  ])("reads a row of type %s with %j", async (type, ranges, values) => {
    const { model, format } = await read(
      oneColumn(type, `RHS |  B r 4 | ${ranges}BOUNDS |  UP B x 7`),
    );
    expect([format, feasibleValues(model)]).toEqual(["mps", values]);
  });

  it.each([
    ["", [0, 1]],
    [" UP B x 5", [0, 5]],
    [" UP x 5", [0, 5]],
    [" UP B x 1e30", [0, Infinity]],
    [" UP B x -5", [-Infinity, -5]],
    [" LO B x 2", [2, Infinity]],
    [" LI B x -9 |  UI B x -5", [-9, -5]],
    [" FX B x 3", [3, 3]],
    [" FR B x", [-Infinity, Infinity]],
    [" MI x |  UP x 4", [-Infinity, 4]],
    [" PL B x", [0, Infinity]],
    [" BV B x 1.0", [0, 1]],
  ])("reads the bounds %j", async (bounds, expected) => {
    expect(boundsOf((await read(oneColumn("G", `BOUNDS | ${bounds}`))).model)).toEqual([expected]);
  });

  it("lets a semi-continuous integer be 0", async () => {
    const { model } = await read(oneColumn("G", "BOUNDS |  LO B x 3 |  SC B x 5"));
    expect(feasibleValues(model)).toEqual([0, 3, 4, 5]);
  });

  it.each(["OBJSENSE |     MAX", "OBJSENSE MAXIMIZE", "OBJSENSE | MAX", "*SENSE:Maximize"])(
    "maximises after %j",
    async (sense) => {
      const { model } = await read(
        oneColumn("G", "RHS |  B cost -10").replace("NAME", `NAME | ${sense}`),
      );
      expect((await model.solve()).objective).toBe(11);
    },
  );

  const twoColumns = (rest) =>
    `NAME | ROWS |  N cost |  L r | ${INTEGERS} |  x cost 0 |  y cost 0 | BOUNDS |  UP B x 9 |  UP B y 9 | ${rest} | ENDATA`;

  it.each([
    ["QUADOBJ |  x x 2 |  x y 10", 64, []],
    ["QMATRIX |  x x 2 |  x y 10 |  y x 10", 64, []],
    ["QSECTION cost |  x x 2 |  x y 10", 64, []],
    ["QSECTION r |  x x 2 |  x y 10", 0, [64]],
    ["QCMATRIX r |  x x 1 |  x y 5 |  y x 5", 0, [64]],
  ])("reads %j as x² + 10xy", async (section, objective, amounts) => {
    const found = (await read(twoColumns(section))).model.evaluate({ x: 2, y: 3 });
    expect([found.objective, found.violations.map(({ amount }) => amount)]).toEqual([
      objective,
      amounts,
    ]);
  });

  it("reads names with spaces in the fixed layout", async () => {
    const { model } = await read(
      "NAME          TWO WORDS | ROWS |  N  THE COST |  G  ROW 1 | COLUMNS | " +
        "    MARKER                 'MARKER'                 'INTORG' | " +
        "    MY X      THE COST           2.0   ROW 1              1.0 | RHS | " +
        "              ROW 1              3.0 | BOUNDS |  UP BND       MY X               4.0 | ENDATA",
    );
    expect(await model.solve()).toMatchObject({ values: { "MY X": 3 }, objective: 6 });
  });

  it("says what it skips", async () => {
    const { warnings } = await read(oneColumn("N", "RHS |  A cost 1 |  B cost 2"));
    expect(warnings).toEqual([
      expect.stringMatching(/^Line 10: .*first set/),
      expect.stringMatching(/^Line 4: A free row/),
    ]);
  });

  it.each([
    [oneColumn("G", "RHS |  B s 1"), /Line 9 .*rows from ROWS/],
    [oneColumn("G", "RHS |  B r 1 |  B r 2"), /Line 10 .*one value/],
    [oneColumn("G", "BOUNDS |  UP B z 1"), /Line 9 .*column from COLUMNS/],
    [oneColumn("G", "BOUNDS |  UP B x"), /Line 9 .*with a number/],
    [oneColumn("G", "BOUNDS |  XX B x 1"), /Line 9 .*UP, LO/],
    [oneColumn("G", "GENCONS"), /Line 8 .*GENCONS section/],
    [oneColumn("G", "RHS").replace(" | ENDATA", ""), /ends at line 8; expected ENDATA/],
    [`${oneColumn("G", "RHS")} | ROWS`, /Line 10 .*after ENDATA/],
  ])("refuses %j", async (text, message) => {
    await expect(read(text)).rejects.toThrow(refusal("PARSE_ERROR", message));
  });
});

describe("OPB", () => {
  it("reads products and negated literals, however they are spaced", async () => {
    const { model, format } = await read(
      "min: +2 ~x1 x2 -3 x1 | +5 ~x1 ~x2; +1 x1 + 1 x2>=1 ; 4 x1 x2 = 0;",
    );
    const found = allEvaluations(model).map(({ objective, feasible }) => [objective, feasible]);
    expect([format, found]).toEqual([
      "opb",
      [
        [5, false],
        [2, true],
        [-3, true],
        [-3, false],
      ],
    ]);
  });

  it("gives a matrix to programs that expect one of every format but LP", async () => {
    const problem = await read("min: -1 x1 -2 x2; -1 x1 -1 x2 >= -1;");
    expect([problem.labels, problem.matrix.energy([0, 1])]).toEqual([["x1", "x2"], -2]);
    expect(problem.matrix.energy([1, 1])).toBeGreaterThan(0);
  });

  it.each([
    ["min: +1 x1; | +9007199254740993 x1 >= 1;", /Line 2 has "\+9007199254740993".*below 2⁵³/],
    ["min: +1 x1; | +1 x1 >= -9007199254740992;", /Line 2 .*below 2⁵³/],
    ["min: +1 x1; | +1.5 x1 >= 1;", /Line 2 has "\+1.5"/],
    ["min: +1 x1; | +1 x1 > 0;", /Line 2 has ">"/],
    ["min: +1 x1; | +1 x1 >= 1", /ends at line 2; expected ";"/],
    ["min: +1 x1; | +1 x1 >= 1 | +1 x2 >= 1;", /Line 3 has "\+1"; expected ";"/],
    ["+1 x1 >= 1; | min: +1 x1;", /Line 2 .*first statement/],
    ["* #variable= 1 #constraint= 2 | +1 x1 >= 1;", /the 2 constraints that it declares/],
    ["* #variable= 1 #constraint= 1 | soft: 5; | [2] +1 x1 >= 1;", /Line 2 .*WBO/],
  ])("refuses %j", async (text, message) => {
    await expect(read(text)).rejects.toThrow(refusal("PARSE_ERROR", message));
  });
});

it("LP keeps products in rows and integers with no bound, there and back", async () => {
  const first = await read(
    "min | x | st | c: y + [ 2 x * y - x ^ 2 ] >= 3 | bounds | y free | general | x y | end",
  );
  const { model } = await readProblem([...writeProblem(first, "lp")].join(""));
  expect(boundsOf(model)).toEqual([
    [0, Infinity],
    [-Infinity, Infinity],
  ]);
  expect(model.evaluate({ x: 5, y: 2 }).violations).toEqual([{ name: "c", amount: 6 }]);
});

describe("xz", () => {
  // Made with: printf 'min: +1 x1 +2 x2;\n' | xz, and the same for '+1 x1 +1 x2 >= 2;\n'.
  const [objective, row] = [
    "/Td6WFoAAATm1rRGAgAhARYAAAB0L+WjAQARbWluOiArMSB4MSArMiB4MjsKAAAAT8uPH9KhGKoAASoSSwhUvB+2830BAAAAAARZWg==",
    "/Td6WFoAAATm1rRGAgAhARYAAAB0L+WjAQARKzEgeDEgKzEgeDIgPj0gMjsKAAAAV01eS2vQHTQAASoSSwhUvB+2830BAAAAAARZWg==",
  ].map((text) => Buffer.from(text, "base64"));

  it("reads every stream of a file", async () => {
    const { model } = await readProblem([objective, new Uint8Array(8), row]);
    expect((await model.solve()).objective).toBe(3);
  });

  it("refuses a file that is cut off or changed, and then reads the next", async () => {
    const changed = objective.map((byte, k) => (k === 34 ? byte ^ 1 : byte));
    for (const bytes of [
      objective.subarray(0, 40),
      changed,
      Buffer.concat([objective, Buffer.from("junk")]),
    ]) {
      await expect(readProblem(bytes)).rejects.toThrow(
        refusal("PARSE_ERROR", /xz data is cut off or damaged/),
      );
    }
    expect((await readProblem(objective)).format).toBe("opb");
  });
});
