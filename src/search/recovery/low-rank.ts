import { weightBetween } from "../../problem/couplings";
import { largestMagnitude } from "../../problem/narrowing";
import { scatteredIndices } from "../../support/random";
import { exactUnit } from "./numbers";
import type { Residual } from "./residual";

const MOST_RANK = 12;
const SAMPLED_VARIABLES = 8;
/** After elimination, entries below this share of the block's largest count as 0. */
const ROUNDING = 1e-10;

/** `Σ factor·variable = target`, with a factor for every variable. */
export interface Equation {
  readonly factors: number[];
  readonly target: number;
}

/** Equations, and the costs that are left on the solutions of them all. */
export interface DenseSystem {
  readonly equations: Equation[];
  readonly costs: Float64Array;
}

/**
 * Recovers a matrix that is a sum of a few squares over all its variables, as in market split. The
 * squares cannot be separated, but any rows of the matrix that span them have the same solutions.
 */
export function findDenseSystem(residual: Residual): DenseSystem | undefined {
  const { size, linear, couplings } = residual.terms;
  const all = [...linear.keys()];
  const width = Math.min(MOST_RANK + 1, size >> 1);
  const blockOf = (rows: number[], columns: number[]): Float64Array[] =>
    rows.map((i) => residual.weightsBetween(i, columns));
  // The block avoids the diagonal, which includes the unknown costs.
  const [top, left] = [all.slice(0, width), all.slice(width, 2 * width)];
  const pivots = eliminate(blockOf(top, left));
  const rank = pivots.length;
  if (rank < 2 || rank === width || 3 * rank > size) return undefined;
  const [rows, columns] = [pivots.map(([row]) => top[row]), pivots.map(([, k]) => left[k])];
  const chosen = all.filter((i) => !rows.includes(i) && !columns.includes(i)).slice(0, rank);
  const spanning = chosen.map((i) => {
    const row = residual.weightsBetween(i, all);
    const own = singularCorner(blockOf([...rows, i], [...columns, i]));
    row[i] = row.every(Number.isInteger) ? Math.round(own) : own;
    return row;
  });
  const equations: Equation[] = [];
  for (const [k, row] of spanning.entries()) {
    const unit = exactUnit([...row]);
    if (!unit || !(row[chosen[k]] > 0)) return undefined;
    const target = Math.round((row[chosen[k]] / 2 - linear[chosen[k]]) / unit);
    equations.push({ factors: Array.from(row, (weight) => Math.round(weight / unit)), target });
  }
  const implied = (i: number, j: number): number =>
    singularCorner([
      ...spanning.map((row) => Float64Array.of(...chosen.map((k) => row[k]), row[j])),
      Float64Array.of(...spanning.map((row) => row[i]), 0),
    ]);
  const sample = [...new Set(scatteredIndices(SAMPLED_VARIABLES, size))];
  const isImplied = (i: number, place: number): boolean =>
    sample
      .slice(0, place)
      .every((j) => Math.abs(implied(i, j) - weightBetween(couplings, i, j)) <= tolerance);
  const tolerance = 1e-7 * Math.abs(couplings.scale) * couplings.largest;
  if (!sample.every(isImplied)) return undefined;
  const costs = linear.map((cost, i) => cost - implied(i, i) / 2);
  return costs.every(Number.isFinite) ? { equations, costs } : undefined;
}

/** Gaussian elimination in place, on pivots among the first `count` rows and columns. */
function eliminate(block: Float64Array[], count: number = block.length): [number, number][] {
  const pivots: [number, number][] = [];
  const largestOf = (): number[] =>
    block.slice(0, count).map((row) => largestMagnitude(row.subarray(0, count)));
  const floor = ROUNDING * Math.max(...largestOf());
  for (let sizes = largestOf(); Math.max(...sizes) > floor; sizes = largestOf()) {
    const row = sizes.indexOf(Math.max(...sizes));
    const pivot = block[row].slice();
    const column = pivot.findIndex((value) => Math.abs(value) === sizes[row]);
    for (const other of block) {
      const ratio = other[column] / pivot[column];
      for (let k = 0; k < other.length; k++) other[k] -= ratio * pivot[k];
    }
    pivots.push([row, column]);
  }
  return pivots;
}

/** The last entry, given as 0, that makes a square block singular. */
function singularCorner(block: Float64Array[]): number {
  const last = block.length - 1;
  eliminate(block, last);
  return -block[last][last];
}
