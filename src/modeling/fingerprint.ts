import { rowsPerSlice } from "../problem/sparse-rows";
import { Digest } from "../support/digest";
import { inSlices, type Steps } from "../support/steps";
import type { Columns } from "./columns";
import type { Definition } from "./definition";
import { forEachTerm, forEachTermInSlices, type TermVisitor } from "./nodes";

/** Depends on the variables' ranges and the terms as they were written, not on names. It may never change. */
export function* fingerprintOfModel(
  { variables, objective, constraints }: Definition,
  columns: Columns,
): Steps<string> {
  const digest = new Digest();
  const addAll = (...values: number[]): void => {
    for (const value of values) digest.addNumber(value);
  };
  const terms: TermVisitor = {
    constant: (value) => addAll(-1, value),
    atom: addAll,
    pair: (first, second, weight) => addAll(-4, first, second, weight),
    product({ left, right }, weight): void {
      for (const factor of [left, right]) {
        addAll(-2, weight);
        forEachTerm(factor, terms);
      }
    },
  };
  yield* inSlices(variables.length, (from, to) => {
    for (const { atom, kind } of variables.slice(from, to)) {
      addAll(
        atom,
        kind === "real" ? 2 : Number(kind === "oneOf"),
        columns.origin[atom],
        columns.scale[atom],
        columns.lower[atom],
        columns.upper[atom],
      );
    }
  });
  yield* forEachTermInSlices(objective, terms);
  const { rows, constants, polynomials, qualifiers } = constraints;
  const addRows = (from: number, to: number): void => {
    for (let row = from; row < to; row++) {
      addAll(-3, rows.low[row], rows.high[row], constants[row]);
      for (let k = rows.start[row]; k < rows.start[row + 1]; k++)
        addAll(rows.column[k], rows.weight[k]);
      const polynomial = polynomials.get(row);
      if (polynomial) forEachTerm(polynomial, terms);
      if (!qualifiers.has(row)) continue;
      const { when, weight = 0, isSos = false } = qualifiers.get(row) ?? {};
      addAll(-5, when?.atom ?? -1, when?.value ?? -1, weight, Number(isSos));
    }
  };
  yield* inSlices(rows.count, addRows, rowsPerSlice(rows));
  return digest.hex;
}
