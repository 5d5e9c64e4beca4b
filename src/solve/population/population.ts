import type { TaskRunner } from "../../executor/task-executor";
import type { SolutionSpace, State } from "../../problem/solution-space";
import { type Candidate, compare, type Outcome } from "../../search/candidate";
import { ElitePool } from "../../search/elite-pool";
import { isAgainstTheClock } from "../../search/methods/effort";
import type { NamedPlanner } from "../../search/methods/method";
import type { Task } from "../../search/tasks";
import { asksForProof } from "../options";
import { MOST_THREADS } from "../run/resources";
import type { Run } from "../run/run";
import type { Host } from "./helper";
import { type Account, type Assignment, Portfolio } from "./portfolio";
import { allowanceOf, bookSearch, type Ledger, newLedger, type Prover } from "./prover";

const FEWEST_UNDER_WAY = 4;
/** One more task is kept under way for each so many done, as a long run loses little by the lag. */
const TASKS_PER_EXTRA_SLOT = 16;
const SMALLEST_POOL = 12;
const LARGEST_POOL = 32;
const TASKS_PER_MEMBER = 8;
/** A pool is stuck after this many tasks for each member without a change among its best few. */
const IDLE_TASKS_PER_MEMBER = 8;
const MOST_IDLE_TASKS = 512;
const RANKS_THAT_COUNT = 3;
/** The `id` of the prover's tasks, which no planner has. */
const PROVER = -1;

/** Counts of merged tasks: so far, when the pool was last emptied, and when it last gained. */
interface Age {
  now: number;
  restarted: number;
  lastGain: number;
}

/** All that a population needs to go on as if it had never stopped. */
export interface SavedPopulation<S extends State> {
  readonly members: Candidate<S>[];
  readonly accounts: Account[];
  readonly underWay: Assignment[];
  readonly age: Age;
  readonly ledger: Ledger;
}

/**
 * The search proper: methods make children from an elite pool, and the children compete to enter
 * it. Several tasks are always under way, but they are merged in the order they were made, and
 * their number never depends on the threads. So neither does the result.
 * Against the clock, where no result repeats anyway, they are merged as they finish.
 */
export class Population<S extends State> {
  readonly pool: ElitePool<S>;
  readonly #run: Run;
  readonly #problem: Omit<Host<S>, "pool">;
  readonly #executor: TaskRunner<S>;
  readonly #portfolio: Portfolio<S>;
  readonly #ledger: Ledger;
  readonly #underWay: Map<Assignment, Promise<[Assignment, Outcome<S>]>> = new Map();
  readonly #isTimed: boolean;
  readonly #largestPool: number;
  readonly #age: Age;

  constructor(
    problem: Omit<Host<S>, "pool"> & { readonly space: SolutionSpace<S> },
    executor: TaskRunner<S>,
    planners: readonly NamedPlanner<S>[],
    saved?: SavedPopulation<S>,
  ) {
    this.#run = problem.view.run;
    this.#problem = problem;
    this.#executor = executor;
    this.#isTimed = isAgainstTheClock(this.#run.options);
    this.#portfolio = new Portfolio(planners, saved?.accounts);
    this.#ledger = saved?.ledger ?? newLedger();
    this.#largestPool = Math.max(
      LARGEST_POOL,
      ...planners.map(({ largestPool = 0 }) => largestPool),
    );
    this.#age = saved?.age ?? { now: 0, restarted: 0, lastGain: 0 };
    this.pool = new ElitePool(problem.space, this.#capacity());
    this.pool.members = saved?.members ?? [];
    for (const assignment of saved?.underWay ?? []) this.#submit(assignment);
  }

