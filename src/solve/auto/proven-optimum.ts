import { ElitePool } from "../../search/elite-pool";
import { MachineLink } from "../machine-link";
import type { Run } from "../run";
import { SubProblemSelector } from "./sub-problem-selector";

/** Ends a run whose optimum is proven. A machine that the caller gave still gets one round. */
export async function confirmOnMachine(run: Run, solution: Uint8Array): Promise<void> {
  const { terms } = run.objective;
  const optimum = { solution, energy: run.best.offer(solution) };
  const link = run.options.machine && MachineLink.for(run);
  if (link) {
    const isGraph = terms.couplings.kind === "sparse";
    const selector = new SubProblemSelector(
      run,
      link,
      { terms, isGraph, pool: new ElitePool(1) },
      optimum,
    );
    await selector.refine(link.concurrency);
  }
  run.end({ reason: "optimal" });
}
