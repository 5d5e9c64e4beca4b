import fc from "fast-check";
import { Model, not, solveQubo, sum } from "icd2s";
import { describe, expect, it } from "vitest";
import { readProblem, writeProblem, writeResult } from "../../src/formats";
import { readSolution } from "../../src/formats/results/read-solution";
import { run } from "../cli/run";
import { temporaryFolder } from "../support/folder";
import { allEvaluations } from "../support/models";
import { refusal } from "../support/refusal";
import { read } from "./reading";
import { BQM, lines, SAMPLES } from "./samples";

const { at, saved } = temporaryFolder();

async function optimumOf(text) {
  const problem = await read(text);
  if (!problem.model) return (await solveQubo(problem.matrix, { sense: problem.sense })).energy;
  const { feasible, objective } = await problem.model.solve({ seed: 1, threads: 1, maxEpochs: 8 });
  return feasible ? objective : "infeasible";
}

const A = [
  [0, 0, -3],
  [1, 1, -2],
  [2, 2, -4],
  [0, 1, 4],
  [0, 2, 1],
  [1, 2, 5],
];
const NAMED = A.map(([i, j, weight]) => ["abc"[i], "abc"[j], weight]);
const table = (header, rows, mark = ",") =>
  [header, ...rows.map((row) => row.join(mark))].join("\n");
const dict = (rows, entry) => `{${rows.map(entry).join(", ")}}`;
const MPS =
  "NAME | ROWS |  N o |  G r | COLUMNS |  a o 1 r 1 |  b o 1 r 1 |  c o 5 | RHS |  B r 2 | BOUNDS |  BV B a |  BV B b |  BV B c";

