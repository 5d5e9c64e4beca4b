import { isBinary, isLinear, type Program } from "../../../problem/program";

const LEAST_VARIABLES = 4;
/** Rows with fewer different weights have many solutions, which local search finds. */
const LEAST_DISTINCT_WEIGHTS = 9;
/** A random point meets the rows with a chance of 2 to the minus so many bits, or no search would find one. */
const MOST_BITS = 72;

/**
 * The rows to be met exactly, as in a market split: dense, whole and uneven ones that allow at most two
 * sums. Without any, they are all the dense rows, if there are several and few others.
 */
export function denseRowsOf(program: Program): number[] {
  const { rows, lower } = program;
  if (lower.length < LEAST_VARIABLES || !isLinear(program) || !isBinary(program)) return [];
  const weightsOf = (row: number): Float64Array =>
    rows.weight.subarray(rows.start[row], rows.start[row + 1]);
  const dense: number[] = [];
  for (let row = 0; row < rows.count; row++) {
    const isLong = 2 * (rows.start[row + 1] - rows.start[row]) >= lower.length;
    if (isLong && weightsOf(row).every(Number.isInteger)) dense.push(row);
  }
  const narrow = dense.filter((row) => isNarrow(program, row));
  const areMost = dense.length > 1 && 2 * dense.length > rows.count;
  const chosen = narrow.length === 0 && areMost ? dense : narrow;
  const bits = chosen.reduce(
    (total, row) =>
      total + Math.log2(weightsOf(row).reduce((sum, weight) => sum + weight ** 2, 1)) / 2,
    0,
  );
  if (bits > MOST_BITS) return [];
  const distinct = new Set(chosen.flatMap((row) => [...weightsOf(row)]));
  return distinct.size >= LEAST_DISTINCT_WEIGHTS ? chosen : [];
}

export function isNarrow({ rows }: Program, row: number): boolean {
  return rows.high[row] - rows.low[row] <= 1;
}
