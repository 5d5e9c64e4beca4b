import type { State } from "../../problem/solution-space";
import type { Outcome } from "../../search/candidate";
import type { Task } from "../../search/tasks";

/** The bound's work for each unit of the search's: by default, and for a proof before and after the search has stalled. */
const [USUAL_RATIO, PROVING_RATIO, STALLED_RATIO] = [0.005, 1, 19];
/** A search has stalled once it has gone this many tasks, and half of its work, without a new best. */
const IDLE_TASKS = 8;

/** Raises the run's bound, with tasks that run beside those of the search. */
export interface Prover<S extends State> {
  /** Whether it has a method that could give a proof. */
  readonly hasMethods: boolean;
  /** Its next task, if it has one that is allowed no more than this work. */
  plan(allowance: number): Promise<Task<{ readonly work: number }> | undefined>;
  settle(task: Task, outcome: Outcome<S>): Promise<void>;
}

/** How the work has been shared between the search and the bound, as plain data. */
export interface Ledger {
  boundWork: number;
  searchWork: number;
  lastSearchWork: number;
  /** The search's work when it last found a new best, and its tasks since then. */
  gainedAt: number;
  idleTasks: number;
}

export function newLedger(): Ledger {
  return { boundWork: 0, searchWork: 0, lastSearchWork: 0, gainedAt: 0, idleTasks: 0 };
}

export function bookSearch(ledger: Ledger, work: number, isNewBest: boolean): void {
  ledger.searchWork += work;
  ledger.lastSearchWork = work;
  ledger.idleTasks = isNewBest ? 0 : ledger.idleTasks + 1;
  if (isNewBest) ledger.gainedAt = ledger.searchWork;
}

/**
 * The work that the bound's next task may take, with so many of the search's under way. It is infinite
 * where the bound has the turn, and the search is to wait.
 */
export function allowanceOf(ledger: Ledger, isProving: boolean, searchesUnderWay: number): number {
  const { boundWork, searchWork, lastSearchWork, gainedAt, idleTasks } = ledger;
  if (!isProving) return USUAL_RATIO * searchWork - boundWork;
  if (idleTasks < IDLE_TASKS || searchWork < 2 * gainedAt)
    return PROVING_RATIO * searchWork - boundWork;
  return boundWork <= STALLED_RATIO * (searchWork + searchesUnderWay * lastSearchWork)
    ? Infinity
    : 0;
}