describe("files as people write them", () => {
  it.each([
    ["a square list", -2, "i,j,weight | 0,0,-1 | 1,1,-2 | 0,1,4"],
    ["a square list with tabs", -2, "i\tj\tweight | 0\t0\t-1 | 1\t1\t-2 | 0\t1\t4"],
    ["a square list in another order", -2, "weight,i,j | -1,0,0 | -2,1,1 | 4,0,1"],
    ["a list with notes", -2, "u,v,note,bias | a,a,x,-1 | b,b,,-2 | a,b,y,4"],
    [
      "a matrix whose labels could head a list",
      -1,
      "name,i,j,weight | i,-1,0,0 | j,0,1,0 | weight,0,0,1",
    ],
    ["a data frame", -6, table("i,j,weight", A)],
    [
      "a data frame with its index",
      -6,
      table(
        ",u,v,bias",
        A.map((row, k) => [k, ...row]),
      ),
    ],
    ["any header", -6, table("left,right,strength", A)],
    ["names", -6, table("source,target,weight", NAMED)],
    ["names with no header", -6, table("", NAMED, " ")],
    ["JSON rows", -6, "[[-3, 4, 1], [0, -2, 5], [0, 0, -4]]"],
    ["JSON entries", -6, JSON.stringify(A)],
    ["named JSON entries", -6, JSON.stringify(NAMED)],
    ["JSON keys", -6, dict(A, ([i, j, w]) => `"(${i}, ${j})": ${w}`)],
    ["bare JSON keys", -6, dict(NAMED, ([i, j, w]) => `"${i},${j}": ${w}`)],
    ["a dict", -6, dict(A, ([i, j, w]) => `(${i}, ${j}): ${w}.0`)],
    [
      "NumPy's scalars",
      -6,
      `defaultdict(<class 'int'>, ${dict(A, ([i, j, w]) => `(np.int64(${i}), ${j}): np.float64(${w})`)})`,
    ],
    ["PyQUBO's offset", -4, `(${dict(NAMED, ([i, j, w]) => `('${i}[0]', '${j}[0]'): ${w}`)}, 2.0)`],
    ["grouped thousands", -1004.25, "-1\u00a0004,25;1 | 0;2"],
    ["grouped thousands in a list", -1004.25, "i;j;weight | 0;0;-1\u202f004,25"],
    [
      "unsigned integers",
      0,
      "%%MatrixMarket matrix coordinate unsigned-integer general | 2 2 1 | 1 2 3",
    ],
    ["a skew matrix", 0, "%%MatrixMarket matrix coordinate real skew-symmetric | 2 2 1 | 2 1 -3"],
    ["a skew array", 0, "%%MatrixMarket matrix array real skew-symmetric | 3 3 | -1 | -2 | -3"],
    ["qs", 4, "# ObjectiveOffset 7 | 2 2 | 1 1 1 | 1 2 -2"],
    ["Int", 6, "Maximize | x + y | Subject To | x + y <= 6 | y <= 5 | Binary | x | Int | y | End"],
    ["a comma in a name", -1, "Minimize | obj: - ,a | Binary | ,a | End"],
    ["a constant", 6, "min | o: +7 ONE -1 x | s.t. | c: ONE = 1.0 | binary | x | end"],
    ["a lazy row", 1, "max | a + b | st | Lazy Constraints | a + b <= 1 | bin | a b | end"],
    ["an indicator", 2, "min | a + b + 5 c | st | r: c = 0 -> a + b >= 2 | bin | a b c | end"],
    ["a set", 3.5, "max | x + y | st | bounds | x <= 2 | y <= 3.5 | sos | s: S1:: x:1 y:2 | end"],
    [
      "a semi-continuous real",
      2.5,
      "min | x | st | x >= 1 | bounds | 2.5 <= x <= 4 | semi-continuous | x | end",
    ],
    ["an MPS indicator", 2, `${MPS} | INDICATORS |  IF r c 0 | ENDATA`],
    ["an MPS set", "infeasible", `${MPS} | SOS |  S1 SOS s 1 |     a 1 |     b 2 | ENDATA`],
    ["a long OPB product", -2, "min: 1 x1 1 x2 -4 x1 x2 ~x3 ;"],
    ["lp_solve", 3, "min: 3a + b + 2c; c1: a + b + c >= 2; bin a, b, c;"],
    [
      "lp_solve's bounds and ranges",
      9.5,
      "/* a */ max: 2 x1 + x2; | -x1 >= -3.7; | r: x1 + x2 >= 1; | r: <= 6.5; // b | int x1;",
    ],
    ["lp_solve's two sides", -3, "min: x; | 3 x + 2 >= 2 x - 1; | free x;"],
    ["lp_solve's set", 3, "max: x + y; | x <= 2; | 1 <= y + 1 <= 4; | sos1 | s: x:1, y:2;"],
    ["CNF", "infeasible", "c no | p cnf 2 3 | 1 2 | 0 -1 0 | -2 0 | % | 0"],
    ["old WCNF", 3, "p wcnf 2 4 9 | 9 1 2 0 | 3 -1 0 | 4 -2 0 | 2 1 -2 0"],
    ["new WCNF", 3, "c x | h 1 2 0 | 3 -1 0 | 4 -2 0 | 2 1 -2 0"],
    ["WCNF with no hard clause", 2, "2 1 0 | 3 -1 0 | 4 -1 2 0"],
    [
      "QPLIB with a quadratic row and mixed variables",
      7.5,
      "t | LGQ | maximize | 2 # variables | 1 | 1 | 1 | 2 2 | 0.5 | 1 | 1 2 1 2 | 0 | 1e20 | -1e20 | 0 | 3 | 0 | 0 | 0 | 3 | 0 | 1 | 0 | 0 | 0 | 0 | 0 | 0 | 0 | 0 | 0",
    ],
  ])("reads %s", async (_, optimum, text) => {
    expect(await optimumOf(text)).toBe(optimum);
  });

  it("keeps the names of a list", async () => {
    expect((await read(table("source,target,weight", NAMED))).labels).toEqual(["a", "b", "c"]);
  });

  it.each([
    [/3×3 matrix or a list/, "first,second,weight | 0,0,-1 | 1,1,-2 | 0,1,4"],
    [/Line 3 .*two variables/, "i,j,weight | 0,0,-1 | 1,1"],
    [/2⁵³/, JSON.stringify(BQM).replace('"a"', "9007199254740993")],
    [/2⁵³/, "{(0, ('x', 9007199254740993)): 1}"],
    [/Line 2 has the key \[0,1\]/, '{"(0, 1)": 1, | "(0,1)": 2}'],
    [/^Item \[1\]\[0\] is "n\/a"; expected a finite number/, '[[1, 2], ["n/a", 3]]'],
    [/^Item \[0\]\[2\] is null; expected a finite number/, '[["a", "b", null]]'],
    [/SOS2/, "min | x | sos | s: S2:: x:1 | end"],
    [/SOS2/, `${MPS} | SOS |  S2 SOS s 1 | ENDATA`],
    [/SOS2/, "max: x; | sos2 | s: x:1;"],
    [
      /General Constraints.*not supported/,
      "min | x | General Constraints | g: x = MAX ( y ) | end",
    ],
    [/Line 3: .*options.when/, "min | x | st c: y = 1 -> x >= 1 | end"],
    [/Line 2 .*from −2 to 2/, "p cnf 2 1 | 1 3 0"],
    [/2 clauses that it declares/, "p cnf 2 2 | 1 2 0"],
    [/2⁵³/, "h 1 0 | 9007199254740993 -1 0"],
  ])("refuses with %s", async (message, text) => {
    await expect(read(text)).rejects.toEqual(refusal("PARSE_ERROR", message));
  });

  it("warns of a name that only a type section has", async () => {
    expect((await read("min | x | bin | x | Integrals | end")).warnings).toEqual([
      expect.stringMatching(/^Line 5: A name appears only/),
    ]);
  });

  it.each(SAMPLES)(
    "gives a problem or its own error for any damage to $format",
    async ({ format, text }) => {
      const damage = fc.tuple(
        fc.nat(text.length),
        fc.nat(4),
        fc.constantFrom("", "\n", " ", "-", "0", "9e999", ";", ":", "(", "x", "/*"),
      );
      await fc.assert(
        fc.asyncProperty(damage, async ([from, length, filler]) => {
          const damaged = text.slice(0, from) + filler + text.slice(from + length);
          const outcome = await readProblem(damaged, { format }).catch((error) => error);
          expect(outcome.format ? "read" : outcome.name).toMatch(/^(?:read|QuboError)$/);
        }),
        { seed: 1, numRuns: 150 },
      );
    },
  );
});

