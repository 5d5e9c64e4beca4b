import { expect, test } from "vitest";
import { differenceTable } from "./tables";

const methods = [{ name: "First" }, { name: "Other" }];
const runsWith = (gaps) => gaps.map((gap) => ({ gap, gaps: [gap], epochs: 1, elapsedMs: 1 }));
const problem = (...gapsByMethod) => ({ attempts: gapsByMethod.map(runsWith) });
const lastRow = (rows) => differenceTable(methods, rows).split("\n").at(-1);

test("a change comes with its standard error", () => {
  expect(lastRow([problem([2, 2], [0, 8])])).toBe("| Other | 1/2 | +50 ± 50 | 4 | +2 ± 4 |");
});

test("equal totals differ by exactly 0, however they are spread over the problems", () => {
  const rows = [problem([0, 0, 0], [0, 0, 1]), problem([1, 1, 1], [0, 1, 1])];
  expect(lastRow(rows)).toBe("| Other | 3/6 | 0 ± 23.6 | 0.5 | 0 ± 0.236 |");
});
