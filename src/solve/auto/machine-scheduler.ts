import type { TaskRunner } from "../../executor/task-executor";
import { type Candidate, NOTHING, type Outcome } from "../../search/candidate";
import { clock } from "../../support/clock";
import { MachineLink } from "../machine-link";
import type { Run } from "../run";
import { isAgainstTheClock } from "./effort";
import type { SearchPlan } from "./evolution";
import type { Population } from "./population";
import { SubProblemSelector, type Target } from "./sub-problem-selector";

/** The search does this much work for each call to the built-in machine, which so costs about 2%. */
const WORK_PER_CALL = 3e7;
const WORK_PER_CALL_AND_VARIABLE = 5000;
/** Among more variables its 50 are worth nothing, and choosing them would hold the thread. */
const BUILT_IN_UP_TO = 200_000;

/** When the machine is called, and when its answers are taken in. */
export interface MachineScheduler {
  beginEpoch(): void;
  show(outcome: Outcome): void;
  endEpoch(): Promise<void>;
  save(): SavedScheduler;
}

export interface SavedScheduler {
  readonly waiting: Target | undefined;
  /** The search's work since the built-in machine was last called. */
  readonly work?: number;
}

/** The machine's part in a population search, or nothing if it is to have none. */
export async function machineSchedulerFor(
  run: Run,
  executor: TaskRunner,
  population: Population,
  plan: SearchPlan,
  saved: SavedScheduler | undefined,
): Promise<MachineScheduler | undefined> {
  const link = MachineLink.for(run);
  const { machine } = run.options;
  if (!link || (!machine && plan.size > BUILT_IN_UP_TO)) return undefined;
  const { pool } = population;
  // The built-in machine waits for whatever is shown first.
  const first =
    saved?.waiting ??
    (machine
      ? plan.candidateOf(pool.members[0]?.solution)
      : { solution: new Uint8Array(0), ...NOTHING });
  await run.pacer.proceed();
  const selector = new SubProblemSelector(run, link, plan.refinement(link, pool), first);
  await run.pacer.proceed();
  const workPerCall = WORK_PER_CALL + WORK_PER_CALL_AND_VARIABLE * plan.size;
  if (!machine) return periodicScheduler(selector, population, workPerCall, saved?.work);
  return isAgainstTheClock(run.options)
    ? asynchronousScheduler(selector, population, run, executor)
    : synchronousScheduler(selector, population);
}

/** The built-in machine shares a core with the search, so it is called sparingly. */
function periodicScheduler(
  selector: SubProblemSelector,
  population: Population,
  workPerCall: number,
  workSoFar: number = workPerCall,
): MachineScheduler {
  let work = workSoFar;
  return {
    beginEpoch(): void {},
    show(outcome: Outcome): void {
      selector.show(outcome);
      work += outcome.work;
    },
    async endEpoch(): Promise<void> {
      if (work < workPerCall) return;
      work = 0;
      population.adopt(await selector.refine(1));
    },
    save: (): SavedScheduler => ({ waiting: selector.waiting, work }),
  };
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
  const keepCalling = async (): Promise<never> => {
    for (;;) {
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