  save(): SavedPopulation<S> {
    const { members } = this.pool;
    const { accounts } = this.#portfolio;
    return {
      members,
      accounts,
      underWay: [...this.#underWay.keys()],
      age: this.#age,
      ledger: this.#ledger,
    };
  }

  /** Tops up the tasks under way, and merges one. */
  async step(prover?: Prover<S>): Promise<Outcome<S>> {
    const run = this.#run;
    while (await this.#submitNext(prover)) await run.pacer.proceed();
    const pending = [...this.#underWay.values()];
    const [assignment, outcome] = await (this.#isTimed ? Promise.race(pending) : pending[0]);
    this.#underWay.delete(assignment);
    await run.pacer.proceed();
    await (assignment.id === PROVER
      ? this.#mergeProof(assignment.task, outcome, prover)
      : this.#merge(assignment, outcome));
    await run.pacer.proceed();
    return outcome;
  }

  /** Says whether there was room for a task. */
  async #submitNext(prover: Prover<S> | undefined): Promise<boolean> {
    const [run, portfolio] = [this.#run, this.#portfolio];
    let searches = 0;
    for (const { id } of this.#underWay.keys()) searches += Number(id !== PROVER);
    const isProving = asksForProof(run.options) && prover?.hasMethods === true;
    const grown = FEWEST_UNDER_WAY + Math.floor(this.#age.now / TASKS_PER_EXTRA_SLOT);
    const isSearchFull = searches >= this.#slots(grown);
    // A proof does not wait for a search that can take no more, or its threads would idle.
    const allowance = allowanceOf(this.#ledger, isProving, isSearchFull ? Infinity : searches);
    const hasRoom = this.#underWay.size - searches < this.#slots(2 * MOST_THREADS);
    const task = hasRoom && allowance > 0 ? await prover?.plan(allowance) : undefined;
    if (task) {
      this.#ledger.boundWork += task.plan.work;
      this.#submit({ id: PROVER, task });
      return true;
    }
    // While the bound has the turn, the search gets only threads that would idle.
    const isIdle = this.#underWay.size < (this.#isTimed ? this.#executor.threadsUsed : 1);
    if (allowance === Infinity ? !isIdle : isSearchFull) return false;
    // `without` may have left only methods that start from a member.
    if (this.pool.members.length === 0 && !portfolio.canStartAlone)
      this.pool.offer(this.#problem.candidateOf());
    this.#submit(portfolio.next(this.pool, run.random));
    return true;
  }

  async #merge({ id, task }: Assignment, outcome: Outcome<S>): Promise<void> {
    const { best, pacer } = this.#run;
    const before = best.best;
    const rank = this.pool.offer(outcome);
    this.#portfolio.settle(id, outcome.work, rank);
    this.#advanceAge(rank !== undefined && rank < RANKS_THAT_COUNT);
    await pacer.proceed();
    this.#problem.view.record(outcome, task.method);
    bookSearch(this.#ledger, outcome.work, best.best !== before);
  }

  /** Most of a prover's solutions are only roundings, which would crowd the pool. */
  async #mergeProof(task: Task, outcome: Outcome<S>, prover?: Prover<S>): Promise<void> {
    if (compare(outcome, this.#run.best.best) < 0) this.pool.offer(outcome);
    this.#ledger.boundWork += outcome.work - (task.plan as { work: number }).work;
    this.#problem.view.record(outcome, task.method);
    await prover?.settle(task, outcome);
  }

  #submit(assignment: Assignment): void {
    const outcome = this.#executor.submit(assignment.task);
    this.#underWay.set(
      assignment,
      outcome.then((found) => [assignment, found]),
    );
  }

  /** `untimed` are wanted where the number may not depend on the threads. */
  #slots(untimed: number): number {
    const own = this.#isTimed
      ? 2 * this.#executor.threadsUsed
      : Math.min(2 * MOST_THREADS, untimed);
    return Math.max(own, this.#run.options.populationSize ?? 0);
  }

  /** A small pool converges sooner, and a large one to better solutions, so it grows. */
  #capacity(): number {
    const grown = SMALLEST_POOL + Math.floor(this.#age.now / TASKS_PER_MEMBER);
    return this.#run.options.populationSize ?? Math.min(this.#largestPool, grown);
  }

  /** A pool that has been stuck for half its life starts over. */
  #advanceAge(hasGained: boolean): void {
    const { pool } = this;
    const age = this.#age;
    age.now++;
    if (hasGained) age.lastGain = age.now;
    pool.capacity = this.#capacity();
    const leastIdle = Math.min(MOST_IDLE_TASKS, IDLE_TASKS_PER_MEMBER * pool.capacity);
    if (age.now - age.lastGain < Math.max(leastIdle, age.lastGain - age.restarted)) return;
    age.restarted = age.now;
    age.lastGain = age.now;
    pool.members = [];
  }
}
