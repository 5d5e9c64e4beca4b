// Separable functions that lie below a program's objective.
import { forEachNeighbour } from "../../problem/couplings";
import { type Box, productRange } from "../../problem/program";
import { inSlices, type Steps } from "../../support/steps";
import type { Costs } from "./convex-problem";
import type { Minorant } from "./dual-bound";

/** Rounding has moved a point's cost by at most `share·(constant + Σ linear·|x| + Σ squares·x²)`. */
export interface CostRounding {
  readonly share: number;
  readonly constant: number;
  readonly linear: Float64Array;
  readonly squares: Float64Array;
}

/** A minorant of the objective as it was before rounding. */
export function beforeRounding(minorant: Minorant, roundings: readonly CostRounding[]): Minorant {
  if (roundings.length === 0) return minorant;
  const linearError = minorant.linearError?.slice() ?? new Float64Array(minorant.linear.length);
  const squares = minorant.squares.slice();
  let { constant } = minorant;
  for (const rounding of roundings) {
    constant -= rounding.share * rounding.constant;
    for (let j = 0; j < rounding.linear.length; j++) {
      linearError[j] += rounding.share * rounding.linear[j];
      squares[j] -= rounding.share * rounding.squares[j];
    }
  }
  return { constant, linear: minorant.linear, linearError, squares };
}

/** The objective with each product of two variables at its least value in `box`. */
export function* termwiseMinorant(costs: Costs, { lower, upper }: Box): Steps<Minorant> {
  const { objective, squares } = costs;
  const { offset, linear, couplings } = objective;
  let least = 0;
  let magnitude = 0;
  yield* forEachCoupled(costs, (i) =>
    forEachNeighbour(couplings, i, (j, weight) => {
      if (j < i) return;
      const range = productRange([lower[i], upper[i]], [lower[j], upper[j]]);
      const term = weight * range[weight > 0 ? 0 : 1];
      least += term;
      magnitude += Math.abs(least) + 4 * Math.abs(term);
    }),
  );
  const error = magnitude && Number.EPSILON * (magnitude + Math.abs(offset));
  return { constant: offset + least - error, linear, squares };
}

/**
 * The objective's tangent at `point`, with the squares that `floor` allows on top. Those are
 * curvatures, as `curvatureFloor` gives them. Variables with no pairs keep their own terms.
 */
export function* tangentMinorant(
  costs: Costs,
  floor: Float64Array,
  point: Float64Array,
): Steps<Minorant> {
  const { offset, couplings } = costs.objective;
  const [linear, squares] = [costs.objective.linear.slice(), costs.squares.slice()];
  const linearError = new Float64Array(linear.length);
  let [constant, magnitude] = [offset, 0];
  yield* forEachCoupled(costs, (i) => {
    let slope = (2 * squares[i] - floor[i]) * point[i];
    let size = 4 * (2 * Math.abs(squares[i]) + Math.abs(floor[i])) * Math.abs(point[i]);
    forEachNeighbour(couplings, i, (j, weight) => {
      slope += weight * point[j];
      size += Math.abs(slope) + 4 * Math.abs(weight * point[j]);
    });
    constant -= (slope * point[i]) / 2;
    magnitude += Math.abs(constant) + size * Math.abs(point[i]);
    linear[i] += slope;
    linearError[i] = Number.EPSILON * (size + Math.abs(linear[i]));
    squares[i] = floor[i] / 2;
  });
  return { constant: constant - Number.EPSILON * magnitude, linear, linearError, squares };
}

function forEachCoupled({ objective }: Costs, visit: (i: number) => void): Steps<void> {
  const { size, pairs, values, rowMagnitudes } = objective.couplings;
  const visitAll = (from: number, to: number): void => {
    for (let i = from; i < to; i++) if (rowMagnitudes[i] > 0) visit(i);
  };
  return inSlices(
    pairs > 0 ? size : 0,
    visitAll,
    Math.ceil(2 ** 15 / (1 + values.length / (size || 1))),
  );
}
