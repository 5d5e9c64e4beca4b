/** How closely a program stands for the problem that it was made from. */
export interface Fidelity {
  /** Whether it has every feasible point of that problem. Nothing is proven without that. */
  readonly keepsAllPoints: boolean;
  /** Whether it has no other point. */
  readonly areRowsExact: boolean;
  /** The most by which its cost of a point differs from that problem's. */
  readonly costError: number;
}

/** What ties a program to the problem that it was made from. */
export interface Origin {
  readonly fidelity: Fidelity;
  /** Is called once the program is known to have no feasible point. */
  onInfeasible(): Promise<void>;
}
