import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { readProblem } from "../../src/formats";
import { Allowance } from "../../src/formats/text/allowance";
import { run } from "../cli/run";
import { refusal } from "../support/refusal";
import { lines, npyFile } from "./samples";

const packed = (head, unit, bytes) =>
  gzipSync(Buffer.concat([Buffer.from(head), Buffer.alloc(bytes, unit)]));

it.each([
  ["CNF's header", () => "p cnf 10000000 1\n1 2 0\n"],
  ["a literal", () => "h 10000000 0\n"],
  [
    "QPLIB's variables",
    () => lines(`t | LBN | minimize | 10000000 | 1 | 0 | 0 | 1e20 | ${"0 | ".repeat(5)}0`),
  ],
  [
    "QPLIB's rows",
    () => lines(`t | LBL | minimize | 1 | 9000000 | 0 | 0 | 0 | 0 | 1e20 | ${"0 | ".repeat(11)}0`),
  ],
  ["OR-Library's instances", () => `100\n${"10000000 0\n".repeat(100)}`, { instance: 1 }],
  ["packed clauses", () => packed("", "h 1 0\n", 6e6)],
  ["packed comments", () => packed("p cnf 1 1\n", "c\n", 2e7)],
  ["packed JSON", () => packed("[[", "0,", 3e7)],
  ["a packed array", () => packed(npyFile("|i1", "20000, 20000", new Uint8Array(0)), 1, 3e7)],
])("a small file is refused for the size of %s", async (_, source, options?) => {
  await expect(readProblem(source(), options)).rejects.toEqual(
    refusal("LIMIT_EXCEEDED", /declares or unpacks/),
  );
});

it("the command calls such a file bad input", async () => {
  const { status, stderr } = await run(["solve"], { input: "p cnf 10000000 1\n1 2 0\n" });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/than its 23 bytes allow/)]);
});

it("unused variables in moderate numbers are kept, in order", async () => {
  const names = [...(await readProblem("p cnf 50000 1\n7 -2 0\n")).model.variables.keys()];
  expect([names.length, names.slice(0, 3)]).toEqual([50000, ["x1", "x2", "x3"]]);
});

it.each(["spendOnReading", "spendOnModel"])("%s allows more to a larger file", (spend) => {
  const spender = (fileBytes) => () => Object.assign(new Allowance(), { fileBytes })[spend](1e8);
  expect(spender(1e6)).toThrow(refusal("LIMIT_EXCEEDED", /1000000 bytes/));
  expect(spender(1e7)).not.toThrow();
});
