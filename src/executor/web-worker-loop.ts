import { Arena, type ArenaCopy, type ArenaHandle } from "../kernel/arena";
import type { AnyOutcome } from "../search/candidate";
import { type PreparedProblem, type Task, type TaskSteps, taskStepsFor } from "../search/tasks";
import { Pacer } from "./pacer";

/** What a page tells a Web Worker. `"open"` comes first, and `"stop"` last. */
export type Order =
  | {
      readonly kind: "open";
      readonly arena: ArenaHandle | ArenaCopy;
      readonly prepared: PreparedProblem;
    }
  | { readonly kind: "run"; readonly task: Task }
  | { readonly kind: "wind up" }
  | { readonly kind: "stop" };

/** A worker says "ready" once, and then answers its tasks in order, until it has stopped or failed. */
export type Reply = "ready" | AnyOutcome | "stopped" | "failed";

/**
 * The inside of a Web Worker. It may share no memory with its page, and so no flag; instead it
 * reads its orders between the slices of a task.
 */
export class WebWorkerLoop {
  readonly #reply: (reply: Reply) => void;
  readonly #stopped: AbortController = new AbortController();
  readonly #pacer: Pacer = new Pacer(this.#stopped.signal);
  #stepsOf: TaskSteps | undefined;
  #lastTask: Promise<void> = Promise.resolve();
  #isWindingUp: boolean = false;

  constructor(reply: (reply: Reply) => void) {
    this.#reply = reply;
  }

  obey(order: Order): void {
    if (order.kind === "open") {
      const { arena, prepared } = order;
      this.#stepsOf = taskStepsFor("bytes" in arena ? Arena.of(arena) : new Arena(arena), prepared);
      this.#reply("ready");
    } else if (order.kind === "run") {
      // If the task is at fault, its next run raises the error where it is seen.
      this.#lastTask = this.#lastTask
        .then(() => this.#run(order.task))
        .then(this.#reply, () => this.#stop("failed"));
    } else if (order.kind === "wind up") {
      this.#isWindingUp = true;
    } else {
      this.#stop("stopped");
    }
  }

  async #run(task: Task): Promise<AnyOutcome> {
    // Making the steps already allocates, which a stopped worker must not.
    await this.#pacer.proceed();
    const steps = (this.#stepsOf as TaskSteps)(task);
    return this.#pacer.run(steps, () => this.#isWindingUp);
  }

  #stop(lastWord: Reply): void {
    this.#stopped.abort();
    this.#reply(lastWord);
  }
}
