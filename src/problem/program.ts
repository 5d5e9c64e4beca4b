import { rowProduct } from "./couplings";
import type { SparseRows } from "./sparse-rows";
import type { Terms } from "./terms";

/** The variables' bounds, both included. */
export interface Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** A variable that need not be whole. */
export const REAL = 1;
/** A variable that is not searched: it takes the least value that its first row allows. */
export const COMPUTED = 2;

/** A box, and for each variable the sum of its traits: `REAL` and `COMPUTED`. */
export interface Variables extends Box {
  readonly traits: Int32Array;
}

/**
 * An objective to minimise, and rows that must hold, as plain data. The rows' columns are the
 * variables and then the products `first[k]·second[k]` of two earlier columns.
 */
export interface Program extends Variables {
  readonly objective: Terms;
  /** The objective's weight for each variable times itself. */
  readonly squares: Float64Array;
  readonly rows: SparseRows;
  readonly first: Int32Array;
  readonly second: Int32Array;
}

export function isRealColumn(program: Program, column: number): boolean {
  const { traits, first, second } = program;
  if (column < traits.length) return (traits[column] & REAL) !== 0;
  const product = column - traits.length;
  return isRealColumn(program, first[product]) || isRealColumn(program, second[product]);
}

export function hasTrait({ traits }: Variables, trait: number): boolean {
  return traits.some((own) => own & trait);
}

/** Sets the computed variables to suit the others. Returns `values`. */
export function withComputed(program: Program, values: Float64Array): Float64Array {
  if (!hasTrait(program, COMPUTED)) return values;
  const { rows, traits, lower, upper, first, second } = program;
  const size = values.length;
  const valueIn = (j: number): number =>
    j < size ? values[j] : valueIn(first[j - size]) * valueIn(second[j - size]);
  const isDue = traits.map((own, j) => (lower[j] < upper[j] ? own & COMPUTED : 0));
  for (let row = 0; row < rows.count; row++) {
    let [entry, rest] = [-1, 0];
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      if (entry < 0 && isDue[rows.column[k]]) entry = k;
      else rest += rows.weight[k] * valueIn(rows.column[k]);
    }
    if (entry < 0) continue;
    const [j, weight] = [rows.column[entry], rows.weight[entry]];
    const [near, far] = weight > 0 ? [rows.low, rows.high] : [rows.high, rows.low];
    const least = ((Number.isFinite(near[row]) ? near : far)[row] - rest) / weight;
    values[j] = Math.min(Math.max(traits[j] & REAL ? least : Math.ceil(least), lower[j]), upper[j]);
    isDue[j] = 0;
  }
  return values;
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

/** No point costs less, whatever the rows. −∞ if a product or a square can be negative. */
export function leastCostInBox({ objective, squares, lower, upper }: Program): number {
  const { linear, couplings, offset } = objective;
  const { values, scale, rowMagnitudes } = couplings;
  if (squares.some((square, j) => square < 0 || (rowMagnitudes[j] > 0 && lower[j] < 0)))
    return -Infinity;
  for (let k = 0; k < values.length; k++) if (scale * values[k] < 0) return -Infinity;
  return linear.reduce((sum, cost, j) => sum + Math.min(cost * lower[j], cost * upper[j]), offset);
}

/** The value of every column. */
export function withProducts({ first, second }: Program, values: Float64Array): Float64Array {
  if (first.length === 0) return values;
  const columns = new Float64Array(values.length + first.length);
  columns.set(values);
  for (let k = 0; k < first.length; k++)
    columns[values.length + k] = columns[first[k]] * columns[second[k]];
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
    const [least, most] = productRange([lower[i], upper[i]], [lower[j], upper[j]]);
    lower[size + k] = i === j ? Math.max(least, 0) : least;
    upper[size + k] = most;
  }
  return { lower, upper };
}

export type Range = readonly [least: number, most: number];

/** Infinity times 0 is 0 here. */
export function productRange([a, b]: Range, [c, d]: Range): Range {
  const corners = [a * c || 0, a * d || 0, b * c || 0, b * d || 0];
  return [Math.min(...corners), Math.max(...corners)];
}

export function isLinear({ objective, squares, first }: Program): boolean {
  return (
    first.length === 0 && objective.couplings.pairs === 0 && squares.every((square) => square === 0)
  );
}

export function isBinary({ lower, upper, traits }: Variables): boolean {
  return lower.every((bound, j) => bound === 0 && upper[j] === 1 && !(traits[j] & REAL));
}

/** False for a product's column. */
export function isBinaryVariable({ lower, upper, traits }: Variables, j: number): boolean {
  return j < lower.length && lower[j] === 0 && upper[j] === 1 && !(traits[j] & REAL);
}

/** The point of the box that is nearest to `values`, or else to 0. */
export function nearestIn({ lower, upper }: Box, values?: Float64Array): Float64Array {
  const point = new Float64Array(lower.length);
  for (let j = 0; j < point.length; j++)
    point[j] = Math.min(Math.max(values?.[j] ?? 0, lower[j]), upper[j]);
  return point;
}

/** The same, with every variable that is not real rounded. */
export function nearestPointIn(variables: Variables, values: Float64Array): Float64Array {
  const point = nearestIn(variables, values);
  for (let j = 0; j < point.length; j++)
    point[j] = (variables.traits[j] & REAL ? point[j] : Math.round(point[j])) + 0;
  return point;
}
