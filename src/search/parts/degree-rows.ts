import { NONE } from "../../kernel/constants";
import type { Program } from "../../problem/program";
import { columnsOf, isOneHot } from "./unit-rows";

/** For each variable, its one-hot row of each of two kinds, or `NONE`: to leave a stop, and to enter one. */
export type DegreeRows = readonly [leaving: Int32Array, entering: Int32Array];

/** The one-hot rows that are connected to a row of `seed`, if they fall into two kinds. */
export function findDegreeRows(program: Program, seeds: readonly number[]): DegreeRows | undefined {
  const size = program.lower.length;
  const [first, second] = [new Int32Array(size).fill(NONE), new Int32Array(size).fill(NONE)];
  for (let row = 0; row < program.rows.count; row++) {
    if (!isOneHot(program, row)) continue;
    const columns = columnsOf(program, row);
    if (columns.some((j) => second[j] !== NONE)) continue;
    for (const j of columns) (first[j] === NONE ? first : second)[j] = row;
  }
  const seed = seeds.find((j) => second[j] !== NONE);
  if (seed === undefined) return undefined;
  const sides = [new Int32Array(size).fill(NONE), new Int32Array(size).fill(NONE)] as const;
  const sideOf = new Map([[first[seed], 0]]);
  for (const [row, side] of sideOf) {
    for (const j of columnsOf(program, row)) {
      sides[side][j] = row;
      const other = first[j] === row ? second[j] : first[j];
      if (other === NONE) continue;
      if (sideOf.get(other) === side) return undefined;
      sideOf.set(other, 1 - side);
    }
  }
  return sides;
}
