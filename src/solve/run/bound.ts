import type { Run } from "./run";

/** How far a run's best solution may be from the optimum, in the user's own terms. */
export interface Standing {
  /**
   * No solution is better than this. It is infinite if nothing is known, and equals the best value
   * once that is proven optimal.
   */
  bound: number;
  /**
   * |value − bound| / max(|value|, |bound|). It is 0 when they are equal, and `Infinity` without a
   * finite bound or a feasible solution.
   */
  gap: number;
}

export function gapBetween(value: number, bound: number): number {
  if (!Number.isFinite(bound)) return Infinity;
  return value === bound ? 0 : Math.abs(value - bound) / Math.max(Math.abs(value), Math.abs(bound));
}

export function standingOf({ best: { first }, ending, leastCost, objective }: Run): Standing {
  if (ending.isInfeasible) return { bound: objective.signed(Infinity), gap: Infinity };
  const proven = objective.firstPriority?.boundFrom(leastCost) ?? leastCost;
  if (!first || first.violation) return { bound: objective.signed(proven), gap: Infinity };
  const cost = objective.firstPriority?.costOf(first.solution) ?? first.energy;
  const bound = ending.isOptimal ? cost : Math.min(cost, proven);
  return { bound: objective.signed(bound), gap: gapBetween(cost, bound) };
}
