import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { FILE_LIMITS, readProblem } from "../../src/formats";
import { refusal } from "../support/refusal";
import { read } from "./reading";
import { BQM, BQPJSON, E, energiesOf, LOOK_ALIKE, npyFile, SAMPLES } from "./samples";

function* inOneReusedByte(text) {
  const buffer = new Uint8Array(1);
  for (const byte of Buffer.from(text)) yield buffer.fill(byte);
}

const SAVED_AS = {
  "clean text": (text) => text,
  gzip: (text) => gzipSync(text),
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "big-endian UTF-16 with no mark": (text) => Buffer.from(text, "utf16le").swap16(),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  tabs: (text) => text.replace(/(?<!vartype) /g, "\t"),
  "blank lines and trailing spaces": (text) => `\n${text.replaceAll("\n", "  \n \n")}`,
  "no last newline": (text) => text.trimEnd(),
  "a Blob": (text) => new Blob([text]),
  "one byte at a time": (text) => inOneReusedByte(text.replaceAll("\n", "\r\n")),
};

describe.each(SAMPLES)("$format", ({ format, sense, energies, text }) => {
  const options = LOOK_ALIKE.includes(format) ? { format } : {};
  const expectSame = async (source) => {
    const problem = await readProblem(source, options);
    expect([problem.format, problem.sense, energiesOf(problem)]).toEqual([format, sense, energies]);
    return problem;
  };

  it.each(Object.entries(SAVED_AS))("reads from %s", (_, save) => expectSame(save(text)));

  if (!format.includes("json")) {
    it("reads in upper case, and says that it skipped a title", async () => {
      await expectSame(text.toUpperCase());
      expect((await expectSame(`My problem\n${text}`)).warnings[0]).toMatch(/^Line 1: .* skipped/);
    });
  }

  // These two have neither a count nor a last word.
  if (format !== "coo" && format !== "lp-solve") {
    it("is refused without its last line", async () => {
      const cut = text.replace(/.*\n$/, "");
      await expect(readProblem(cut, { format })).rejects.toEqual(
        refusal("PARSE_ERROR", /line \d+.*expected/is),
      );
    });
  }
});

describe("tables", () => {
  it.each([
    ["-3 2 0 | 2 -2 -1 | 0 -1 -4", undefined],
    [
      "# savetxt | -3.0e+00 4.0e+00 0.0e+00 | 0.0e+00 -2.0e+00 -2.0e+00 | 0.0e+00 0.0e+00 -4.0e+00",
      undefined,
    ],
    ["-3,4, | ,-2,-2 | ,,-4", undefined],
    ["-3\t4\t | \t-2\t-2 | \t\t-4", undefined],
    ["-3,0;1,5;0 | 2,5;-2;-2 | 0;0;-4", undefined],
    ['"-3","4","0" | "0","-2","-2" | "0","0","-4"', undefined],
    ["sep=; | -3;4;0 | 0;-2;-2 | 0;0;-4", undefined],
    [",0,1,2 | 0,-3,4,0 | 1,0,-2,-2 | 2,0,0,-4", undefined],
    ["0,1,2 | -3,4,0 | 0,-2,-2 | 0,0,-4", undefined],
    ["a,b,c | -3,4,0 | 0,-2,-2 | 0,0,-4", ["a", "b", "c"]],
    ["a,-3,4,0 | b,0,-2,-2 | c,0,0,-4", ["a", "b", "c"]],
    ["Costs,,, | ,a,b,c | a,-3,4,0 | b,0,-2,-2 | c,0,0,-4 | ,,,", ["a", "b", "c"]],
    [",a,b,c | c,0,0,-4 | a,-3,4,0 | b,0,-2,-2", ["a", "b", "c"]],
  ])("reads %j", async (text, labels) => {
    const problem = await read(text);
    expect([energiesOf(problem), problem.labels]).toEqual([E, labels]);
    expect(problem.warnings.at(-1)).toMatch(/states no sense/);
  });
});

