import type { Landscape } from "../../../kernel/landscape";
import type { HopPlan } from "../../../kernel/walk";
import type { Steps } from "../../../support/steps";
import type { Outcome } from "../../candidate";
import { outcomeOf } from "../../tabu-task";

/** Basin hopping: annealing in which each step leads from one local minimum to another. */
export interface HoppingTask extends HopPlan {
  readonly start: Uint8Array;
  readonly seed: number;
}

export function* runHoppingTask(landscape: Landscape, task: HoppingTask): Steps<Outcome> {
  yield* landscape.fields.startAt(task.start);
  return yield* outcomeOf(landscape, yield* landscape.hop(task, task.seed));
}
