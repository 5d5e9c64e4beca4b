import type { RecoveredRules } from "../search/recovery/recovery";
import type { QuboError } from "../support/errors";
import type { MachineStats } from "./machine-options";
import type { Standing } from "./run/bound";

/** Why a run ended. `"optimal"` is said only when it is proven. */
export type StopReason =
  "optimal" | "gap" | "target" | "time-limit" | "max-epochs" | "patience" | "aborted";

/** A solution and its energy, worked out from the user's own coefficients. */
export interface Solution {
  /** A 0 or 1 for each variable. */
  solution: Uint8Array;
  /** Offset included. */
  energy: number;
  /** In a result, if the problem has labels: the bit or the spin of each. */
  values?: Record<string, number>;
}

/** A solution of an {@link IsingModel}. */
export interface IsingSolution extends Solution {
  /** The solution as −1s and +1s. */
  spins: Int8Array;
}

/** What one method of search did in a run. */
export interface MethodStats {
  /** The tasks it ran. For the machine and a user's method, the calls. */
  tasks: number;
  /** How many of them found a new best. */
  improvements: number;
}

/** What a run did. */
export interface SolveStats extends MachineStats {
  /** Flips made by tabu search, and flips tried by annealing. */
  moves: number;
  /** The methods that were used, by name, and the machine. Later versions may use others. */
  methods: Record<string, MethodStats>;
  /** Variables that were settled exactly, before any search. */
  presolvedVariables: number;
  /** The constraints that `"auto"` found squared into the matrix, if it found any. */
  recovered?: RecoveredRules;
  /** The options that were given but have no effect on this run, if there are any. */
  ignoredOptions?: string[];
  /** The threads that took part, the caller's included. */
  threads: number;
  /** Why threads that the run would have used could not start, if any could not. */
  whyFewerThreads?: string;
  /** Workers that died. Their tasks were run again. */
  workerCrashes: number;
}

/** The best solution, and an account of the run. */
export interface SolveResult extends Solution, Standing {
  /** Up to `keep` distinct solutions, best first. */
  solutions: Solution[];
  /** True only if `solutions` is known to be the best `keep`, or all that there are. */
  solutionsProven: boolean;
  /** Why the run ended. */
  stopReason: StopReason;
  /** The number of whole epochs. */
  epochs: number;
  /** The wall-clock time of the call. */
  elapsedMs: number;
  /** The seed that was given or drawn. */
  seed: number;
  /** What the run did. */
  stats: SolveStats;
}

/** The result for an {@link IsingModel}. */
export interface IsingResult extends SolveResult, IsingSolution {
  /** Up to `keep` distinct solutions, best first. */
  solutions: IsingSolution[];
}

/** An error that ended a started run. The original error, if there was one, is its `cause`. */
export interface RunError extends QuboError {
  /** The best result so far. Its `stopReason` is `"aborted"`. */
  best: SolveResult;
}
