import { ElitePool } from "../../search/elite-pool";
import { MachineLink } from "../machine-link";
import type { Run } from "../run";
import { MachineDesk } from "./machine-desk";

/** Ends a run whose optimum is proven. A machine that the caller gave still gets one round. */
export async function confirmOnMachine(run: Run, solution: Uint8Array): Promise<void> {
  const { terms } = run.objective;
  const optimum = { solution, energy: run.leaderboard.offer(solution) };
  const link = run.options.machine && MachineLink.for(run);
  if (link) {
    const isGraph = terms.couplings.kind === "sparse";
    const desk = new MachineDesk(run, link, { terms, isGraph, pool: new ElitePool(1) }, optimum);
    await desk.refine(link.concurrency);
  }
  run.end({ reason: "optimal" });
}
