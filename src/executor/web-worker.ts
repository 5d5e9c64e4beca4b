import type { Arena } from "../kernel/arena";
import type { PreparedProblem } from "../search/tasks";
import type { Pacer } from "./pacer";
import { canShareMemory } from "./platform";
import type { Order, Reply } from "./web-worker-loop";
import { WORKER_SOURCE } from "./worker.generated";
import type { Job, WorkerEvents, WorkerHandle } from "./worker-handle";

export interface WebWorkerSetup {
  readonly arena: Arena;
  /** How much of the arena holds the problem. The rest is scratch. */
  readonly preparedBytes: number;
  readonly prepared: PreparedProblem;
  readonly pacer: Pacer;
}

const FORBIDDEN =
  "The page forbids Web Workers. Add worker-src blob: to its Content Security Policy.";

let scriptUrl: string | undefined;
/** Asking again would only add to the page's reports of policy violations. */
let isScriptForbidden = false;

/** A Web Worker and the jobs it holds. */
export class WebWorker implements WorkerHandle {
  readonly jobs: Job[] = [];
  isReady: boolean = false;
  readonly #worker: Worker;
  readonly #events: WorkerEvents;
  /** Set once the worker is ending. */
  #onStopped: (() => void) | undefined;

  /** A worker, or why there can be none. */
  static start(setup: WebWorkerSetup, events: WorkerEvents): WebWorker | string {
    if (typeof Worker !== "function") return "This host has no worker threads.";
    if (isScriptForbidden) return FORBIDDEN;
    try {
      scriptUrl ??= URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
      return new WebWorker(new Worker(scriptUrl, { name: "icd2s" }), setup, events);
    } catch {
      isScriptForbidden = true;
      return FORBIDDEN;
    }
  }

  private constructor(worker: Worker, setup: WebWorkerSetup, events: WorkerEvents) {
    this.#worker = worker;
    this.#events = events;
    worker.onmessage = ({ data }: MessageEvent<Reply>): void => this.#hear(data);
    worker.onerror = (event: Event): void => {
      // The run recovers, so this is not for the page's own error handlers.
      event.preventDefault();
      // A script that was never loaded gives an event with no message.
      if (!("message" in event)) isScriptForbidden = true;
      this.#dispose();
    };
    this.#open(setup).catch(() => this.#dispose());
  }

  give(job: Job): void {
    this.jobs.push(job);
    this.#tell({ kind: "run", task: job.task });
  }

  windUp(): void {
    this.#tell({ kind: "wind up" });
  }

  end(): Promise<void> {
    return new Promise((resolve) => {
      this.#onStopped = resolve;
      // `terminate` returns while the worker still runs, and the next run may reuse the arena.
      if (this.jobs.length > 0 && canShareMemory()) this.#tell({ kind: "stop" });
      else this.#dispose();
    });
  }

  async #open({ arena, preparedBytes, prepared, pacer }: WebWorkerSetup): Promise<void> {
    if (canShareMemory()) return this.#tell({ kind: "open", arena: arena.handle, prepared });
    const copy = await pacer.run(arena.copy(preparedBytes));
    this.#tell({ kind: "open", arena: copy, prepared }, [copy.bytes.buffer]);
  }

  #tell(order: Order, transfer: Transferable[] = []): void {
    this.#worker.postMessage(order, transfer);
  }

  #hear(reply: Reply): void {
    if (reply === "stopped" || reply === "failed") {
      this.#dispose();
    } else if (!this.#onStopped) {
      if (reply === "ready") this.isReady = true;
      else this.jobs.shift()?.finish(reply);
      this.#events.onRoom();
    }
  }

  #dispose(): void {
    this.#worker.onmessage = null;
    this.#worker.onerror = null;
    this.#worker.terminate();
    const lost = this.jobs.splice(0);
    if (this.#onStopped) this.#onStopped();
    else if (this.isReady) this.#events.onCrash(this, lost);
    else
      this.#events.onRefusal(
        this,
        isScriptForbidden ? FORBIDDEN : "A Web Worker failed as it started.",
      );
  }
}
