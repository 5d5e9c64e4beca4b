// What the run and its HiGHS thread tell each other. Points are those of the whole program.
import type { Program } from "../problem/program";
import type { DualBound } from "../search/continuous/dual-bound";
import type { CostRounding } from "../search/continuous/minorants";
import type { Conflict } from "../search/continuous/refutation";

/** The paths of the package's files. */
export interface HighsFiles {
  readonly loader: string;
  readonly binary: string;
}

export interface Setup {
  readonly files: HighsFiles;
  readonly program: Program;
  readonly costRounding: readonly CostRounding[];
  readonly seed: number;
  /** Whether turns are measured by the clock. Otherwise their work is counted, and they repeat. */
  readonly isTimed: boolean;
  readonly isTrusted: boolean;
  readonly isProving: boolean;
  /** Counts the orders, so that the thread can wait for one in the middle of a solve. */
  readonly orderCount: Int32Array;
}

/** Asks for one turn. */
export interface Order {
  /** The run's best point, and another good one. Either may be infeasible. */
  readonly best: Float64Array;
  readonly other?: Float64Array;
}

export type Finding =
  | { readonly kind: "point"; readonly point: Float64Array }
  | { readonly kind: "bound"; readonly bound: DualBound }
  | { readonly kind: "conflict"; readonly conflict: Conflict };

export type Report =
  Finding | { readonly kind: "ready" } | { readonly kind: "turn"; readonly isLast: boolean };
