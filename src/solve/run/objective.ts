import type { State } from "../../problem/solution-space";
import type { Rank } from "../../search/candidate";
import type { Steps } from "../../support/steps";

/** The user's problem, as a run judges solutions by it. A cost is an energy, negated when maximising. */
export interface Objective<S extends State = State> {
  /** Turns a cost into an energy, and back. */
  signed(value: number): number;
  /** A copy in the one form that is kept, where a solution has several. */
  normalised(solution: S): S;
  /** The cost and the violation, from the user's own numbers. */
  assess(solution: S): Rank;
  /** The number of the user's variables in which two solutions differ. Default: the places that differ. */
  distance?(a: S, b: S): number;
  /** If the cost weighs several objectives, the one that results give. Both are costs. */
  readonly firstPriority?: { costOf(solution: S): number; boundFrom(leastCost: number): number };
  /** What to answer with if the run ends before it has found anything. */
  defaultSolution(): S;
  /** Tells the problem from any other, in checkpoints. It may never change. */
  identify(): Steps<string>;
  /** A solution as a checkpoint stores it, and back. That may never change either. */
  toBits(solution: S): Uint8Array;
  fromBits(bits: Uint8Array): S;
}
