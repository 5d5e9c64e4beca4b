import type { State } from "../../problem/solution-space";
import type { Candidate, Outcome } from "../../search/candidate";
import type { ElitePool } from "../../search/elite-pool";
import type { View } from "../run/view";

/** The search that a helper serves. */
export interface Host<S extends State> {
  readonly view: View<S>;
  readonly pool: ElitePool<S>;
  /** With no solution, any candidate will do. */
  candidateOf(solution?: S): Candidate<S>;
}

/** Code that works beside the tasks and is called from the caller's thread: the machine, or a user's method. */
export interface Helper<S extends State> {
  /** The calls that it takes at once. */
  readonly concurrency: number;
  /** Whether the run goes on without it. */
  readonly hasRetired: boolean;
  /** Whether it computes on a thread of its own, and so takes no time from the tasks. */
  readonly hasOwnThread?: boolean;
  /** Tells it of the outcome of a task. */
  show?(outcome: Outcome<S>): void;
  /**
   * Makes `count` calls side by side, and returns what merges their answers. It draws from the run's
   * random numbers before its first await, so that the order of the draws never depends on timing.
   */
  round(count: number): Promise<() => void>;
}
