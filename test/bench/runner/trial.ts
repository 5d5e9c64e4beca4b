import type { SolveOptions, SolveResult, SolveStats } from "icd2s";
import type { Instance } from "../harness/instances";
import type { Outcome } from "../harness/outcome";
import type { BASELINES } from "./baselines";

/** One run of ours, as plain data. */
export interface Trial {
  instance: Instance;
  options: SolveOptions & { seed: number };
  /** Runs an example program instead of `solveQubo`. It heeds the seed, target and `maxEpochs`. */
  baseline?: keyof typeof BASELINES;
  /** Gives the run a `heuristicMachine`. */
  withMachine?: boolean;
  /** Runs in a new process with no warm-up, so that the peak memory is this run's alone. */
  cold?: boolean;
}

/** The history has one sample for each whole epoch. */
export interface Measurement extends Outcome {
  /** Absent for a baseline. */
  stats?: SolveStats;
  standing?: Pick<SolveResult, "bound" | "gap" | "stopReason">;
  variables: number;
  /** The time taken to generate or read the problem, which `elapsedMs` leaves out. */
  loadMs: number;
  longestStallMs: number;
  /** Resident memory before the process loaded any problem. */
  idleBytes: number;
  /** The most resident memory that the process has had. */
  peakBytes: number;
}
