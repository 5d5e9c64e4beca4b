import type { Worker } from "node:worker_threads";
import { clock } from "../support/clock";
import { messageOf } from "../support/errors";
import { keepIdle, takeIdle } from "./idle-threads";
import { type WorkerThreads, workerThreads } from "./platform";
import { WORKER_SOURCE } from "./worker.generated";
import type { Job, WorkerEvents, WorkerHandle } from "./worker-handle";
import type { WorkerMessage, WorkerSetup } from "./worker-loop";

/** A thread that takes longer to drop its tasks is ended. */
const MOST_DROPPING_MS = 10;

/** A worker thread in the service of one run, and the jobs it holds. */
export class NodeWorker implements WorkerHandle {
  readonly jobs: Job[] = [];
  isReady: boolean = false;
  readonly #thread: Worker;
  readonly #memory: WebAssembly.Memory;
  readonly #events: WorkerEvents;
  #refusal: string | undefined;
  #ending: Promise<void> | undefined;
  #onDropped: (() => void) | undefined;

  /** A worker, or why there can be none. */
  static start(setup: WorkerSetup, events: WorkerEvents): NodeWorker | string {
    let thread = takeIdle();
    try {
      thread ??= newThread();
      thread.postMessage(setup);
      return new NodeWorker(thread, setup.handle.memory, events);
    } catch (error) {
      void thread?.terminate();
      return Object(error).code === "ERR_ACCESS_DENIED"
        ? "Node's permission model forbids worker threads. Start node with --allow-worker."
        : refusalFor(error);
    }
  }

  private constructor(thread: Worker, memory: WebAssembly.Memory, events: WorkerEvents) {
    this.#thread = thread;
    this.#memory = memory;
    this.#events = events;
    this.#listen("on");
    thread.unref();
  }

  give(job: Job): void {
    this.jobs.push(job);
    this.#thread.ref();
    this.#thread.postMessage(job.task);
  }

  /** The shared flag must already tell the tasks to drop. */
  end(): Promise<void> {
    this.#ending ??= this.#leave();
    return this.#ending;
  }

  async #leave(): Promise<void> {
    if (this.jobs.length > 0) {
      let cancelTimer = (): void => {};
      await new Promise<void>((resolve) => {
        this.#onDropped = resolve;
        cancelTimer = clock.after(MOST_DROPPING_MS, resolve);
      });
      cancelTimer();
    }
    // A late message must not let go of the process while the exit is awaited.
    this.#listen("off");
    const isAtRest = this.isReady && this.jobs.length === 0;
    if (!isAtRest || !keepIdle(this.#thread, this.#memory.buffer.byteLength))
      await this.#thread.terminate();
  }

  #listen(method: "on" | "off"): void {
    this.#thread[method]("message", this.#hear);
    this.#thread[method]("error", this.#noteError);
    this.#thread[method]("exit", this.#reportExit);
  }

  readonly #hear = (message: WorkerMessage): void => {
    if (message === "ready") this.isReady = true;
    else {
      const job = this.jobs.shift();
      if (message !== "dropped" && !this.#ending) job?.finish(message);
    }
    if (this.jobs.length === 0) {
      this.#thread.unref();
      this.#onDropped?.();
    }
    this.#events.onRoom();
  };

  /** An exit follows. If the task is at fault, its next run raises the error where it is seen. */
  readonly #noteError = (error: unknown): void => {
    if (!this.isReady) this.#refusal = refusalFor(error);
  };

  readonly #reportExit = (): void => {
    this.isReady = false;
    if (this.#refusal) this.#events.onRefusal(this, this.#refusal);
    else this.#events.onCrash(this, this.jobs.splice(0));
  };
}

function newThread(): Worker {
  const { Worker } = workerThreads() as WorkerThreads;
  // An error with no listener would end the process.
  return new Worker(WORKER_SOURCE, { eval: true, execArgv: [] }).on("error", () => {});
}

function refusalFor(error: unknown): string {
  return `This host does not start worker threads (${messageOf(error)}).`;
}
