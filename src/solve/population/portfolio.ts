import type { State } from "../../problem/solution-space";
import type { ElitePool } from "../../search/elite-pool";
import type { NamedPlanner } from "../../search/methods/method";
import type { Task } from "../../search/tasks";
import type { Random } from "../../support/random";

/** A planner that makes no progress keeps this much of its weight, as it may make some later. */
const LEAST_SHARE = 0.1;
/** Progress is forgotten by this factor with each task of any method. */
const MEMORY = 0.98;
/** A rate of progress that is added to every one, so that shares even out when nothing helps. */
const BASE_RATE = 0.05;
/** A task counts as at least this share of the longest, or quick ones would repeat themselves. */
const LEAST_CHARGE = 0.2;
/** A new best solution leaves the other methods this share of their credit, and restores its own method's by as much. */
const CREDIT_LEFT = 0.3;

/** A planner's record. */
export interface Account {
  /** The planner's place in the list. */
  readonly id: number;
  tasks: number;
  /** Its work so far, each task's divided by its share at the time. The least goes next. */
  virtualTime: number;
  /** What its last task cost: the guess for those under way. */
  lastWork: number;
  underWay: number;
  recentWork: number;
  recentProgress: number;
  /** From 0 to 1: how much of its lead it has left. */
  credit: number;
}

/** A task, and the place in the list of the planner that made it. */
export interface Assignment {
  readonly id: number;
  readonly task: Task;
}

/** Shares the work among planners by their recent progress. It counts work, so runs repeat. */
export class Portfolio<S extends State> {
  readonly accounts: Account[];
  readonly #planners: readonly NamedPlanner<S>[];

  constructor(planners: readonly NamedPlanner<S>[], accounts?: Account[]) {
    this.#planners = planners;
    this.accounts =
      accounts ??
      planners.map(({ firstWork = 0, weight }, id) => ({
        id,
        tasks: 0,
        virtualTime: firstWork / weight,
        lastWork: 0,
        underWay: 0,
        recentWork: 0,
        recentProgress: 0,
        credit: 1,
      }));
  }

  /** Whether some planner can start with an empty pool. */
  get canStartAlone(): boolean {
    return this.#planners.some(({ needs }) => needs === 0);
  }

  /** The task of the planner that is furthest behind. Ties go to the first. */
  next(pool: ElitePool<S>, random: Random): Assignment {
    const ready = this.#ready(pool);
    const guess = Math.max(1, ...this.accounts.map(({ lastWork }) => lastWork));
    const due = (account: Account): number =>
      account.virtualTime +
      (account.underWay * (account.lastWork || guess)) / this.#shareOf(account);
    const account = ready.reduce((a, b) => (due(b) < due(a) ? b : a));
    // One that has to wait for the pool must not save up turns.
    for (const other of this.accounts) {
      if (!ready.includes(other)) other.virtualTime = Math.max(other.virtualTime, due(account));
    }
    account.underWay++;
    const { method, plan } = this.#planners[account.id];
    return {
      id: account.id,
      task: { method, plan: plan({ pool, random, index: account.tasks++ }) },
    };
  }

  /** Books a finished task, whose solution entered the pool at `rank` if at all. */
  settle(id: number, work: number, rank: number | undefined): void {
    const account = this.accounts[id];
    for (const other of this.accounts) {
      other.recentWork *= MEMORY;
      other.recentProgress *= MEMORY;
      if (rank !== 0) continue;
      const isSameMethod = this.#planners[other.id].method === this.#planners[id].method;
      other.credit = Math.min(1, other.credit * (isSameMethod ? 1 / CREDIT_LEFT : CREDIT_LEFT));
    }
    account.underWay--;
    account.lastWork = work;
    account.recentWork += work;
    account.recentProgress += rank === undefined ? 0 : 1 / (1 + rank);
    const longest = Math.max(
      ...this.accounts.map(({ id, lastWork }) => {
        const { hasLongTasks, firstWork = 0 } = this.#planners[id];
        return hasLongTasks ? 0 : lastWork || firstWork;
      }),
    );
    account.virtualTime += Math.max(work, LEAST_CHARGE * longest) / this.#shareOf(account);
  }

  /** Never empty: `without` may have left only planners that would rather wait. */
  #ready(pool: ElitePool<S>): Account[] {
    const fewestNeeded = Math.min(...this.#planners.map(({ needs }) => needs));
    const members = Math.max(fewestNeeded, pool.members.length);
    const able = this.accounts.filter(({ id }) => this.#planners[id].needs <= members);
    const useful = able.filter(({ id }) => this.#planners[id].isOfUse?.(pool) !== false);
    return useful.length > 0 ? useful : able;
  }

  #shareOf(account: Account): number {
    const total = this.accounts.reduce((sum, { recentWork }) => sum + recentWork, 1);
    const rateOf = ({ recentProgress, recentWork }: Account): number =>
      recentProgress / (recentWork / total + 0.05) + BASE_RATE;
    const best = Math.max(...this.accounts.map(rateOf));
    const { weight, lead = 0 } = this.#planners[account.id];
    return (weight + lead * account.credit) * (LEAST_SHARE + rateOf(account) / best);
  }
}
