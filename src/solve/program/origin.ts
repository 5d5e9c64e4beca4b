import type { CostRounding } from "../../search/continuous/minorants";
import type { Conflict } from "../../search/continuous/refutation";
import type { Partner } from "./partner";

/** How closely a program stands for the problem that it was made from. */
export interface Fidelity {
  /** Whether it has every feasible point of that problem. Nothing is proven without that. */
  readonly keepsAllPoints: boolean;
  /** Whether it has no other point. */
  readonly areRowsExact: boolean;
  /** The most by which its cost of a point differs from that problem's. */
  readonly costError: number;
  /** The same as a sum that depends on the point, which holds beyond the limits of a search too. */
  readonly costRounding: readonly CostRounding[];
}

/** What ties a program to the problem that it was made from. */
export interface Origin {
  readonly fidelity: Fidelity;
  readonly partners?: readonly Partner[];
  /** Is called once the program is known to have no feasible point, with the rows to blame if those are known. */
  onInfeasible(conflict?: Conflict): Promise<void>;
}
