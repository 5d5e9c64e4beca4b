/** What a state is ranked by. */
export interface Rank {
  readonly energy: number;
  /** The sum of the amounts by which it breaks rows. Absent where there are none. */
  readonly violation?: number;
}

/** Worse than any state. */
export const NOTHING: Rank = { energy: Infinity, violation: Infinity };

/** A state met in the search. Its energy guides the search, and is never reported as it is. */
export interface Candidate extends Rank {
  readonly solution: Uint8Array;
}

/** What every task hands back. */
export interface Outcome extends Candidate {
  readonly moves: number;
  /** The task's cost, counted rather than timed so that runs repeat. A unit is about a nanosecond. */
  readonly work: number;
  readonly flipCounts?: Uint32Array;
  /** Whether the task has ruled out every feasible point that is better than this one. */
  readonly isProven?: boolean;
}

/** Negative if `a` is the better: it breaks the rows less, or as much and has less energy. */
export function compare(a: Rank, b: Rank): number {
  return (a.violation ?? 0) - (b.violation ?? 0) || a.energy - b.energy;
}
