import type { Rank } from "../search/candidate";
import type { Steps } from "../support/steps";

/** The user's problem, as a run judges solutions by it. A cost is an energy, negated when maximising. */
export interface Objective {
  /** The length of a solution. */
  readonly size: number;
  /** Turns a cost into an energy, and back. */
  signed(value: number): number;
  /** The one spelling of a solution, where it has several. */
  normalised?(solution: Uint8Array): Uint8Array;
  /** The cost and the violation, from the user's own numbers. */
  assess(solution: Uint8Array): Rank;
  /** What to answer with if the run ends before it has found anything. */
  defaultSolution(): Uint8Array;
  /** Tells the problem from any other, in checkpoints. It may never change. */
  identify(): Steps<string>;
}
