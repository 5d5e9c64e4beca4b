import type { Landscape } from "../kernel/landscape";
import type { Tenure } from "../kernel/walk";
import type { Steps } from "../model/steps";
import type { Outcome } from "./candidate";

/** How long a tabu search goes on, and with what tenure. */
export interface TabuPlan extends Tenure {
  readonly moves: number;
  /** Moves in a row without a new best, after which the search ends. */
  readonly patience: number;
}

/** One tabu search: the paper's Algorithm 1. */
export interface TabuTask extends TabuPlan {
  readonly kind: "tabu";
  readonly start: Uint8Array;
  readonly seed: number;
}

/** The paper's c. */
export function paperTenure(size: number): number {
  return Math.max(1, Math.floor(size / 150));
}

export function* runTabuTask(landscape: Landscape, task: TabuTask): Steps<Required<Outcome>> {
  const { fields, image } = landscape;
  yield* fields.startAt(task.start);
  const walk = yield* landscape.walk({
    ...task,
    follow: (walk) => walk.tabu(task.moves, task.patience),
  });
  const solution = landscape.stateWith(walk.best);
  yield* fields.moveTo(solution);
  const flipCounts = walk.flipCounts.slice(0, image.size);
  return { solution, energy: fields.energy(), moves: walk.moves, work: walk.work, flipCounts };
}
