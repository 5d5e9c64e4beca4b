import type { Residual, Square } from "./residual";

/** A variable with no cost determines its row's target to within this. */
const EXACT_WITHIN = 1e-6;
const MOST_ITERATIONS = 40;

/**
 * The squares with their targets, which show only on the diagonal, added to the costs. A slack
 * variable has no cost, and so gives its row's target exactly. The other targets minimise the
 * remaining costs. A target halfway between two whole numbers allows both.
 */
export function withTargets(residual: Residual): Square[] {
  const { squares, terms } = residual;
  const exact = squares.map((square) => targetOfSlack(residual, square));
  const costs = linearWithout(
    terms.linear,
    squares.map((square, row) => ({ ...square, target: exact[row] ?? 0 })),
  );
  const open = squares.filter((_, row) => exact[row] === undefined);
  const fitted = fitTargets(open, costs);
  let next = 0;
  return squares.map((square, row) => ({
    ...square,
    target: exact[row] ?? wholeTarget(square, fitted[next++]),
  }));
}

/** A QUBO's diagonal without what the squares add to it. */
export function linearWithout(linear: Float64Array, squares: readonly Square[]): Float64Array {
  const rest = linear.slice();
  const magnitudes = linear.map(Math.abs);
  for (const { variables, factors, weight, target } of squares) {
    variables.forEach((i, k) => {
      const part = weight * factors[k] * (factors[k] - 2 * target);
      rest[i] -= part;
      magnitudes[i] += Math.abs(part);
    });
  }
  return rest.map((cost, i) => (Math.abs(cost) <= 1e-14 * magnitudes[i] ? 0 : cost));
}

/**
 * The target that most of the variables imply that are in this row alone. An extreme target fixes
 * all the row's variables, which is rare, so it needs two variables to agree.
 */
function targetOfSlack(residual: Residual, square: Square): number | undefined {
  const { variables, factors, weight } = square;
  const votes = new Map<number, number>();
  variables.forEach((i, k) => {
    if (residual.squaresOf(i).length > 1 || !residual.isExplained(i)) return;
    const guess = factors[k] / 2 - residual.terms.linear[i] / (2 * weight * factors[k]);
    const target = Math.round(2 * guess) / 2;
    const vote = clampToInterior(square, target) === target ? 1 : 0.6;
    if (
      Math.abs(guess - target) <= EXACT_WITHIN &&
      Math.abs(clampToInterior(square, target) - target) <= 1
    )
      votes.set(target, vote + (votes.get(target) ?? 0));
  });
  return [...votes].filter(([, count]) => count >= 1).sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** Under a weak penalty, the costs can move a one-hot row's fitted target to 0. */
function wholeTarget(square: Square, fitted: number): number {
  const isCount = square.factors.every((factor) => factor === 1);
  return isCount ? clampToInterior(square, Math.round(fitted)) : Math.round(fitted);
}

/** The nearest target that is at least 1 inside the range of the row's sum. */
function clampToInterior({ factors }: Square, target: number): number {
  const least = factors.reduce((sum, factor) => sum + Math.min(0, factor), 0);
  const most = factors.reduce((sum, factor) => sum + Math.max(0, factor), 0);
  return Math.min(Math.max(target, least + 1), most - 1);
}

/**
 * Least squares by conjugate gradients. Linearly dependent rows, such as a permutation's, have many
 * solutions. Starting from 0 gives that of least norm, for which the rows are consistent.
 */
function fitTargets(squares: readonly Square[], costs: Float64Array): number[] {
  const roots = squares.map(({ weight }) => Math.sqrt(weight));
  const byRow = (values: Float64Array): number[] =>
    squares.map(
      ({ variables, factors }, row) =>
        roots[row] * variables.reduce((sum, i, k) => sum + factors[k] * values[i], 0),
    );
  const byVariable = (amounts: number[]): Float64Array => {
    const values = new Float64Array(costs.length);
    squares.forEach(({ variables, factors }, row) => {
      for (let k = 0; k < variables.length; k++)
        values[variables[k]] += roots[row] * amounts[row] * factors[k];
    });
    return values;
  };
  const dot = (a: number[], b: number[]): number => a.reduce((sum, x, k) => sum + x * b[k], 0);
  let found = squares.map(() => 0);
  let gradient = byRow(costs.map((cost) => -cost / 2));
  let direction = gradient;
  const tolerance = 1e-26 * dot(gradient, gradient);
  for (let k = 0; k < MOST_ITERATIONS && dot(gradient, gradient) > tolerance; k++) {
    const product = byRow(byVariable(direction));
    const before = dot(gradient, gradient);
    const step = before / dot(direction, product);
    if (!(step > 0 && step < Infinity)) break;
    found = found.map((amount, row) => amount + step * direction[row]);
    gradient = gradient.map((amount, row) => amount - step * product[row]);
    const beta = dot(gradient, gradient) / before;
    direction = direction.map((amount, row) => gradient[row] + beta * amount);
  }
  return found.map((amount, row) => amount / roots[row]);
}
