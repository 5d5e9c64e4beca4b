import type { TaskRunner } from "../../executor/task-executor";
import type { SolutionSpace, State } from "../../problem/solution-space";
import type { Candidate, Outcome } from "../../search/candidate";
import { ElitePool } from "../../search/elite-pool";
import { isAgainstTheClock } from "../../search/methods/effort";
import type { NamedPlanner } from "../../search/methods/method";
import { QuboError } from "../../support/errors";
import { letMachineLead } from "../lead/lead";
import { asksForMachine } from "../options";
import type { Run } from "../run/run";
import type { View } from "../run/view";
import { MachineLink } from "../sub-problems/machine-link";
import type { Chooser, Target } from "../sub-problems/sub-problem";
import type { Companion } from "./companion";
import type { Host } from "./helper";
import { MachineHelper } from "./machine-helper";
import { methodHelpers } from "./method-helper";
import { Population, type SavedPopulation } from "./population";
import { asynchronousScheduler, synchronousScheduler } from "./scheduler";

const TASKS_PER_EPOCH = 4;
/** Long tasks end an epoch sooner, so that progress is still reported often. */
const WORK_PER_EPOCH = 2e8;

/** What a population search needs to know of the problem being searched. */
export interface SearchedProblem<S extends State> {
  readonly view: View<S>;
  readonly space: SolutionSpace<S>;
  /** With no solution, any candidate will do. */
  candidateOf(solution?: S): Candidate<S>;
  /** Chooses the machine's sub-problems. */
  chooser(link: MachineLink, pool: ElitePool<S>): Chooser<S>;
}

/** The tasks of a population search. */
export interface TaskSource<S extends State> {
  readonly executor: TaskRunner<S>;
  /** Those of every method that suits the problem, whatever `without` says. */
  readonly planners: readonly NamedPlanner<S>[];
  /** Whether an outcome leaves nothing to search for. */
  isConclusive?(outcome: Outcome<S>): boolean;
  /** `saved` is what its `save` gave, if the run goes on from a checkpoint. */
  companionFor?(host: Host<S>, saved: unknown): Companion<S>;
}

interface SavedEvolution<S extends State> {
  readonly population: SavedPopulation<S>;
  readonly machineTarget?: Target<S>;
  readonly companion?: unknown;
}

/** Runs epochs of tasks, with the machine and the user's methods beside them, until an outcome is conclusive. */
export async function evolve<S extends State>(
  problem: SearchedProblem<S>,
  { executor, planners: suitable, isConclusive, companionFor }: TaskSource<S>,
): Promise<void> {
  const { view, candidateOf } = problem;
  const { run } = view;
  if (run.isLedByMachine) return letMachineLead(problem);
  const planners = suitable.filter(({ method }) => !run.options.without?.includes(method));
  const saved = run.epochs.resumed as SavedEvolution<S> | undefined;
  const population = new Population(problem, executor, planners, saved?.population);
  const host = { view, candidateOf, pool: population.pool };
  for (const solution of saved ? [] : view.initialSolutions()) {
    const candidate = candidateOf(solution);
    host.pool.offer(candidate);
    view.offer(candidate, "initial");
    await run.pacer.proceed();
  }
  const machine = await machineHelperFor(problem, host, saved?.machineTarget);
  const companion = companionFor?.(host, saved?.companion);
  const methods = [...methodHelpers(host), ...(companion?.helpers ?? [])];
  if (planners.length + methods.length === 0) throw nothingLeftOf(suitable);
  const helpers = [...(machine ? [machine] : []), ...methods];
  const hasTasks = planners.length > 0;
  const scheduler =
    hasTasks && isAgainstTheClock(run.options)
      ? asynchronousScheduler(helpers, run, executor)
      : synchronousScheduler(helpers);
  const save = (): SavedEvolution<S> => ({
    population: population.save(),
    machineTarget: machine?.waiting,
    companion: companion?.save(),
  });
  let isConcluded = false;
  while (!isConcluded) {
    scheduler.beginEpoch();
    let [tasks, work] = [0, 0];
    while (hasTasks && tasks++ < TASKS_PER_EPOCH && work < WORK_PER_EPOCH && !isConcluded) {
      const outcome = await population.step(companion?.prover);
      scheduler.show(outcome);
      work += outcome.work;
      isConcluded = isConclusive?.(outcome) ?? false;
      if (isConcluded || !companion) continue;
      await companion.afterTask?.(outcome);
      isConcluded = companion.isConclusive();
    }
    await scheduler.endEpoch();
    isConcluded ||= companion?.isConclusive() ?? false;
    if (!isConcluded) run.epochs.end(save);
    if (!isConcluded && !hasTasks && methods.every(({ hasRetired }) => hasRetired))
      run.ending.stop("patience");
    await run.pacer.proceed();
  }
  scheduler.stop();
}

/** The machine and the user's methods each get a turn, even if the answer was proven without them. */
export async function giveHelpersATurn<S extends State>(
  problem: SearchedProblem<S>,
): Promise<void> {
  const { view, space, candidateOf } = problem;
  const { stats, userMethods } = view.run;
  const host = { view, candidateOf, pool: new ElitePool(space, 1) };
  const machine =
    stats.machineCalls === 0
      ? await machineHelperFor(problem, host, candidateOf(view.bestSolution()))
      : undefined;
  const methods = methodHelpers(host).filter((_, k) => !stats.methods[userMethods[k].name].tasks);
  // The machine's answer is not merged, as it starts from a solution that the search could not improve.
  const [merges] = await Promise.all([
    Promise.all(methods.map((helper) => helper.round(1))),
    machine?.round(machine.concurrency),
  ]);
  for (const merge of merges) merge();
}

/** Whether the caller gave code that `giveHelpersATurn` would call. */
export function hasHelpers({ options, userMethods }: Run): boolean {
  return asksForMachine(options) || userMethods.length > 0;
}

function nothingLeftOf(suitable: readonly { method: string }[]): QuboError {
  const names = [...new Set(suitable.map(({ method }) => `"${method}"`))].join(", ");
  return new QuboError(
    "INVALID_OPTION",
    `options.without leaves out every method that suits this problem: ${names}; expected one to be left, or one in options.methods.`,
  );
}

/** The built-in machine adds nothing to a population search, so it serves only the user's selection. */
async function machineHelperFor<S extends State>(
  { chooser, candidateOf, space }: SearchedProblem<S>,
  host: Host<S>,
  target: Target<S> | undefined,
): Promise<MachineHelper<S> | undefined> {
  const { pool, view } = host;
  const { run } = view;
  const link = asksForMachine(run.options) && MachineLink.for(run);
  if (!link) return undefined;
  const first = target ?? candidateOf(pool.members[0]?.solution);
  await run.pacer.proceed();
  const seen = new ElitePool(space, pool.capacity);
  const helper = new MachineHelper(
    host,
    link,
    { choose: chooser(link, seen), seen },
    first,
    target !== undefined,
  );
  await run.pacer.proceed();
  return helper;
}
