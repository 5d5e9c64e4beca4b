import type { Executor } from "../../executor/executor";
import type { Candidate, Outcome } from "../../search/candidate";
import { ElitePool } from "../../search/elite-pool";
import { MOST_THREADS, type Run } from "../run";
import { type Method, tune } from "./method";
import { type Account, Portfolio } from "./portfolio";

const FEWEST_UNDER_WAY = 4;
/** One more task is kept under way for each so many done, as a long run loses little by the lag. */
const TASKS_PER_LANE = 16;
const SMALLEST_POOL = 8;
const LARGEST_POOL = 24;

/**
 * The search proper: methods make children from an elite pool, and the children compete to enter
 * it. Several tasks are always under way, but they are merged in the order they were made, and
 * their number never depends on the threads. So neither does the result.
 */
export class Population {
  readonly pool: ElitePool;
  readonly #run: Run;
  readonly #executor: Executor;
  readonly #portfolio: Portfolio;
  readonly #underWay: { account: Account; outcome: Promise<Outcome> }[] = [];
  #merged: number = 0;
  #rejections: number = 0;

  constructor(run: Run, executor: Executor, methods: readonly Method[]) {
    this.pool = new ElitePool(run.options.populationSize ?? SMALLEST_POOL);
    this.#run = run;
    this.#executor = executor;
    this.#portfolio = new Portfolio(methods);
  }

  /** Takes in a solution from outside. */
  adopt(candidate: Candidate): void {
    this.pool.offer(candidate);
    this.#run.offer(candidate);
  }

  /** Tops up the tasks under way, and merges the oldest. */
  async step(): Promise<Outcome> {
    const run = this.#run;
    const lanes = Math.min(
      2 * MOST_THREADS,
      tune("lanes", FEWEST_UNDER_WAY) + Math.floor(this.#merged / TASKS_PER_LANE),
    );
    while (this.#underWay.length < lanes) {
      const { account, task } = this.#portfolio.next(this.pool, run.random);
      this.#underWay.push({ account, outcome: this.#executor.submit(task) });
    }
    const [{ account, outcome: pending }] = this.#underWay.splice(0, 1);
    const outcome = await pending;
    await run.pacer.proceed();
    const rank = this.pool.offer(outcome);
    this.#portfolio.settle(account, outcome.work, rank);
    this.#merged++;
    this.#tendPool(rank !== undefined);
    await run.pacer.proceed();
    run.record(account.method.name, outcome);
    return outcome;
  }

  /** A small pool converges soon and a large one well, so it grows. One that is stuck starts over. */
  #tendPool(hasGained: boolean): void {
    const { pool } = this;
    const grown = tune("P0", SMALLEST_POOL) + Math.floor(this.#merged / tune("Pg", 32));
    pool.capacity = this.#run.options.populationSize ?? Math.min(tune("P", LARGEST_POOL), grown);
    this.#rejections = hasGained ? 0 : this.#rejections + 1;
    if (this.#rejections < tune("re", 8) * pool.capacity) return;
    this.#rejections = 0;
    pool.members = [];
  }
}
