import type { TaskRunner } from "../../executor/task-executor";
import type { SolutionSpace, State } from "../../problem/solution-space";
import type { Candidate, Outcome } from "../../search/candidate";
import { ElitePool } from "../../search/elite-pool";
import { isAgainstTheClock } from "../../search/methods/effort";
import type { NamedPlanner } from "../../search/methods/method";
import { MOST_THREADS } from "../run/resources";
import type { Run } from "../run/run";
import type { Host } from "./helper";
import { type Account, type Assignment, Portfolio } from "./portfolio";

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
    return { members, accounts, underWay: [...this.#underWay.keys()], age: this.#age };
  }

  /** Tops up the tasks under way, and merges one. */
  async step(): Promise<Outcome<S>> {
    const run = this.#run;
    const portfolio = this.#portfolio;
    while (this.#underWay.size < this.#slots()) {
      // `without` may have left only methods that start from a member.
      if (this.pool.members.length === 0 && !portfolio.canStartAlone)
        this.pool.offer(this.#problem.candidateOf());
      this.#submit(portfolio.next(this.pool, run.random));
      await run.pacer.proceed();
    }
    const pending = [...this.#underWay.values()];
    const [assignment, outcome] = await (this.#isTimed ? Promise.race(pending) : pending[0]);
    this.#underWay.delete(assignment);
    await run.pacer.proceed();
    const rank = this.pool.offer(outcome);
    portfolio.settle(assignment.id, outcome.work, rank);
    this.#advanceAge(rank !== undefined && rank < RANKS_THAT_COUNT);
    await run.pacer.proceed();
    this.#problem.view.record(outcome, assignment.task.method);
    await run.pacer.proceed();
    return outcome;
  }

  #submit(assignment: Assignment): void {
    const outcome = this.#executor.submit(assignment.task);
    this.#underWay.set(
      assignment,
      outcome.then((found) => [assignment, found]),
    );
  }

  #slots(): number {
    const grown = FEWEST_UNDER_WAY + Math.floor(this.#age.now / TASKS_PER_EXTRA_SLOT);
    const own = this.#isTimed ? 2 * this.#executor.threadsUsed : Math.min(2 * MOST_THREADS, grown);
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
