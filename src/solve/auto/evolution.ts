import type { TaskRunner } from "../../executor/task-executor";
import type { Candidate, Outcome } from "../../search/candidate";
import type { ElitePool } from "../../search/elite-pool";
import type { MachineLink } from "../machine-link";
import type { Run } from "../run";
import { machineSchedulerFor, type SavedScheduler } from "./machine-scheduler";
import type { Method } from "./method";
import { Population, type SavedPopulation } from "./population";
import type { Refinement } from "./sub-problem-selector";

const TASKS_PER_EPOCH = 4;
/** Long tasks end an epoch sooner, so that progress is still reported often. */
const WORK_PER_EPOCH = 2e8;

/** What the population search needs to know of the problem being searched. */
export interface SearchPlan {
  readonly methods: readonly Method[];
  /** With no solution, any candidate will do. */
  candidateOf(solution?: Uint8Array): Candidate;
  refinement(link: MachineLink, pool: ElitePool): Refinement;
  /** Whether an outcome leaves nothing to search for. */
  isConclusive?(outcome: Outcome): boolean;
}

/** Runs epochs of tasks, with the machine beside them. It returns an outcome that is conclusive. */
export async function evolve(
  run: Run,
  executor: TaskRunner,
  plan: SearchPlan,
): Promise<Outcome | undefined> {
  const saved = run.resumed as { population: SavedPopulation; pace?: SavedScheduler } | undefined;
  const population = new Population(run, executor, plan.methods, saved?.population);
  for (const solution of saved ? [] : run.initialSolutions()) {
    population.adopt(plan.candidateOf(solution));
    await run.pacer.proceed();
  }
  const machine = await machineSchedulerFor(run, executor, population, plan, saved?.pace);
  do {
    machine?.beginEpoch();
    let conclusion: Outcome | undefined;
    for (
      let tasks = 0, work = 0;
      tasks < TASKS_PER_EPOCH && work < WORK_PER_EPOCH && !conclusion;
      tasks++
    ) {
      const outcome = await population.step();
      machine?.show(outcome);
      work += outcome.work;
      if (plan.isConclusive?.(outcome)) conclusion = outcome;
    }
    await machine?.endEpoch();
    if (conclusion) return conclusion;
  } while (run.endEpoch(() => ({ population: population.save(), pace: machine?.save() })));
  return undefined;
}
