import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { wordsOf } from "../../src/cli/machine";
import { progressLine } from "../../src/cli/progress";
import { WRITABLE_FORMATS } from "../../src/formats";
import { Random } from "../../src/support/random";
import { BQM, lines, SAMPLES } from "../formats/samples";
import { KINDS } from "../search/recovery/kinds";
import { textbookQubo } from "../search/recovery/textbook";
import { temporaryFolder } from "../support/folder";
import { randomRows } from "../support/problems";
import { run } from "./run";

const { at, saved } = temporaryFolder();

const QUBO = saved("e.qubo", SAMPLES[0].text);
const LP = saved(
  "e.lp",
  lines("max | 3 a + 2 b + c | st | one: a + b + c <= 1 | binary | a b c | end"),
);
const LARGE = saved("large.csv", randomRows(300, 1).join("\n"));

const json = async (args, setting) => JSON.parse((await run([...args, "--json"], setting)).stdout);

describe("solve", () => {
  it.each(SAMPLES)(
    "solves $format from standard input",
    async ({ format, sense, energies, text }) => {
      const result = await json(["solve", "--format", format, "--seed", "0"], { input: text });
      expect(result).toMatchObject({
        energy: Math[sense](...energies),
        stopReason: "optimal",
        seed: 0,
      });
      expect(result).toMatchObject({ epochs: expect.any(Number), elapsedMs: expect.any(Number) });
    },
  );

  it("prints a plain summary to a pipe", async () => {
    const { status, stdout, stderr } = await run(["solve", QUBO, "--seed", "5"]);
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(
      /^Energy +-8 \(minimised\)\nStopped +proven optimal.*\nSeed +5\nSolution +011\n$/,
    );
  });

  it("gives a model's answer by name, in either sense", async () => {
    expect(await json(["solve", LP])).toMatchObject({
      energy: 3,
      feasible: true,
      solution: { a: 1, b: 0, c: 0 },
    });
    expect((await json(["solve", LP, "--minimize"])).energy).toBe(0);
  });

  it("does not pass an infeasible answer off", async () => {
    const input = lines("min | a | st | much: a >= 3 | binary | a | end");
    const { stdout, stderr } = await run(["solve"], { input });
    expect(stdout).toMatch(/Feasible +NO.*\n +much is off by 2/);
    expect(stderr).toMatch(/No feasible solution/);
  });

  it("shows progress and a short summary on a terminal", async () => {
    const args = ["solve", LARGE, "--max-epochs", "2", "--threads", "1"];
    const { stdout, stderr } = await run(args, { isTTY: true });
    expect(stderr).toMatch(/best -\d+ \| epoch 2/);
    expect(stdout).toMatch(/Solution +[01]{64}\n +…/);
    expect((await run([...args, "--quiet"], { isTTY: true })).stderr).not.toContain("\x1b");
  });

  it("shows the bound, and stops at a gap in either spelling", async () => {
    for (const gap of ["0.3", "30%"]) {
      const { stdout, stderr } = await run(["solve", LARGE, "--gap", gap], { isTTY: true });
      expect(stderr).toMatch(/bound -\d+ \([\d.]+%\)/);
      const [, shown] = /Bound +-\d+ \(gap ([\d.]+)%\)\nStopped +gap limit reached/.exec(stdout);
      expect(Number(shown)).toBeLessThanOrEqual(30);
    }
    expect((await run(["solve", LARGE, "--gap", "-1%"])).stderr).toContain("0.01 or 1%");
  });

  it("gives the best so far when interrupted", async () => {
    const onInterrupt = (stop) => {
      setImmediate(stop);
      return () => {};
    };
    const result = await json(["solve", LARGE, "--time-limit", "600"], { onInterrupt });
    expect([result.stopReason, result.solution.length]).toEqual(["aborted", 300]);
  });

  it("writes a result and a plot, and starts from a result", async () => {
    const files = ["-o", at("r.csv"), "--plot", at("r.svg")];
    const { energy } = await json([
      "solve",
      LARGE,
      "--max-epochs",
      "2",
      "--threads",
      "1",
      ...files,
    ]);
    expect(readFileSync(at("r.svg"), "utf8")).toContain(`large.csv: best energy ${energy}`);
    const again = await json(["solve", LARGE, "--time-limit", "0", "--initial", at("r.csv")]);
    expect(again.energy).toBeLessThanOrEqual(energy);
  });

  it("still prints the result when its file cannot be written", async () => {
    mkdirSync(at("gone"));
    const onInterrupt = () => {
      rmSync(at("gone"), { recursive: true });
      return () => {};
    };
    const { status, stdout, stderr } = await run(["solve", QUBO, "-o", at("gone/r.json")], {
      onInterrupt,
    });
    expect([status, stdout, stderr]).toEqual([
      1,
      expect.stringContaining("011"),
      expect.stringContaining("cannot be written"),
    ]);
  });

  it("prints a file's control codes as text", async () => {
    const input = JSON.stringify({ ...BQM, variable_labels: ["\x1b[2J", "b", "c"] });
    expect((await run(["solve"], { input })).stdout).toContain("\\x1b[2J = 0");
  });
});

