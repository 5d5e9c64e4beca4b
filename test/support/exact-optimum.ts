// Solves the cases of random-cases.ts by trying every point, in exact arithmetic.
import { Fraction, ONE, ZERO } from "./fraction";
import { range } from "./models";

export function exactValue(terms, point) {
  return terms.reduce(
    (total, { factor, of }) =>
      total.plus(of.reduce((product, j) => product.times(point[j]), Fraction.of(factor))),
    ZERO,
  );
}

/** By how much a point breaks a row. */
export function breach({ terms, low, high, when }, point) {
  if (when && point[when.variable].toNumber() !== when.value) return ZERO;
  const value = exactValue(terms, point);
  if (low > -Infinity && value.isBelow(Fraction.of(low))) return Fraction.of(low).minus(value);
  if (high < Infinity && Fraction.of(high).isBelow(value)) return value.minus(Fraction.of(high));
  return ZERO;
}

export function isFeasible({ rows }, point) {
  return rows.every((row) => row.weight || breach(row, point).isZero);
}

/** The objective as one to minimise, with the price of the soft rows. */
export function costOf({ rows, objective, sense }, point) {
  const own = exactValue(objective, point).times(Fraction.of(sense === "max" ? -1 : 1));
  return rows.reduce(
    (total, row) => total.plus(breach(row, point).times(Fraction.of(row.weight ?? 0))),
    own,
  );
}

/** Every point that can be optimal. A free variable is tried at its bounds, and where a row binds. */
export function candidatePoints({ variables, rows }) {
  let points = [[]];
  for (const variable of variables) {
    const { min, max, isFree } = variable;
    const valuesAfter = (start) =>
      isFree
        ? breakpoints(variable, rows, start)
        : range(max - min + 1).map((k) => Fraction.of(min + k));
    points = points.flatMap((start) => valuesAfter(start).map((value) => [...start, value]));
  }
  return points;
}

function breakpoints({ kind, min, max }, rows, others) {
  const [least, most] = [Fraction.of(min), Fraction.of(max)];
  const crossings = rows.flatMap(({ terms, low, high }) => {
    const atZero = exactValue(terms, [...others, ZERO]);
    const slope = exactValue(terms, [...others, ONE]).minus(atZero);
    const bounds = slope.isZero ? [] : [low, high].filter(Number.isFinite);
    return bounds.map((bound) => Fraction.of(bound).minus(atZero).over(slope));
  });
  const values =
    kind === "real" ? crossings : crossings.flatMap((at) => [at.floor(), at.floor().plus(ONE)]);
  return [least, most, ...values.filter((at) => least.isBelow(at) && at.isBelow(most))];
}

/** The least cost of a feasible point, or nothing if there is none. */
export function leastCost(problem) {
  return candidatePoints(problem)
    .filter((point) => isFeasible(problem, point))
    .map((point) => costOf(problem, point))
    .reduce((least, cost) => (least?.isBelow(cost) ? least : cost), undefined);
}
