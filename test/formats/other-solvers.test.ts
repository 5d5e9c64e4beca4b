import loadHighs from "highs";
import { describe, expect, it } from "vitest";
import { IsingModel, Model, QuboMatrix, sum } from "../../src";
import { readProblem, writeProblem, writeResult } from "../../src/formats";
import { readSolution } from "../../src/formats/results/read-solution";
import { refusal } from "../support/refusal";
import { optimumOf, read } from "./reading";
import { lines } from "./samples";

const highs = await loadHighs();

describe("what is written", () => {
  it.each([
    ["max | y | st | y <= 2 | bounds | 3 <= y <= 8 | semi | y | end", 0],
    ["min | y | st | y >= 1 | bounds | 2.5 <= y <= 8 | semi | y | end", 2.5],
    ["min | y | st | y >= 0.0005 | bounds | 0.001 <= y <= 8 | semi | y | end", 0.001],
    ["max | y | st | y <= -1 | bounds | -8 <= y <= -3 | semi | y | end", -3],
    ["min | y | st | y >= 1 | bounds | y >= 2.5 | semi | y | end", 2.5],
    ["min | y | st | y >= 1 | bounds | y >= 2.5 | general | y | semi | y | end", 3],
  ])("of %j keeps its optimum", async (text, optimum) => {
    const problem = await read(text);
    expect([...problem.model.variables.keys()]).toEqual(["y"]);
    const [lp, mps] = ["lp", "mps"].map((format) => writeProblem(problem, format).text());
    expect(highs.solve(lp).ObjectiveValue).toBeCloseTo(optimum, 6);
    expect(mps).not.toContain("QCMATRIX");
    for (const copy of [lp, mps]) expect(await optimumOf(copy)).toBeCloseTo(optimum, 5);
  });

  it("has squares as SCIP reads them, and a term in every row", () => {
    const model = new Model();
    model.minimize(model.integer("y", 0, 5).squared());
    model.constrain("nothing", sum([]), { atMost: 1 });
    expect(writeProblem({ model }, "lp").text()).toMatch(/\[ \+ 2 y\^2 \].* nothing: 0 y <= 1\n/s);
  });

  it("has MPS fields where the fixed layout has them", async () => {
    const text = writeProblem(await read("min | 2 y | st | r: 3 y >= 1 | end"), "mps").text();
    expect(text).toContain(
      "\n G  r\nCOLUMNS\n    y         OBJ       2\n    y         r         3\n",
    );
  });

  it.each([
    ["mps", "RHS"],
    ["mps", "BND"],
    ["mps", "name"],
    ["mps", "OBJSENSE"],
    ["mps", "qmatrixvar"],
    ["lp", "quadobjvar"],
    ["lp", "lazy"],
  ])("as %s avoids the name %s", async (format, name) => {
    const written = writeProblem({ matrix: QuboMatrix.fromDense([[1]]), labels: [name] }, format);
    expect([...(await readProblem(written)).model.variables.keys()]).toEqual([`_${name}`]);
  });

  it.each(["1e-10 y >= 1", "1e15 y >= 1", "y >= 1e20"])("warns of %s", async (row) => {
    const problem = await read(`min | y | st | r: ${row} | end`);
    for (const format of ["lp", "mps"])
      expect(writeProblem(problem, format).warnings).toEqual([
        expect.stringMatching(/"r" has a number/),
      ]);
  });
});

describe("v lines", () => {
  const OPB = "* #variable= 3 | min: +1 x3 +2 x1 +4 x2 ;";

  it.each([
    "v x1 -x2 -x3",
    "c a solver | o 2 | s OPTIMUM FOUND | v -x3 | v x1 ~x2",
    "v x1",
    "s SATISFIABLE | v 1 -2 -3 0",
    "v 100",
  ])("are read from %j", async (text) => {
    expect(await readSolution(lines(text), await read(OPB))).toEqual([0, 1, 0]);
  });

  it("count the variables in order where they have other names, as written OPB does", async () => {
    const problem = { matrix: IsingModel.from({ h: [1, 2] }), labels: ["a", "b"] };
    expect(await readSolution("v -x1 x2", problem)).toEqual([-1, 1]);
    expect(await readSolution("v a -b", problem)).toEqual([1, -1]);
  });

  it("differ from the value of a variable called v", async () => {
    expect(await readSolution("v 1", await read("min | c + v | end"))).toEqual([0, 1]);
  });

  it.each(["v x1 x4", "v x1 -x1", "v 1 0 2"])("are refused for %j", async (text) => {
    await expect(readSolution(text, await read(OPB))).rejects.toEqual(
      refusal("PARSE_ERROR", "A v line has"),
    );
  });
});

describe("a .sol file", () => {
  const problemWith = (name) => ({
    matrix: QuboMatrix.fromDense([
      [1, 0],
      [0, 1],
    ]),
    labels: ["a", name],
  });
  const written = (name) =>
    writeResult(problemWith(name), { solutions: [{ solution: Uint8Array.of(0, 1) }] }, "sol");

  it.each(["a 0", "a ", "", "a\u2028b", "objective value:", "a - objective value"])(
    "refuses the name %j",
    (name) => {
      expect(() => written(name)).toThrow(refusal("INVALID_OPTION", "cannot hold"));
    },
  );

  it.each(["a b", "Solution", "v", "a\x1b[2J"])("reads back with the name %j", async (name) => {
    expect(await readSolution(written(name), problemWith(name))).toEqual([0, 1]);
    expect(written(name).warnings.length).toBe(Number(name === "a b"));
  });

  it("is refused if it gives a variable twice", async () => {
    await expect(readSolution("a 1\na 0\n", problemWith("b"))).rejects.toEqual(
      refusal("PARSE_ERROR", "Line 2"),
    );
  });
});
