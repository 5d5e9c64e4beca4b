import { Arena, type ArenaHandle } from "../kernel/arena";
import type { Outcome } from "../search/candidate";
import { type PreparedProblem, type Task, workspaceFor } from "../search/tasks";

/** What a worker is started with. */
export interface WorkerSetup {
  readonly handle: ArenaHandle;
  readonly prepared: PreparedProblem;
  /** Shared. Its one word is set when tasks should wind up. */
  readonly windUp: Int32Array;
}

/** A worker says "ready" once, and then answers its tasks in order. */
export type WorkerMessage = "ready" | Outcome;

/** The function with which a worker answers a task. */
export function taskRunner({ handle, prepared, windUp }: WorkerSetup): (task: Task) => Outcome {
  const workspace = workspaceFor(new Arena(handle), prepared);
  return (task) => {
    const steps = workspace.run(task);
    for (;;) {
      const step = steps.next(Atomics.load(windUp, 0) !== 0);
      if (step.done) return step.value;
    }
  };
}
