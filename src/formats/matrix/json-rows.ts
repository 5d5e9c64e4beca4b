import * as v from "valibot";
import { QuboMatrix } from "../../problem/qubo-matrix";
import { checkLength } from "../../support/checks";
import { areIndices } from "../labels";
import type { Label, LabelledMatrix } from "../problem";
import { arrayOf, conform, FINITE_NUMBER } from "../text/json";
import { checkDenseSize } from "../text/read-context";
import type { Warnings } from "../text/warnings";
import { NamedEntries } from "./named-entries";

const ENTRIES = arrayOf(
  v.strictTuple([v.any(), v.any(), FINITE_NUMBER], "two variables and a number"),
);

/** The rows of a square matrix, or else entries `[i, j, weight]`. */
export function parseJsonRows(json: unknown[], warnings: Warnings): LabelledMatrix {
  const [first] = json;
  const pairs = json.flatMap((row) =>
    Array.isArray(row) && row.length === 3 ? row.slice(0, 2) : [0.5],
  );
  const isNamed = pairs.some((label) => typeof label !== "number");
  if (Array.isArray(first) && (isNamed || (json.length !== 3 && areIndices(pairs)))) {
    const entries = new NamedEntries();
    for (const [k, [a, b, weight]] of conform(ENTRIES, json).entries())
      entries.add(`Entry ${k}`, a as Label, b as Label, weight);
    return entries.build(0);
  }
  checkDenseSize("The JSON", json.length);
  const rows = conform(arrayOf(arrayOf(FINITE_NUMBER)), json);
  for (const [k, row] of rows.entries())
    checkLength(`Row ${k} of the JSON`, row, rows.length, "PARSE_ERROR");
  if (rows.length === 3 && areIndices(pairs))
    warnings.add(
      'The three rows were read as a matrix. If they are entries, write them as {"(i, j)": weight}.',
    );
  return { matrix: QuboMatrix.fromDense(rows) };
}
