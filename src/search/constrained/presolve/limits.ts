import { type Box, isLinear, type Program } from "../../../problem/program";
import type { SparseRows } from "../../../problem/sparse-rows";

const LEAST_LIMIT = 2 ** 24;
const MOST_LIMIT = 2 ** 50;
const LIMIT_PER_NUMBER = 1000;
const LIMIT_PER_DEMAND = 4;

/** How far a variable with no bound is searched: far beyond any number in the program. */
export function searchLimit(program: Program): number {
  const { rows, objective, squares } = program;
  const vertex = (square: number, j: number): number =>
    square > 0 ? Math.abs(objective.linear[j]) / square : 0;
  return limitFor(program, rows, squares.map(vertex));
}

/** A limit that is far beyond the finite bounds and `numbers`, and beyond what one row can call for. */
export function limitFor(box: Box, rows: SparseRows, numbers: Float64Array): number {
  if (isBounded(box)) return LEAST_LIMIT;
  let largest = 0;
  for (const list of [box.lower, box.upper, rows.low, rows.high, numbers]) {
    for (let k = 0; k < list.length; k++) {
      if (Math.abs(list[k]) > largest && Math.abs(list[k]) < MOST_LIMIT)
        largest = Math.abs(list[k]);
    }
  }
  const wanted = Math.max(LIMIT_PER_NUMBER * largest, LIMIT_PER_DEMAND * largestDemand(box, rows));
  return Math.min(MOST_LIMIT, Math.max(LEAST_LIMIT, Math.ceil(wanted)));
}

/** How far a variable with no bound must go to balance the rest of a row, as in x = 10⁸b. */
function largestDemand(
  { lower, upper }: Box,
  { count, start, column, weight, low, high }: SparseRows,
): number {
  const finite = (bound: number): number => (Math.abs(bound) < MOST_LIMIT ? Math.abs(bound) : 0);
  let largest = 0;
  for (let row = 0; row < count; row++) {
    let [rest, lightest] = [Math.max(finite(low[row]), finite(high[row])), Infinity];
    for (let k = start[row]; k < start[row + 1]; k++) {
      const j = column[k];
      if (upper[j] - lower[j] === Infinity) lightest = Math.min(lightest, Math.abs(weight[k]));
      else rest += Math.abs(weight[k]) * Math.max(finite(lower[j]), finite(upper[j]));
    }
    largest = Math.max(largest, rest / lightest);
  }
  return largest;
}

/** Whether a point has gone so far in an open direction that a limit may be what stopped it. */
export function mayBeAtLimit({ lower, upper }: Box, values: Float64Array): boolean {
  return values.some(
    (value, j) =>
      Math.abs(value) >= LEAST_LIMIT / 2 && Math.abs(value > 0 ? upper[j] : lower[j]) === Infinity,
  );
}

export function isBounded({ lower, upper }: Box): boolean {
  return !lower.includes(-Infinity) && !upper.includes(Infinity);
}

/** A box whose infinite sides are `limit` from 0, or from its other side. */
export function limited({ lower, upper }: Box, limit: number): Box {
  return {
    lower: lower.map((bound, j) => (bound > -Infinity ? bound : Math.min(0, upper[j]) - limit)),
    upper: upper.map((bound, j) => (bound < Infinity ? bound : Math.max(0, lower[j]) + limit)),
  };
}

/** The cost below which no point of `box` lies beyond `limit`, as far as a linear objective shows. */
export function costWithinLimit(program: Program, box: Box, limit: number): number {
  if (isBounded(box)) return Infinity;
  if (!isLinear(program)) return -Infinity;
  const { linear, offset } = program.objective;
  let [floor, leastRise] = [offset, Infinity];
  linear.forEach((cost, j) => {
    if (cost !== 0) floor += cost * (cost > 0 ? box.lower : box.upper)[j];
    if (box.upper[j] - box.lower[j] === Infinity)
      leastRise = Math.min(leastRise, Math.abs(cost) * limit);
  });
  return floor + leastRise;
}
