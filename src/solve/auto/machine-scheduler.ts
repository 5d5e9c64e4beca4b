import type { TaskRunner } from "../../executor/task-executor";
import type { Candidate, Outcome } from "../../search/candidate";
import { clock } from "../../support/clock";
import { MachineLink } from "../machine-link";
import type { Run } from "../run";
import { isAgainstTheClock } from "./effort";
import type { SearchPlan } from "./evolution";
import type { Population } from "./population";
import { SubProblemSelector, type Target } from "./sub-problem-selector";

/** When the machine is called, and when its answers are taken in. */
export interface MachineScheduler {
  beginEpoch(): void;
  show(outcome: Outcome): void;
  endEpoch(): Promise<void>;
  save(): SavedScheduler;
}

export interface SavedScheduler {
  readonly waiting: Target | undefined;
}

/** The machine's part in a population search, if the caller gave one. The built-in one would add nothing. */
export async function machineSchedulerFor(
  run: Run,
  executor: TaskRunner,
  population: Population,
  plan: SearchPlan,
  saved: SavedScheduler | undefined,
): Promise<MachineScheduler | undefined> {
  const link = run.options.machine && MachineLink.for(run);
  if (!link) return undefined;
  const { pool } = population;
  const first = saved?.waiting ?? plan.candidateOf(pool.members[0]?.solution);
  await run.pacer.proceed();
  const selector = new SubProblemSelector(run, link, plan.refinement(link, pool), first);
  await run.pacer.proceed();
  return isAgainstTheClock(run.options)
    ? asynchronousScheduler(selector, population, run, executor)
    : synchronousScheduler(selector, population);
}

/** One round of calls runs beside each epoch and is merged at its end, so that runs repeat. */
function synchronousScheduler(
  selector: SubProblemSelector,
  population: Population,
): MachineScheduler {
  let round: Promise<Candidate>;
  return {
    beginEpoch(): void {
      round = selector.refine(selector.concurrency);
    },
    show: (outcome: Outcome): void => selector.show(outcome),
    endEpoch: async (): Promise<void> => population.adopt(await round),
    save: (): SavedScheduler => ({ waiting: selector.waiting }),
  };
}

/** Against the clock, neither the search nor the machine ever waits for the other's answers. */
function asynchronousScheduler(
  selector: SubProblemSelector,
  population: Population,
  run: Run,
  executor: TaskRunner,
): MachineScheduler {
  const resting: (() => void)[] = [];
  const keepCalling = async (): Promise<void> => {
    while (!run.verdict) {
      const [began, searched] = [clock.now(), executor.busyMs];
      population.adopt(await selector.refine(1));
      // A machine that computes on this thread must not crowd out the search.
      const hasCrowded = executor.busyMs - searched < (clock.now() - began) / 4;
      if (hasCrowded) await new Promise<void>((resume) => resting.push(resume));
      await run.pacer.proceed();
    }
  };
  for (let slot = 0; slot < selector.concurrency; slot++) {
    keepCalling().catch((error: unknown) => run.end({ error }));
  }
  return {
    beginEpoch(): void {},
    show(outcome: Outcome): void {
      selector.show(outcome);
      for (const resume of resting.splice(0)) resume();
    },
    endEpoch: async (): Promise<void> => {},
    save: (): SavedScheduler => ({ waiting: selector.waiting }),
  };
}
