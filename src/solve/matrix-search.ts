import type { Terms } from "../problem/terms";
import { autoStrategy } from "./auto/auto-strategy";
import { paperStrategy } from "./paper/paper-strategy";
import type { Run } from "./run";
import { addNeighbours } from "./runners-up";

/** Searches a QUBO by the run's strategy. */
export async function searchMatrix(run: Run, terms: Terms): Promise<void> {
  const { best, recasting } = run;
  run.addRunnersUp = () => addNeighbours(best, terms, recasting);
  if (terms.size > 0)
    return (run.options.strategy === "paper" ? paperStrategy : autoStrategy)(run, terms);
  run.enter(new Uint8Array(0));
  run.end({ reason: best.best.violation ? "infeasible" : "optimal" });
}
