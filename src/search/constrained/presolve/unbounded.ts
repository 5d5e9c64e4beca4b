import { type Box, isLinear, type Program } from "../../../problem/program";

const LEAST_LIMIT = 2 ** 24;
const MOST_LIMIT = 2 ** 50;
const LIMIT_PER_NUMBER = 1000;

/** How far a variable with no bound is searched: far beyond any number in the program. */
export function searchLimit({ lower, upper, rows, objective, squares }: Program): number {
  const vertex = (square: number, j: number): number =>
    square > 0 ? Math.abs(objective.linear[j]) / square : 0;
  return limitBeyond(
    [lower, upper, rows.low, rows.high],
    squares.reduce((most, square, j) => Math.max(most, vertex(square, j)), 0),
  );
}

/** A limit that is far beyond `number` and each finite one in the lists. */
export function limitBeyond(lists: readonly Float64Array[], number: number = 0): number {
  let largest = number;
  for (const bounds of lists) {
    for (let k = 0; k < bounds.length; k++) {
      if (Math.abs(bounds[k]) > largest && Math.abs(bounds[k]) < MOST_LIMIT)
        largest = Math.abs(bounds[k]);
    }
  }
  return Math.min(MOST_LIMIT, Math.max(LEAST_LIMIT, Math.ceil(LIMIT_PER_NUMBER * largest)));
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
