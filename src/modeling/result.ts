import type { SolveResult, SolveStats, StopReason } from "../solve/result";
import type { Evaluation } from "./evaluation";

/** The best solution of a model, and an account of the run. Check `feasible` before using it. */
export interface ModelResult
  extends Evaluation,
    Pick<SolveResult, "epochs" | "elapsedMs" | "seed" | "stats"> {
  /** Up to `keep` distinct solutions, best first. All are feasible if the first is. */
  readonly solutions: Evaluation[];
  /** Why the run ended. `"optimal"` and `"infeasible"` are said only when they are proven. */
  readonly stopReason: StopReason | "infeasible";
}

/** The statistics of two searches as those of one. */
export function combinedStats(a: SolveStats | undefined, b: SolveStats): SolveStats {
  if (!a) return b;
  return {
    ...added(a, b),
    threads: Math.max(a.threads, b.threads),
    presolvedVariables: Math.max(a.presolvedVariables, b.presolvedVariables),
  };
}

function added<Counts>(a: Counts, b: Counts): Counts {
  if (typeof a === "number" && typeof b === "number") return (a + b) as Counts;
  if (typeof a !== "object" || typeof b !== "object" || Array.isArray(b)) return b ?? a;
  const names = Object.keys(Object.assign({}, a, b)) as (keyof Counts)[];
  return Object.fromEntries(names.map((name) => [name, added(a?.[name], b?.[name])])) as Counts;
}
