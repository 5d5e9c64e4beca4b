import type { SolveResult, StopReason } from "../solve/result";
import type { Standing } from "../solve/run/bound";
import type { Evaluation } from "./evaluation";

/** The best solution of a model, and an account of the run. Check `feasible` before using it. */
export interface ModelResult
  extends Evaluation,
    Standing,
    Pick<SolveResult, "epochs" | "elapsedMs" | "seed" | "stats" | "solutionsProven"> {
  /** Up to `keep` distinct solutions, best first. All are feasible if the first is. */
  readonly solutions: Evaluation[];
  /** Why the run ended. `"optimal"` and `"infeasible"` are said only when they are proven. */
  readonly stopReason: StopReason | "infeasible";
  /** If that is `"infeasible"`: the names of a small set of constraints that cannot hold together. */
  readonly conflict?: readonly string[];
}
