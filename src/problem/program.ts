import { rowProduct } from "./couplings";
import { activityOf, excessOf, type SparseRows } from "./sparse-rows";
import type { Terms } from "./terms";

/** The integer variables' bounds, both included. */
export interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/**
 * An objective to minimise over integers, and rows that must hold, as plain data. The rows' columns
 * are the variables and then the products `first[k]·second[k]` of two variables.
 */
export interface Program extends Box {
  readonly objective: Terms;
  /** The objective's weight for each variable times itself. */
  readonly squares: Float64Array;
  readonly rows: SparseRows;
  readonly first: Int32Array;
  readonly second: Int32Array;
}

/** What a program makes of a point. */
export interface Assessment {
  readonly energy: number;
  /** The sum of the amounts by which rows are broken. */
  readonly violation: number;
}

export function assess(program: Program, values: Float64Array): Assessment {
  const { rows } = program;
  const columns = withProducts(program, values);
  let violation = 0;
  for (let row = 0; row < rows.count; row++) {
    violation += rows.unit[row] * excessOf(rows, row, activityOf(rows, row, columns));
  }
  return { energy: costAt(program, values), violation };
}

export function costAt({ objective, squares }: Program, values: Float64Array): number {
  let cost = objective.offset;
  for (let i = 0; i < values.length; i++) {
    if (values[i] === 0) continue;
    const pull =
      objective.couplings.rowMagnitudes[i] > 0 ? rowProduct(objective.couplings, i, values) : 0;
    cost += values[i] * (objective.linear[i] + squares[i] * values[i] + pull / 2);
  }
  return cost;
}

/** The value of every column. */
export function withProducts({ first, second }: Program, values: Float64Array): Float64Array {
  if (first.length === 0) return values;
  const columns = new Float64Array(values.length + first.length);
  columns.set(values);
  for (let k = 0; k < first.length; k++)
    columns[values.length + k] = values[first[k]] * values[second[k]];
  return columns;
}

/** New arrays with the bounds of every column, given those of the variables. */
export function columnBounds({ first, second }: Pick<Program, "first" | "second">, box: Box): Box {
  const size = box.lower.length;
  const lower = new Float64Array(size + first.length);
  const upper = new Float64Array(size + first.length);
  lower.set(box.lower);
  upper.set(box.upper);
  for (let k = 0; k < first.length; k++) {
    const [i, j] = [first[k], second[k]];
    // Infinity times 0 is 0 here.
    const corners = [
      lower[i] * lower[j],
      lower[i] * upper[j],
      upper[i] * lower[j],
      upper[i] * upper[j],
    ].map((corner) => corner || 0);
    lower[size + k] = Math.max(Math.min(...corners), i === j ? 0 : -Infinity);
    upper[size + k] = Math.max(...corners);
  }
  return { lower, upper };
}

export function isLinear({ objective, squares, first }: Program): boolean {
  return (
    first.length === 0 && objective.couplings.pairs === 0 && squares.every((square) => square === 0)
  );
}

export function isBinary({ lower, upper }: Box): boolean {
  return lower.every((bound, j) => bound === 0 && upper[j] === 1);
}

/** The point of the box that is nearest to `values`, or else to 0. */
export function nearestIn({ lower, upper }: Box, values?: Float64Array): Float64Array {
  const point = new Float64Array(lower.length);
  for (let j = 0; j < point.length; j++)
    point[j] = Math.min(Math.max(values?.[j] ?? 0, lower[j]), upper[j]);
  return point;
}