describe("check", () => {
  const forms = [[], ["--json"], ["--output-format", "csv"], ["--output-format", "sampleset"]];
  it.each(forms.map((form) => [form]))("reads what solve %j prints", async (form) => {
    for (const [file, energy] of [
      [QUBO, -8],
      [LP, 3],
    ]) {
      const { stdout: input } = await run(["solve", file, ...form]);
      expect((await json(["check", file], { input })).energy).toBe(energy);
    }
  });

  it("names broken constraints", async () => {
    expect(await json(["check", LP], { input: "1 1 1" })).toEqual({
      energy: 6,
      feasible: false,
      violations: [{ name: "one", amount: 2 }],
    });
  });
});

describe("convert and info", () => {
  it.each(WRITABLE_FORMATS)("a model keeps its optimum as %s", async (format) => {
    const { stdout: input } = await run(["convert", LP, "--to", format]);
    expect((await json(["solve"], { input })).energy).toBe(3);
  });

  it("takes the format from the output's name", async () => {
    await run(["convert", QUBO, "-o", at("e.mtx.gz")]);
    expect((await json(["info", at("e.mtx.gz")])).format).toBe("mtx");
  });

  it("counts the rules that were squared into a matrix", async () => {
    const { size, objective, rows } = KINDS["agents with capacities"](new Random(1));
    const entries = [...textbookQubo(size, objective, rows).matrix.entries()];
    const input = `i,j,weight\n${entries.join("\n")}\n`;
    expect((await json(["info"], { input })).recovered).toMatchObject({
      oneHot: 20,
      inequalities: 4,
    });
    expect((await run(["info"], { input })).stdout).toMatch(
      /Rules found one-hot rows: 20\n +inequalities: 4\n +slack variables: 24/,
    );
  });

  it("gives size, density, ranges and parts", async () => {
    const input = lines("p qubo 0 5 1 3 | 0 0 -7 | 0 1 2 | 1 2 -0.5 | 3 4 9");
    expect(await json(["info"], { input })).toMatchObject({
      variables: 5,
      density: 0.3,
      linear: { count: 1, min: -7, max: -7 },
      couplings: { count: 3, min: -0.5, max: 9 },
      parts: 2,
      largestPart: 3,
    });
    expect((await run(["info", LP])).stdout).toMatch(
      /Constraints 1\nAs a QUBO +3 bits, 0 of them slack/,
    );
  });
});

it.each([
  [[], /Usage/],
  [["solve", at("missing")], /cannot be read/],
  [["solve", saved("graph", "2 1\n1 2 1\n")], /graph: .*--format/],
  [["solve", QUBO, "--maximize", "--minimize"], /cannot be used with/],
  [["solve", QUBO, "--time-limit", "10s"], /number of seconds/],
  [["solve", QUBO, "--seed", "-1"], /at least 0/],
  [["solve", QUBO, "--penalty", "1"], /only with a model/],
  [["solve", QUBO, "--tolerance", "0"], /--tolerance .* only with a model/],
  [["solve", LP, "--tolerance", "-1"], /--tolerance/],
  [["solve", QUBO, "-o", QUBO], /other than the input/],
  [["solve", QUBO, "-o", at("missing/r.json")], /cannot be written/],
  [["solve", QUBO, "--plot", at("p.png")], /\.svg/],
  [["solve", QUBO, "--machine-url", "nonsense"], /url/],
  [["convert", QUBO], /--to/],
  [["check", QUBO, saved("short", "0 1")], /length 3/],
  [["check", QUBO, saved("spins", "-1 1 1")], /0 or 1/],
  [["check", "-", "-"], /Two inputs/],
])("exits with 2 for bad input (%#)", async (args, message) => {
  expect(await run(args)).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});

it("solves and checks by the tolerance that it is given", async () => {
  const file = saved("near.lp", lines("min | x | st | c: x >= 1.0005 | bounds | x <= 1 | end"));
  for (const command of [
    ["solve", file],
    ["check", file, saved("one.json", '{"x": 1}')],
  ]) {
    expect(await json(command)).toMatchObject({ feasible: false });
    expect(await json([...command, "--tolerance", "0.001"])).toMatchObject({ feasible: true });
  }
});

it("warns where a model's QUBO was rounded", async () => {
  const names = Array.from({ length: 20 }, (_, k) => `x${k}`);
  const row = names.map((name, k) => `${Math.sqrt(k + 2)} ${name}`).join(" + ");
  const text = `max | x0 | st | roots: ${row} <= 20 | binary | ${names.join(" ")} | end`;
  const file = saved("roots.lp", lines(text));
  const { stderr } = await run(["convert", file, "--to", "coo"]);
  expect(stderr).toMatch(/"roots" were rounded/);
});

it("splits a machine's command with no shell", () => {
  expect(wordsOf(`"C:\\my dir\\py" -c 'a "b"' $HOME;x`)).toEqual([
    "C:\\my dir\\py",
    "-c",
    'a "b"',
    "$HOME;x",
  ]);
  expect(() => wordsOf('run "open')).toThrow(/quotes in pairs/);
});

it("counts time left to the nearer limit", () => {
  const snapshot = { epoch: 5, value: -8, feasible: true, elapsedMs: 0 };
  expect(progressLine({ timeLimit: 10 }, 4, snapshot)).toMatch(/^█{8}░{12} best -8 .* 6.0 s left$/);
  expect(progressLine({ timeLimit: 10, maxEpochs: 10 }, 4, snapshot)).toMatch(/ 4.0 s left$/);
  expect(progressLine({}, 4, { ...snapshot, feasible: false })).toMatch(/^nothing feasible yet/);
});
