import { Executor, type ExecutorOptions } from "../../executor/executor";
import { coreCount } from "../../executor/platform";
import type { ClusterRun, TaskExecutor, TaskRunner } from "../../executor/task-executor";
import type { Arena } from "../../kernel/arena";
import type { State } from "../../problem/solution-space";
import type { Outcome } from "../../search/candidate";
import type { Task } from "../../search/tasks";
import { asksForProof } from "../options";
import type { Run } from "./run";
import type { View } from "./view";

/** Up to this size, tasks are too short to be worth a worker. */
const ONE_THREAD_UP_TO = 64;
/** No strategy has more tasks under way than this, so more threads would idle. */
export const MOST_THREADS: number = 16;

/** A problem that is ready for tasks. */
export interface Layout
  extends Pick<ClusterRun, "arena" | "prepared" | "problem" | "program" | "searched"> {
  /** A measure of how long its tasks are: for a matrix, the number of variables. */
  readonly size: number;
  /** The threads that others than the tasks take of those allowed. Default: none. */
  readonly spared?: number;
  /** Makes a task's outcome one of the problem being searched, where it may be of another. */
  translate?(outcome: Outcome<State>, task: Task): Outcome<State>;
}

/** The memory and the threads that a run holds. */
export class Resources {
  readonly #run: Run;
  readonly #arenas: Arena[] = [];
  #executor: TaskExecutor | undefined;
  #closing: Promise<void> | undefined;

  constructor(run: Run) {
    this.#run = run;
  }

  /** Has `arena` released with the run. */
  hold(arena: Arena): Arena {
    this.#arenas.push(arena);
    return arena;
  }

  /** The executor for tasks on the problem that `view` is of. A run opens only one. */
  open<S extends State>(
    view: View<S>,
    { size, spared = 0, translate, ...layout }: Layout,
  ): TaskRunner<S> {
    const { callbacks, ending, options, pacer } = this.#run;
    const { cluster, strategy = "auto", threads = coreCount() } = options;
    const setting: Omit<ExecutorOptions, "threads"> = {
      ...layout,
      pacer,
      onOutcome(found: Outcome<State>, task: Task): Outcome<State> {
        const outcome = (translate?.(found, task) ?? found) as Outcome<S>;
        view.rememberOutcome(outcome, task.method);
        return outcome;
      },
      onError: (error) => ending.fail(error),
    };
    this.#executor =
      cluster?.open({ ...layout, ...setting, strategy, callbacks }) ??
      new Executor({
        ...setting,
        threads:
          size <= ONE_THREAD_UP_TO && !asksForProof(options)
            ? 1
            : Math.min(MOST_THREADS, Math.max(1, threads - spared)),
      });
    return this.#executor as TaskRunner<State> as TaskRunner<S>;
  }

  /** Frees the threads. With `windUp`, running tasks first get a moment to report their best. */
  async close(windUp: boolean): Promise<void> {
    this.#closing ??= this.#executor && this.#close(this.#executor, windUp);
    await this.#closing;
  }

  /** Frees the memory. */
  release(): void {
    for (const arena of this.#arenas.splice(0)) arena.release();
  }

  async #close(executor: TaskExecutor, windUp: boolean): Promise<void> {
    const { stats } = this.#run;
    await executor.close(windUp);
    stats.threads = executor.threadsUsed;
    stats.workerCrashes = executor.workerCrashes;
    if (executor.whyFewerThreads) stats.whyFewerThreads = executor.whyFewerThreads;
  }
}
