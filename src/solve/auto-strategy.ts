import { enumerate } from "../search/enumeration";
import { paperStrategy } from "./paper-strategy";
import type { Run } from "./run";

const ENUMERATE_UP_TO = 22;

export async function autoStrategy(run: Run): Promise<void> {
  const { terms } = run.objective;
  if (terms.size <= ENUMERATE_UP_TO && !run.options.machine) {
    const lowest = await run.pacer.run(
      enumerate(terms, run.leaderboard.keep, (best) => run.remember(best)),
    );
    for (const { solution } of lowest) run.leaderboard.offer(solution);
    return run.end({ reason: "optimal" });
  }
  run.options.tenureSpread ??= 10;
  await paperStrategy(run);
}
