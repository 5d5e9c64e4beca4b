/** A state met in the search. Its energy guides the search, and is never reported as it is. */
export interface Candidate {
  readonly solution: Uint8Array;
  readonly energy: number;
}

/** What every task hands back. */
export interface Outcome extends Candidate {
  readonly moves: number;
  /** The task's cost, counted rather than timed so that runs repeat. A unit is about a nanosecond. */
  readonly work: number;
  readonly flipCounts?: Uint32Array;
}
