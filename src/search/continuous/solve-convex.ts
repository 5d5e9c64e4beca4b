import type { Steps } from "../../support/steps";
import type { ConvexProblem } from "./convex-problem";
import { FirstOrder } from "./first-order";
import { InteriorPoint } from "./interior-point";
import type { Iterate, Iteration } from "./iteration";
import { NewtonSystem } from "./newton-system";
import { type ScaledProblem, scaled } from "./scaling";
import type { Meter } from "./sparse-matrix";

/** Beyond this many variables and rows, ordering them for a factor takes too much memory. */
const MOST_FACTORED = 4e5;
/** Up to this many products for each entry, factoring beats the first-order method. */
const PRODUCTS_PER_ENTRY = 300;

/** How a convex problem is to be solved. */
export interface Effort {
  /** It ends once an iterate's error is this small. */
  readonly error: number;
  /** Rounds of first-order steps before a factor is tried, and where there can be none. */
  readonly firstRounds: number;
  readonly mostRounds: number;
  /** A factor may take this many products, even where first-order steps would be quicker. */
  readonly products: number;
}

/**
 * Solves a problem by an interior-point method if its factor is small, and otherwise by a first-order
 * one. `visit` is shown each iterate, and returns whether to stop. The most accurate one is returned.
 */
export function* solveConvex(
  given: ConvexProblem,
  effort: Effort,
  meter: Meter,
  visit?: (iterate: Iterate) => Steps<boolean>,
): Steps<Iterate | undefined> {
  const problem = yield* scaled(given, meter);
  let best: Iterate | undefined;
  /** Returns whether all is done. */
  function* follow(iteration: Iteration, rounds: number): Steps<boolean> {
    for (let round = 0; round < rounds && !iteration.isStuck; round++) {
      yield* iteration.advance();
      if (!Number.isFinite(iteration.error)) break;
      const iterate = unscaled(problem, iteration);
      if (!best || iterate.error < best.error) best = iterate;
      if ((visit && (yield* visit(iterate))) || iterate.error <= effort.error) return true;
      yield;
    }
    return false;
  }
  const firstOrder = new FirstOrder(problem, meter);
  if (yield* follow(firstOrder, effort.firstRounds)) return best;
  const { rows, pairs, lower, low } = problem;
  const size = lower.length + low.length;
  const products = PRODUCTS_PER_ENTRY * (size + rows.column.length + pairs.column.length);
  const system =
    size <= MOST_FACTORED &&
    (yield* NewtonSystem.of(problem, Math.max(products, effort.products), meter));
  if (system) yield* follow(new InteriorPoint(problem, system, meter), Infinity);
  else yield* follow(firstOrder, effort.mostRounds);
  return best;
}

function unscaled({ valueUnit, multiplierUnit }: ScaledProblem, iterate: Iterate): Iterate {
  return {
    values: times(iterate.values, valueUnit),
    multipliers: times(iterate.multipliers, multiplierUnit),
    ray: times(iterate.ray, multiplierUnit),
    error: iterate.error,
  };
}

function times(values: Float64Array, factors: Float64Array): Float64Array {
  const products = new Float64Array(values.length);
  for (let k = 0; k < values.length; k++) products[k] = values[k] * factors[k];
  return products;
}