describe("each format's own rules", () => {
  it("picks an OR-Library instance", async () => {
    const text = "2 | 1 1 | 1 1 5 | 1 1 | 1 1 7";
    expect(energiesOf(await read(text, { instance: 2 }))).toEqual([0, 7]);
    await expect(read(text)).rejects.toThrow(/2 instances.*the option `instance`/);
  });

  it("reads qbsolv's stray text and repeats as qbsolv does, and says so", async () => {
    const problem = await read(
      "p qubo unconstrained 2 2 1 | 0 0 1 | nodes end here | 0 0 5 | 0 1 2 why",
    );
    expect(energiesOf(problem)).toEqual([0, 5, 0, 7]);
    expect(problem.warnings.map((warning) => warning.slice(0, 6))).toEqual([
      "Line 3",
      "Line 4",
      "Line 5",
    ]);
  });

  it("adds MQLib's repeated pairs, and keeps its last diagonal", async () => {
    const problem = await read("2 4 | 1 2 1 | 2 1 2 | 1 1 9 | 1 1 1", { format: "mqlib" });
    expect(energiesOf(problem)).toEqual([0, 1, 0, 7]);
  });

  it("reads COO with gaps, exponents and spins", async () => {
    const problem = await read("0\t0\t1e-7 | 12\t12\t-2.5E-7");
    expect([problem.labels, energiesOf(problem)[2]]).toEqual([[0, 12], -2.5e-7]);
    expect(energiesOf(await read("0 0 1 | 0 1 -2 | # vartype: SPIN"))).toEqual([-3, 3, 1, -1]);
  });

  it("keeps the labels 1 and '1' apart", async () => {
    const labels = [1, "1", ["a", 2]];
    expect((await readProblem(JSON.stringify({ ...BQM, variable_labels: labels }))).labels).toEqual(
      labels,
    );
  });

  it("reads a JSON file's domain in any case", async () => {
    const text = JSON.stringify({ ...BQPJSON, variable_domain: "BOOLEAN" });
    expect(energiesOf(await readProblem(text))).toEqual(E);
  });

  it("reads Matrix Market arrays and patterns", async () => {
    const banner = "%%MatrixMarket matrix";
    expect(
      energiesOf(await read(`${banner} array real symmetric | 3 3 | -3 | 2 | 0 | -2 | -1 | -4`)),
    ).toEqual(E);
    expect(energiesOf(await read(`${banner} coordinate pattern general | 2 2 1 | 1 2`))).toEqual([
      0, 0, 0, 1,
    ]);
  });

  it("reads LP constraints, bounds and integers", async () => {
    const { model } = await read(
      "max | 2x+3y+1 \\ profit | st | room: x+2y<=7 | -1 <= x - y <= 1 | bounds | x<=9 | 1<=y<=4 | gen | x y | end",
    );
    expect(await model.solve()).toMatchObject({ objective: 13, values: { x: 3, y: 2 } });
    expect(model.evaluate({ x: 9, y: 1 }).violations).toEqual([
      { name: "room", amount: 4 },
      { name: "R2", amount: 7 },
    ]);
  });

  const cells = [-3, 4, 0, 0, -2, -2, 0, 0, -4];
  it.each([
    ["<f8", new Float64Array(cells)],
    ["<f4", new Float32Array(cells)],
    ["<i8", new BigInt64Array(cells.map(BigInt))],
    ["|i1", new Int8Array(cells)],
    [">i2", new Int16Array(cells.map((cell) => (cell << 8) | ((cell >> 8) & 255)))],
  ])("reads .npy of %s", async (descr, data) => {
    expect(energiesOf(await readProblem(gzipSync(npyFile(descr, "3, 3", data))))).toEqual(E);
  });
});

