import type { Residual, Square } from "./residual";

/** A variable that costs nothing gives its row's target to within this. */
const EXACT_WITHIN = 1e-6;
const MOST_ITERATIONS = 40;

/**
 * The squares with their right-hand sides. These stand on the diagonal, mixed with the costs. Slack
 * costs nothing and so tells its row's exactly; the others are those that leave the least costs.
 * A target halfway between two whole numbers allows both.
 */
export function withTargets(residual: Residual): Square[] {
  const { squares, terms } = residual;
  const exact = squares.map((square) => targetOfSlack(residual, square));
  const costs = linearLess(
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
export function linearLess(linear: Float64Array, squares: readonly Square[]): Float64Array {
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

/** The target on which most variables agree that are in this row alone. */
function targetOfSlack(residual: Residual, square: Square): number | undefined {
  const { variables, factors, weight } = square;
  const votes = new Map<number, number>();
  variables.forEach((i, k) => {
    if (residual.squaresOf(i).length > 1 || !residual.isExplained(i)) return;
    const guess = factors[k] / 2 - residual.terms.linear[i] / (2 * weight * factors[k]);
    const target = Math.round(2 * guess) / 2;
    const vote = inside(square, target) === target ? 1 : 0.6;
    if (Math.abs(guess - target) <= EXACT_WITHIN && Math.abs(inside(square, target) - target) <= 1)
      votes.set(target, vote + (votes.get(target) ?? 0));
  });
  return [...votes].filter(([, count]) => count >= 1).sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** Under a weak penalty, costs can make a one-hot row look as if it wanted nothing set. */
function wholeTarget(square: Square, fitted: number): number {
  const isCount = square.factors.every((factor) => factor === 1);
  return isCount ? inside(square, Math.round(fitted)) : Math.round(fitted);
}

/** A row that fixes all its variables is rare, so it takes two slack bits to believe in one. */
function inside({ factors }: Square, target: number): number {
  const least = factors.reduce((sum, factor) => sum + Math.min(0, factor), 0);
  const most = factors.reduce((sum, factor) => sum + Math.max(0, factor), 0);
  return Math.min(Math.max(target, least + 1), most - 1);
}

/**
 * Least squares by conjugate gradients. Rows that depend on each other, as a permutation's do, leave
 * a choice; starting from 0 makes the one under which they can all hold.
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
  let slope = byRow(costs.map((cost) => -cost / 2));
  let direction = slope;
  const enough = 1e-26 * dot(slope, slope);
  for (let k = 0; k < MOST_ITERATIONS && dot(slope, slope) > enough; k++) {
    const curve = byRow(byVariable(direction));
    const before = dot(slope, slope);
    const step = before / dot(direction, curve);
    if (!(step > 0 && step < Infinity)) break;
    found = found.map((amount, row) => amount + step * direction[row]);
    slope = slope.map((amount, row) => amount - step * curve[row]);
    const memory = dot(slope, slope) / before;
    direction = direction.map((amount, row) => slope[row] + memory * amount);
  }
  return found.map((amount, row) => amount / roots[row]);
}
