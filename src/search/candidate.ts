import type { State } from "../problem/solution-space";
import type { Subtree } from "./bounds/subtree";

/** What a state is ranked by. */
export interface Rank {
  readonly energy: number;
  /** The sum of the amounts by which it breaks rows. Absent where there are none. */
  readonly violation?: number;
}

/** Worse than any state. */
export const NOTHING: Rank = { energy: Infinity, violation: Infinity };

/** A state met in the search. Its energy guides the search, and is never reported as it is. */
export interface Candidate<S extends State = Uint8Array> extends Rank {
  readonly solution: S;
}

/** What every task hands back. */
export interface Outcome<S extends State = Uint8Array> extends Candidate<S> {
  readonly moves: number;
  /** The task's cost, counted rather than timed so that runs repeat. A unit is about a nanosecond. */
  readonly work: number;
  readonly flipCounts?: Uint32Array;
  /**
   * The task has proven that no feasible point costs less, up to the problem's least gain. Infinity
   * says that there is no feasible point.
   */
  readonly bound?: number;
  /** No feasible point costs less, by the linear relaxation. It allows for rounding and the tolerance. */
  readonly relaxedBound?: number;
  /** The parts of its subtree that a task of a tree has not closed. */
  readonly open?: readonly Subtree[];
}

/** The outcome of a task on a program. */
export type PointOutcome = Outcome<Float64Array>;

export type AnyOutcome = Outcome<State>;

/** Negative if `a` is the better: it breaks the rows less, or as much and has less energy. */
export function compare(a: Rank, b: Rank): number {
  return (a.violation ?? 0) - (b.violation ?? 0) || a.energy - b.energy;
}

/** The bound that follows from a complete search which found nothing better than `best`. */
export function boundProvenBy(best: Rank): number {
  return best.violation ? Infinity : best.energy;
}
