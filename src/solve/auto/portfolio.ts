import type { ElitePool } from "../../search/elite-pool";
import type { Task } from "../../search/tasks";
import type { Random } from "../../support/random";
import type { Method } from "./method";

/** A method that makes no progress keeps this much of its weight, in case its time comes. */
const LEAST_FAVOUR = 0.1;
/** Progress is forgotten by this factor with each task of any method. */
const MEMORY = 0.98;
/** The progress that every method is granted, so that favour evens out when nothing helps. */
const BENEFIT_OF_DOUBT = 0.05;
/** A task counts as at least this share of the longest, or quick ones would repeat themselves. */
const LEAST_CHARGE = 0.2;

/** A method's record. */
export interface Account {
  /** The method's place in the list. */
  readonly id: number;
  tasks: number;
  /** Its work so far, each task's divided by its share at the time. The least goes next. */
  clock: number;
  /** What its last task cost: the guess for those under way. */
  lastWork: number;
  underWay: number;
  recentWork: number;
  recentProgress: number;
}

/** A task, and the place in the list of the method that made it. */
export interface Assignment {
  readonly id: number;
  readonly task: Task;
}

/** Shares the work among methods by their recent progress. It counts work, so runs repeat. */
export class Portfolio {
  readonly accounts: Account[];
  readonly methods: readonly Method[];

  constructor(methods: readonly Method[], accounts?: Account[]) {
    this.methods = methods;
    this.accounts =
      accounts ??
      methods.map(({ firstWork = 0, weight }, id) => ({
        id,
        tasks: 0,
        clock: firstWork / weight,
        lastWork: 0,
        underWay: 0,
        recentWork: 0,
        recentProgress: 0,
      }));
  }

  /** The task of the method that is furthest behind. Ties go to the first. */
  next(pool: ElitePool, random: Random): Assignment {
    const fewestNeeded = Math.min(...this.methods.map(({ needs }) => needs));
    const isReady = ({ id }: Account): boolean =>
      this.methods[id].needs <= Math.max(fewestNeeded, pool.members.length) &&
      this.methods[id].isOfUse?.(pool) !== false;
    const guess = Math.max(1, ...this.accounts.map(({ lastWork }) => lastWork));
    const due = (account: Account): number =>
      account.clock + (account.underWay * (account.lastWork || guess)) / this.#shareOf(account);
    const account = this.accounts.filter(isReady).reduce((a, b) => (due(b) < due(a) ? b : a));
    // One that has to wait for the pool must not save up turns.
    for (const other of this.accounts) {
      if (!isReady(other)) other.clock = Math.max(other.clock, due(account));
    }
    account.underWay++;
    return {
      id: account.id,
      task: this.methods[account.id].task({ pool, random, index: account.tasks++ }),
    };
  }

  /** Books a finished task, whose solution entered the pool at `rank` if at all. */
  settle(id: number, work: number, rank: number | undefined): void {
    const account = this.accounts[id];
    for (const other of this.accounts) {
      other.recentWork *= MEMORY;
      other.recentProgress *= MEMORY;
    }
    account.underWay--;
    account.lastWork = work;
    account.recentWork += work;
    account.recentProgress += rank === undefined ? 0 : 1 / (1 + rank);
    const longest = Math.max(...this.accounts.map(({ lastWork }) => lastWork));
    account.clock += Math.max(work, LEAST_CHARGE * longest) / this.#shareOf(account);
  }

  #shareOf(account: Account): number {
    const total = this.accounts.reduce((sum, { recentWork }) => sum + recentWork, 1);
    const rateOf = ({ recentProgress, recentWork }: Account): number =>
      recentProgress / (recentWork / total + 0.05) + BENEFIT_OF_DOUBT;
    const best = Math.max(...this.accounts.map(rateOf));
    return this.methods[account.id].weight * (LEAST_FAVOUR + rateOf(account) / best);
  }
}
