import type { Steps } from "../../support/steps";

/** A point on the way to the optimum of a convex problem. */
export interface Iterate {
  readonly values: Float64Array;
  /** Positive where a row's low side binds, and negative where its high side does. */
  readonly multipliers: Float64Array;
  /** Where the multipliers are heading. They grow along a certificate if no point is feasible. */
  readonly ray: Float64Array;
  /** How far it is from meeting the conditions of an optimum, in scaled units. */
  readonly error: number;
}

/** A method that improves an iterate in place. */
export interface Iteration extends Iterate {
  /** Whether more steps are of no use. */
  readonly isStuck: boolean;
  advance(): Steps<void>;
}
