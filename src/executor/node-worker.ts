import type { Worker } from "node:worker_threads";
import { messageOf } from "../support/errors";
import { type WorkerThreads, workerThreads } from "./platform";
import { WORKER_SOURCE } from "./worker.generated";
import type { Job, WorkerEvents, WorkerHandle } from "./worker-handle";
import type { WorkerMessage, WorkerSetup } from "./worker-loop";

/** A worker thread and the jobs it holds. */
export class NodeWorker implements WorkerHandle {
  readonly jobs: Job[] = [];
  isReady: boolean = false;
  readonly #worker: Worker;

  /** A worker, or why there can be none. */
  static start(setup: WorkerSetup, events: WorkerEvents): NodeWorker | string {
    try {
      const options = { eval: true, execArgv: [], workerData: setup };
      return new NodeWorker(
        new (workerThreads() as WorkerThreads).Worker(WORKER_SOURCE, options),
        events,
      );
    } catch (error) {
      return Object(error).code === "ERR_ACCESS_DENIED"
        ? "Node's permission model forbids worker threads. Start node with --allow-worker."
        : refusalFor(error);
    }
  }

  private constructor(worker: Worker, events: WorkerEvents) {
    this.#worker = worker;
    worker.on("message", (message: WorkerMessage) => {
      if (message === "ready") this.isReady = true;
      else this.jobs.shift()?.finish(message);
      if (this.jobs.length === 0) worker.unref();
      events.onRoom();
    });
    // An exit follows. If the task is at fault, its next run raises the error where it is seen.
    let refusal: string | undefined;
    worker.on("error", (error) => {
      if (!this.isReady) refusal = refusalFor(error);
    });
    worker.on("exit", () =>
      refusal ? events.onRefusal(this, refusal) : events.onCrash(this, this.jobs.splice(0)),
    );
    worker.unref();
  }

  give(job: Job): void {
    this.jobs.push(job);
    this.#worker.ref();
    this.#worker.postMessage(job.task);
  }

  async end(): Promise<void> {
    // A late message must not let go of the process while the exit is awaited.
    this.#worker.removeAllListeners("message");
    await this.#worker.terminate();
  }
}

function refusalFor(error: unknown): string {
  return `This host does not start worker threads (${messageOf(error)}).`;
}
