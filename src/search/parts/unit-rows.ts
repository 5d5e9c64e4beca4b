import { isBinaryVariable, type Program } from "../../problem/program";

/** Whether a row counts binary variables. */
export function isCount(program: Program, row: number): boolean {
  const { start, column, weight } = program.rows;
  for (let k = start[row]; k < start[row + 1]; k++)
    if (weight[k] !== 1 || !isBinaryVariable(program, column[k])) return false;
  return start[row] < start[row + 1];
}

export function isOneHot(program: Program, row: number): boolean {
  return program.rows.low[row] === 1 && program.rows.high[row] === 1 && isCount(program, row);
}

export function columnsOf({ rows }: Program, row: number): Int32Array {
  return rows.column.subarray(rows.start[row], rows.start[row + 1]);
}
