import type { TaskExecutor } from "../../executor/task-executor";
import { evaluate } from "../../problem/terms";
import type { Candidate, Outcome } from "../../search/candidate";
import { MachineLink } from "../machine-link";
import type { Run } from "../run";
import { isAgainstTheClock } from "./effort";
import { MachineDesk, type Subject } from "./machine-desk";
import type { Population } from "./population";
import type { Survey } from "./survey";

/** The search does this much work for each call to the built-in machine, which so costs about 2%. */
const WORK_PER_CALL = 3e7;
const WORK_PER_CALL_AND_VARIABLE = 5000;

/** When the machine is called, and when its answers are taken in. */
export interface MachinePace {
  beginEpoch(): void;
  show(outcome: Outcome): void;
  endEpoch(): Promise<void>;
  save(): SavedPace;
}

export interface SavedPace {
  readonly waiting: Subject | undefined;
  /** The search's work since the built-in machine was last called. */
  readonly work?: number;
}

/** The machine's part in a population search, or nothing if it is to have none. */
export async function machineBeside(
  run: Run,
  executor: TaskExecutor,
  population: Population,
  { terms, graph }: Survey,
  saved: SavedPace | undefined,
): Promise<MachinePace | undefined> {
  const link = MachineLink.for(run);
  if (!link) return undefined;
  const { machine } = run.options;
  const { pool } = population;
  const solution = pool.members[0]?.solution ?? new Uint8Array(terms.size);
  // An energy of infinity gives way to whatever is shown first.
  const first = saved?.waiting ?? {
    solution,
    energy: machine ? evaluate(terms, solution) : Number.POSITIVE_INFINITY,
  };
  await run.pacer.proceed();
  const desk = new MachineDesk(run, link, { terms, isGraph: graph !== undefined, pool }, first);
  const workPerCall = WORK_PER_CALL + WORK_PER_CALL_AND_VARIABLE * terms.size;
  if (!machine) return nowAndThen(desk, population, workPerCall, saved?.work);
  return isAgainstTheClock(run.options)
    ? freely(desk, population, run, executor)
    : inStep(desk, population);
}

/** The built-in machine shares a core with the search, so it is called sparingly. */
function nowAndThen(
  desk: MachineDesk,
  population: Population,
  workPerCall: number,
  workSoFar: number = workPerCall,
): MachinePace {
  let work = workSoFar;
  return {
    beginEpoch(): void {},
    show(outcome: Outcome): void {
      desk.show(outcome);
      work += outcome.work;
    },
    async endEpoch(): Promise<void> {
      if (work < workPerCall) return;
      work = 0;
      population.adopt(await desk.refine(1));
    },
    save: (): SavedPace => ({ waiting: desk.waiting, work }),
  };
}

/** One round of calls runs beside each epoch and is merged at its end, so that runs repeat. */
function inStep(desk: MachineDesk, population: Population): MachinePace {
  let round: Promise<Candidate>;
  return {
    beginEpoch(): void {
      round = desk.refine(desk.concurrency);
    },
    show: (outcome: Outcome): void => desk.show(outcome),
    endEpoch: async (): Promise<void> => population.adopt(await round),
    save: (): SavedPace => ({ waiting: desk.waiting }),
  };
}

/** Against the clock, neither the search nor the machine ever waits for the other's answers. */
function freely(
  desk: MachineDesk,
  population: Population,
  run: Run,
  executor: TaskExecutor,
): MachinePace {
  const resting: (() => void)[] = [];
  const keepCalling = async (): Promise<never> => {
    for (;;) {
      const [began, searched] = [performance.now(), executor.busyMs];
      population.adopt(await desk.refine(1));
      // A machine that computes on this thread must not crowd out the search.
      const hasCrowded = executor.busyMs - searched < (performance.now() - began) / 4;
      if (hasCrowded) await new Promise<void>((resume) => resting.push(resume));
      await run.pacer.proceed();
    }
  };
  for (let lane = 0; lane < desk.concurrency; lane++) {
    keepCalling().catch((error: unknown) => run.end({ error }));
  }
  return {
    beginEpoch(): void {},
    show(outcome: Outcome): void {
      desk.show(outcome);
      for (const resume of resting.splice(0)) resume();
    },
    endEpoch: async (): Promise<void> => {},
    save: (): SavedPace => ({ waiting: desk.waiting }),
  };
}
