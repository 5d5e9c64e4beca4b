import type { Executor } from "../../executor/executor";
import type { Candidate, Outcome } from "../../search/candidate";
import { ElitePool } from "../../search/elite-pool";
import { MOST_THREADS, type Run } from "../run";
import { isAgainstTheClock } from "./effort";
import { type Method, tune } from "./method";
import { type Account, Portfolio } from "./portfolio";

const FEWEST_UNDER_WAY = 4;
/** One more task is kept under way for each so many done, as a long run loses little by the lag. */
const TASKS_PER_LANE = 16;
const SMALLEST_POOL = 8;
const LARGEST_POOL = 24;

interface Finished {
  readonly place: number;
  readonly account: Account;
  readonly outcome: Outcome;
}

/**
 * The search proper: methods make children from an elite pool, and the children compete to enter
 * it. Several tasks are always under way, but they are merged in the order they were made, and
 * their number never depends on the threads. So neither does the result.
 * Against the clock, where no result repeats anyway, they are merged as they finish.
 */
export class Population {
  readonly pool: ElitePool;
  readonly #run: Run;
  readonly #executor: Executor;
  readonly #portfolio: Portfolio;
  /** By the order in which they were made. */
  readonly #underWay: Map<number, Promise<Finished>> = new Map();
  readonly #isTimed: boolean;
  #merged: number = 0;
  /** How many tasks had been merged when the pool was last emptied, and when it last gained. */
  #born: number = 0;
  #lastGain: number = 0;

  constructor(run: Run, executor: Executor, methods: readonly Method[]) {
    this.pool = new ElitePool(run.options.populationSize ?? SMALLEST_POOL);
    this.#run = run;
    this.#executor = executor;
    this.#isTimed = isAgainstTheClock(run.options);
    this.#portfolio = new Portfolio(methods);
  }

  /** Takes in a solution from outside. */
  adopt(candidate: Candidate): void {
    this.pool.offer(candidate);
    this.#run.offer(candidate);
  }

  /** Tops up the tasks under way, and merges one. */
  async step(): Promise<Outcome> {
    const run = this.#run;
    while (this.#underWay.size < this.#lanes()) this.#submit();
    const { account, outcome } = await this.#nextFinished();
    await run.pacer.proceed();
    const rank = this.pool.offer(outcome);
    this.#portfolio.settle(account, outcome.work, rank);
    this.#merged++;
    this.#tendPool(rank !== undefined && rank < tune("rr", 3));
    await run.pacer.proceed();
    run.record(account.method.name, outcome);
    return outcome;
  }

  #lanes(): number {
    if (this.#isTimed) return 2 * this.#executor.threadsUsed;
    const grown = FEWEST_UNDER_WAY + Math.floor(this.#merged / TASKS_PER_LANE);
    return Math.min(2 * MOST_THREADS, grown);
  }

  #submit(): void {
    const place = this.#merged + this.#underWay.size;
    const { account, task } = this.#portfolio.next(this.pool, this.#run.random);
    const finished = this.#executor.submit(task).then((outcome) => ({ place, account, outcome }));
    this.#underWay.set(place, finished);
  }

  async #nextFinished(): Promise<Finished> {
    const all = [...this.#underWay.values()];
    const finished = await (this.#isTimed ? Promise.race(all) : all[0]);
    this.#underWay.delete(finished.place);
    return finished;
  }

  /** A small pool converges soon and a large one well, so it grows. One that is stuck starts over. */
  #tendPool(hasGained: boolean): void {
    const { pool } = this;
    const grown = tune("P0", SMALLEST_POOL) + Math.floor(this.#merged / tune("Pg", 32));
    pool.capacity = this.#run.options.populationSize ?? Math.min(tune("P", LARGEST_POOL), grown);
    if (hasGained) this.#lastGain = this.#merged;
    const idle = this.#merged - this.#lastGain;
    if (idle < Math.max(tune("re", 8) * pool.capacity, this.#lastGain - this.#born)) return;
    this.#born = this.#lastGain = this.#merged;
    pool.members = [];
  }
}
