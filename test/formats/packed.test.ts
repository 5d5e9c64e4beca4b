import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { readProblem } from "../../src/formats";
import { splitCells, splitSparseCells } from "../../src/formats/csv/cells";
import { refusal } from "../support/refusal";

const zeros = (count) => ",0".repeat(count);

describe("runs of zeros in a table", () => {
  it.each([
    `1${zeros(40)}`,
    `${zeros(40)},`,
    `0${zeros(15)},2${zeros(16)},3${zeros(17)}`,
    `1${zeros(20)}.5${zeros(20)}7,,${zeros(20)} ,4`,
    `"a${zeros(20)},b"${zeros(20)},1`,
    `1${zeros(20)},"2"${zeros(20)}`,
  ])("leave the cells as they are: %s", (text) => {
    const cells = splitSparseCells(text, ",").flatMap((part) =>
      typeof part === "number" ? new Array(part).fill("0") : part,
    );
    expect(cells).toEqual(splitCells(text, ","));
  });

  it("count in the place of a bad cell, and in the width of a short row", async () => {
    const table = (row) => readProblem(`1${zeros(30)}\n${row}\n`, { format: "csv" });
    await expect(table(`1${zeros(29)},x`)).rejects.toEqual(
      refusal("PARSE_ERROR", /Line 2, cell 31,/),
    );
    await expect(table(`1${zeros(29)}`)).rejects.toEqual(
      refusal("PARSE_ERROR", /Line 2 has 30 cells; expected 31/),
    );
  });
});

describe("our own files open, though they pack very well", () => {
  it("a sparse matrix as a table", { timeout: 60_000 }, async () => {
    const size = 8000;
    const rows = Array.from({ length: size }, (_, i) =>
      Buffer.from(`${"0,".repeat(i)}${i + 1}${zeros(size - i - 1)}\n`),
    );
    const { matrix } = await readProblem(gzipSync(Buffer.concat(rows)), { format: "csv" });
    expect(Array.from(matrix.terms.linear)).toEqual(rows.map((_, i) => i + 1));
  });

  it("a full matrix as dimod's JSON", { timeout: 60_000 }, async () => {
    const labels = Array.from({ length: 2400 }, (_, i) => i);
    const heads = labels.flatMap((i) => labels.slice(i + 1).fill(i));
    const json = JSON.stringify({
      type: "BinaryQuadraticModel",
      version: { bqm_schema: "3.0.0" },
      variable_labels: labels,
      variable_type: "BINARY",
      offset: 0,
      linear_biases: labels,
      quadratic_head: heads,
      quadratic_tail: labels.flatMap((i) => labels.slice(i + 1)),
      quadratic_biases: heads.map(() => 1),
    });
    const { matrix } = await readProblem(gzipSync(json), { format: "bqm-json" });
    expect(matrix.terms.couplings.pairs).toBe(heads.length);
  });
});

it("dimod's heading does not make room for millions of arrays", async () => {
  const json = `{"type":"BinaryQuadraticModel","info":[${"[],".repeat(1e7)}`;
  await expect(readProblem(gzipSync(json))).rejects.toEqual(refusal("LIMIT_EXCEEDED", /unpacks/));
});
