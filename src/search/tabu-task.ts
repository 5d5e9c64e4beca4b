import type { Landscape, TabuPlan } from "../kernel/landscape";
import type { Walk } from "../kernel/walk";
import type { Steps } from "../support/steps";
import type { Outcome } from "./candidate";

/** One tabu search: the paper's Algorithm 1. */
export interface TabuTask extends TabuPlan {
  readonly start: Uint8Array;
  readonly seed: number;
}

/** What starting and ending a search cost, in about nanoseconds. */
const WORK_PER_TASK = 40_000;
const WORK_PER_VARIABLE = 40;

/** The paper's c. */
export function paperTenure(size: number): number {
  return Math.max(1, Math.floor(size / 150));
}

export function* runTabuTask(
  landscape: Landscape,
  task: TabuTask,
): Steps<Outcome & { flipCounts: Uint32Array }> {
  yield* landscape.fields.startAt(task.start);
  return yield* outcomeOf(landscape, yield* landscape.walk(task, task.seed));
}

/** The outcome of a tabu search from where another search ends. */
export function* polished(
  landscape: Landscape,
  search: Steps<Outcome>,
  plan: TabuPlan,
  seed: number,
): Steps<Outcome> {
  const { solution: start, moves, work } = yield* search;
  const outcome = yield* runTabuTask(landscape, { ...plan, start, seed });
  return { ...outcome, moves: moves + outcome.moves, work: work + outcome.work };
}

/** The best state of the walk that has just ended. */
export function* outcomeOf(
  { fields, image }: Landscape,
  walk: Walk,
): Steps<Outcome & { flipCounts: Uint32Array }> {
  const solution = walk.best.slice(0, image.size);
  yield* fields.moveTo(solution);
  const flipCounts = walk.flipCounts.slice(0, image.size);
  return {
    solution,
    energy: fields.energy(),
    moves: walk.moves,
    work: walk.work + WORK_PER_TASK + WORK_PER_VARIABLE * image.size,
    flipCounts,
  };
}