describe("refusals", () => {
  it.each([
    ["3 2 | 1 2 1 | 2 3 1", /biqmac .* mqlib .* maxcut/],
    ["0 0 1 | 0 1 2 | 1 1 3", /csv or coo/],
  ])("%j needs a format", async (text, message) => {
    await expect(read(text)).rejects.toEqual(refusal("INVALID_OPTION", message));
  });

  it.each([
    ["", /empty/],
    ["Dear all | see you", /no known format/],
    ["p qubo 0 2 1 1 | 0 0 1 | 0 5 1", /Line 3 .* from 0 to 1, not 5/],
    ["p qubo 0 2 1 1 | 0 0 1 | O 1 1", /Line 3 is "O 1 1"/],
    ["p qubo 0 2 1 0 | 0 0 1 | 1 1 1", /Line 3 .* nothing after/],
    ["p qubo 0 2 2 0 | 0 0 1 | 0 1 1", /Line 1 declares 2 nodes/],
    ["p qubo 0 1 1 0 | 0 0 NaN", /Line 2 .* finite/],
    ["p qubo 0 1 1 0 | 0 0 1e999", /Line 2 .* finite/],
    ["# vartype=SPIN | 0 0 1 | 0 1", /Line 3/],
    ["# vartype=SPIN | 0 0 1 | a b 2", /Line 3/],
    ["1,2 | 3", /Line 2 has 1 cells/],
    ["1,2 | 3,#REF!", /Line 2, cell 2, is "#REF!"/],
    [",a,b | a,n/a,1 | b,0,2", /Line 2, cell 2, is "n\/a"/],
    ['// note | {"offset": 1}', /Line 1 .* expected JSON/],
    ["1.234;2 | 3;4", /decimals or thousands/],
    ["%%MatrixMarket matrix coordinate complex general | 1 1 0", /Line 1/],
    ["%%MatrixMarket matrix coordinate real general | 2 3 0", /Line 2 .* as many rows/],
    ["min | x | bounds | x >= inf | end", /Line 2: The lower bound of "x" is Infinity/],
    ["min | [ x * y ] | binary | x y | end", /Line 3 .*"\/ 2"/],
    [JSON.stringify({ ...BQM, quadratic_tail: [1, 3] }), /quadratic_tail\[1\] is 3/],
    [JSON.stringify({ ...BQM, linear_biases: [1, "2", 3] }), /linear_biases\[1\] is "2"/],
    [JSON.stringify({ ...BQPJSON, variable_ids: [2, 5] }), /linear_terms\[2\] is 9/],
    ['{ | "a": 1, | "b": oops | }', /Line 3/],
    ["PK\x03\x04", /zip archive/],
  ])("%j is malformed", async (text, message) => {
    await expect(read(text)).rejects.toEqual(refusal("PARSE_ERROR", message));
  });

  it.each([
    [/gzip data is cut off/, gzipSync(SAMPLES[0].text).subarray(0, 30)],
    [/ends in row 2 of 2/, npyFile("<f8", "2, 2", new Float64Array(3))],
    [/type is "\|O"/, npyFile("|O", "1, 1", new Uint8Array(8))],
    [/square/, npyFile("<f8", "1, 2", new Float64Array(2))],
  ])("bytes where %s", async (message, bytes) => {
    await expect(readProblem(bytes)).rejects.toEqual(refusal("PARSE_ERROR", message));
  });

  function* endless(start, filler) {
    yield start;
    const chunk = Buffer.alloc(1 << 20, filler);
    for (;;) yield chunk;
  }

  it.each([
    [/variables is 2000000000/, "p qubo 0 2000000000 0 0\n"],
    [/terms is 90000000000/, "p 10 90000000000\n"],
    [/variables is 900000/, npyFile("<f8", "900000, 900000", new Uint8Array(0))],
    [/nests too deeply/, `{"a":${"[".repeat(FILE_LIMITS.jsonNesting)}`],
    [/Line 2 is too long/, endless("p qubo 0 1 1 0\n", "1")],
    [/empty lines/, endless("p qubo 0 1 1 0\n", "\n")],
  ])("past a limit: %s", async (message, source) => {
    await expect(readProblem(source)).rejects.toEqual(refusal("LIMIT_EXCEEDED", message));
  });

  it.each([{ format: "xlsx" }, { fromat: "csv" }, { instance: 1 }])(
    "the options %j",
    async (options) => {
      await expect(read("1", options)).rejects.toMatchObject({ code: "INVALID_OPTION" });
    },
  );
});