describe("written models", () => {
  const term = fc.tuple(fc.integer({ min: -5, max: 5 }), fc.array(fc.nat(2), { maxLength: 2 }));
  const body = fc.array(term, { minLength: 1, maxLength: 4 });
  const row = fc.tuple(
    body,
    fc.constantFrom("atLeast", "atMost", "equals"),
    fc.integer({ min: -3, max: 3 }),
    fc.boolean(),
  );

  it.each(["lp", "mps", "opb"])("mean the same when %s is read back", async (format) => {
    await fc.assert(
      fc.asyncProperty(
        body,
        fc.array(row, { maxLength: 3 }),
        fc.boolean(),
        async (objective, rows, isMax) => {
          const model = new Model();
          const variables = [
            model.binary("a"),
            model.binary("b"),
            format === "opb" ? model.binary("c") : model.integer("c", -2, 1),
          ];
          const expressionOf = (terms) =>
            sum(
              terms.map(([weight, factors]) =>
                factors.reduce((product, k) => variables[k].times(product), weight),
              ),
            );
          model[isMax ? "maximize" : "minimize"](expressionOf(objective));
          for (const [k, [terms, side, bound, hasCondition]] of rows.entries())
            model.constrain(`r${k}`, expressionOf(terms), {
              [side]: bound,
              when: hasCondition ? not(variables[0]) : undefined,
            });
          const copy = await readProblem(writeProblem({ model }, format).text());
          const meaningOf = (one) => [
            one.sense,
            allEvaluations(one).map(({ objective, feasible }) => [objective + 0, feasible]),
          ];
          expect([copy.format, meaningOf(copy.model)]).toEqual([format, meaningOf(model)]);
        },
      ),
      { seed: 1 },
    );
  });

  it("say what a format cannot hold", () => {
    const model = new Model();
    const x = model.integer("x", 0, 3);
    model.minimize(x.squared().times(x));
    expect(() => writeProblem({ model }, "mps")).toThrow(refusal("INVALID_INPUT", "degree 3"));
    expect(() => writeProblem({ model }, "opb")).toThrow(
      refusal("INVALID_INPUT", '"x" is not binary'),
    );
  });
});

