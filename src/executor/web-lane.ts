import type { Arena } from "../kernel/arena";
import type { Ground } from "../search/tasks";
import type { Job, Lane, LaneEvents } from "./lane";
import type { Pacer } from "./pacer";
import { canShareMemory } from "./platform";
import type { Order, Reply } from "./web-worker-loop";
import { WORKER_SOURCE } from "./worker.generated";

export interface WebLaneSetup {
  readonly arena: Arena;
  /** How much of the arena holds the problem. The rest is scratch. */
  readonly groundBytes: number;
  readonly ground: Ground;
  readonly pacer: Pacer;
}

let scriptUrl: string | undefined;
/** Asking again would only add to the page's reports of policy violations. */
let isScriptForbidden = false;

/** A Web Worker and the jobs it holds. */
export class WebLane implements Lane {
  readonly jobs: Job[] = [];
  isReady: boolean = false;
  readonly #worker: Worker;
  readonly #events: LaneEvents;
  /** Set once the lane is ending. */
  #onStopped: (() => void) | undefined;

  /** A lane, or nothing where Web Workers are missing or refused. */
  static start(setup: WebLaneSetup, events: LaneEvents): WebLane | undefined {
    if (typeof Worker !== "function" || isScriptForbidden) return undefined;
    try {
      scriptUrl ??= URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
      return new WebLane(new Worker(scriptUrl, { name: "icd2s" }), setup, events);
    } catch {
      isScriptForbidden = true;
      return undefined;
    }
  }

  private constructor(worker: Worker, setup: WebLaneSetup, events: LaneEvents) {
    this.#worker = worker;
    this.#events = events;
    worker.onmessage = ({ data }: MessageEvent<Reply>): void => this.#hear(data);
    worker.onerror = (event: Event): void => {
      // The run recovers, so this is not for the page's own error handlers.
      event.preventDefault();
      // A script that was never loaded gives an event with no message.
      if (!("message" in event)) isScriptForbidden = true;
      this.#bury();
    };
    this.#open(setup).catch(() => this.#bury());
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
      else this.#bury();
    });
  }

  async #open({ arena, groundBytes, ground, pacer }: WebLaneSetup): Promise<void> {
    if (canShareMemory()) return this.#tell({ kind: "open", arena: arena.handle, ground });
    const copy = await pacer.run(arena.copy(groundBytes));
    this.#tell({ kind: "open", arena: copy, ground }, [copy.bytes.buffer]);
  }

  #tell(order: Order, transfer: Transferable[] = []): void {
    this.#worker.postMessage(order, transfer);
  }

  #hear(reply: Reply): void {
    if (reply === "stopped" || reply === "failed") {
      this.#bury();
    } else if (!this.#onStopped) {
      if (reply === "ready") this.isReady = true;
      else this.jobs.shift()?.finish(reply);
      this.#events.onRoom();
    }
  }

  #bury(): void {
    this.#worker.onmessage = null;
    this.#worker.onerror = null;
    this.#worker.terminate();
    const lost = this.jobs.splice(0);
    if (this.#onStopped) this.#onStopped();
    else if (this.isReady) this.#events.onCrash(this, lost);
    else this.#events.onRefusal(this);
  }
}
