import { Arena, type ArenaHandle } from "../kernel/arena";
import type { AnyOutcome } from "../search/candidate";
import { type PreparedProblem, type Task, taskStepsFor } from "../search/tasks";
import type { Steps } from "../support/steps";

/** The values of the shared flag, which is 0 while tasks should go on. */
export const WIND_UP: number = 1;
export const DROP: number = 2;

/** What a worker is told before the tasks of each run. */
export interface WorkerSetup {
  readonly handle: ArenaHandle;
  readonly prepared: PreparedProblem;
  /** One shared word. */
  readonly flag: Int32Array;
}

/** A worker says "ready" to a set-up, and then answers its tasks in order. */
export type WorkerMessage = "ready" | Answer;
export type Answer = AnyOutcome | "dropped";

/** The function with which a worker answers a task. */
export function taskRunner({ handle, prepared, flag }: WorkerSetup): (task: Task) => Answer {
  const stepsOf = taskStepsFor(new Arena(handle), prepared);
  return (task) => {
    let steps: Steps<AnyOutcome> | undefined;
    for (let order = Atomics.load(flag, 0); order !== DROP; order = Atomics.load(flag, 0)) {
      steps ??= stepsOf(task);
      const step = steps.next(order === WIND_UP);
      if (step.done) return step.value;
    }
    return "dropped";
  };
}