describe("solutions of other tools", () => {
  const LP = "max | 3 a + 2 b + r | st | a + b <= 1 | bounds | r <= 0.5 | bin | a b | end";

  it.each([
    ["MIPLIB", "=obj= 3.5 | a 1 | r 0.5"],
    ["Gurobi", "# Objective value = 3.5 | a 0.9999999 | b -0 | r 5e-01"],
    [
      "SCIP",
      "solution status: optimal | objective value: 3.5 | a   1 \t(obj:3) | r   0.5 \t(obj:1)",
    ],
    [
      "HiGHS",
      "Model status | Optimal |  | # Primal solution values | Feasible | Objective 3.5 | # Columns 3 | a 1 | b 0 | r 0.5 | # Rows 1 | r0 1",
    ],
    ["Cbc", "Optimal - objective value 3.5 |   0 a  1  3 |   2 r  0.5  1"],
  ])("are read from %s", async (_, text) => {
    expect(await readSolution(lines(text), await read(LP))).toEqual([1, 0, 0.5]);
  });

  it("go through a .sol file to check and --initial", async () => {
    const file = saved("model.lp", lines(LP));
    await run(["solve", file, "-o", at("best.sol")]);
    expect((await run(["check", file, at("best.sol")])).stdout).toMatch(
      /Objective +3.5\nFeasible +yes/,
    );
    expect(
      (await run(["solve", file, "--initial", at("best.sol"), "--time-limit", "0"])).stdout,
    ).toMatch(/Objective +3.5/);
    expect((await run(["check", file], { input: "=obj= 1\nd 1\n" })).stderr).toMatch(
      /Line 2 has "d 1"/,
    );
  });

  it("give a SampleSet's best row, and a maximised one warns", async () => {
    const problem = await read("[[1, 0], [0, 2]]", { sense: "max" });
    const solutions = [
      [1, 0],
      [1, 1],
      [0, 0],
    ].map((bits) => ({ solution: Uint8Array.from(bits) }));
    const file = writeResult(problem, { solutions }, "sampleset");
    expect(await readSolution(file.text(), problem)).toEqual([1, 1]);
    expect(file.warnings).toEqual([expect.stringContaining("dimod's .first")]);
  });

  it("print a conflict, and exit with 3 only when asked to", async () => {
    const input = lines(
      "min | a | st | p: a + b >= 2 | q: b + c <= 1 | r: c - a >= 0 | s: d + e >= 1 | bin | a b c d e | end",
    );
    const plain = await run(["solve"], { input });
    expect([plain.status, plain.stdout]).toEqual([
      0,
      expect.stringMatching(/together:\s+p\s+q\s+r\nStopped/),
    ]);
    expect((await run(["solve", "--require-feasible"], { input })).status).toBe(3);
    expect((await run(["solve", "--require-feasible"], { input: lines(LP) })).status).toBe(0);
  });
});
