import type { ElitePool } from "../../search/elite-pool";
import type { Task } from "../../search/tasks";
import type { Random } from "../../support/random";

/** What a method may base its next task on. */
export interface MethodContext {
  readonly pool: ElitePool;
  readonly random: Random;
  /** The tasks that this method has been given before. Effort grows with it. */
  readonly index: number;
}

/** A way to make a new solution, from nothing or from the pool. */
export interface Method {
  /** As it appears in `stats.methods`. */
  readonly name: string;
  /** Its share of the work, relative to the others, while all make equal progress. */
  readonly weight: number;
  /** The pool members that it needs. */
  readonly needs: number;
  /** How far the pool may grow for its sake, if that is further than usual. */
  readonly largestPool?: number;
  /** The work that it is charged before its first task, which so waits its turn. Default: none. */
  readonly firstWork?: number;
  /** Whether it can help as things stand. Default: always. */
  isOfUse?(pool: ElitePool): boolean;
  task(turn: MethodContext): Task;
}

/** Evenly from `least` to `most`. No one setting suits all problems, so tasks vary theirs. */
export function between(random: Random, least: number, most: number): number {
  return least + (most - least) * random.fraction();
}

/** The methods with their weights scaled to add up to `share`. */
export function sharing(methods: readonly Method[], share: number): Method[] {
  const total = methods.reduce((sum, { weight }) => sum + weight, 0);
  return methods.map((method) => ({ ...method, weight: (share * method.weight) / total }));
}
