import type { Arena } from "../kernel/arena";
import type { Outcome } from "../search/candidate";
import { type PreparedProblem, type Task, type Workspace, workspaceFor } from "../search/tasks";
import { NodeWorker } from "./node-worker";
import type { Pacer } from "./pacer";
import { canShareMemory } from "./platform";
import { WebWorker } from "./web-worker";
import type { Job, WorkerEvents, WorkerHandle } from "./worker-handle";

/** A search that ends sooner than this is over before a worker could join it. */
const WORKERS_AFTER_MS = 10;
/** Shorter tasks cost more to post than to run. */
const SHORTEST_SHARED_TASK_MS = 0.15;
const CRASHES_TOLERATED = 3;
/** How long tasks get to hand in what they have, once told to wind up. */
const GRACE_MS = 25;
/** Workers that cannot share the problem each take a copy. More than this could bring a tab down. */
const MOST_COPIED_BYTES = 2 ** 29;

export interface ExecutorOptions {
  readonly arena: Arena;
  readonly prepared: PreparedProblem;
  /** This thread counts as one. */
  readonly threads: number;
  readonly pacer: Pacer;
  /** Sees every outcome as it arrives, those of wound-up tasks too, and returns what to hand on. */
  onOutcome(outcome: Outcome, task: Task): Outcome;
  onError(error: unknown): void;
}

/** Runs tasks on this thread, in slices, and on workers once the search proves long enough. */
export class Executor {
  /** The threads that took part. */
  threadsUsed: number = 1;
  workerCrashes: number = 0;
  /** The time that this thread has spent on tasks. */
  busyMs: number = 0;

  readonly #options: ExecutorOptions;
  readonly #workspace: Workspace;
  readonly #preparedBytes: number;
  readonly #windUp: Int32Array;
  readonly #queue: Job[] = [];
  readonly #workers: Set<WorkerHandle> = new Set();
  #workersStarted: boolean = false;
  #isWorkingHere: boolean = false;
  #tasksBegun: number = 0;
  #state: "open" | "winding up" | "closed" = "open";

  constructor(options: ExecutorOptions) {
    this.#options = options;
    this.#preparedBytes = options.arena.usedBytes;
    this.#workspace = workspaceFor(options.arena, options.prepared);
    this.#windUp = options.arena.allocate<Int32Array>(Int32Array, 1).fill(0);
  }

  /** The task's outcome. Once the executor is closing, no promise settles. */
  submit(task: Task): Promise<Outcome> {
    return new Promise((resolve) => {
      const finish = (outcome: Outcome): void => {
        const handedOn = this.#options.onOutcome(outcome, task);
        if (this.#state === "open") resolve(handedOn);
      };
      this.#queue.push({ task, finish });
      this.#dispatch();
    });
  }

  /** Ends all work. With `windUp`, running tasks first get a moment to report their best. */
  async close(windUp: boolean): Promise<void> {
    this.#state = "winding up";
    Atomics.store(this.#windUp, 0, 1);
    for (const worker of this.#workers) worker.windUp?.();
    const deadline = performance.now() + (windUp ? GRACE_MS : 0);
    const isBusy = (): boolean =>
      this.#isWorkingHere || [...this.#workers].some(({ jobs }) => jobs.length > 0);
    while (isBusy() && performance.now() < deadline) await this.#options.pacer.giveWay();
    this.#state = "closed";
    await Promise.all([...this.#workers].map((worker) => worker.end()));
  }

  #dispatch(): void {
    if (this.#state !== "open") return;
    const queue = this.#queue;
    if (!this.#isWorkingHere && queue.length > 0) this.#workHere().catch(this.#options.onError);
    // A second job keeps a worker busy while its answer travels, if no other thread will want it.
    for (const held of [0, 1]) {
      for (const worker of this.#workers) {
        if (!worker.isReady || worker.jobs.length > held || queue.length <= held) continue;
        worker.give(queue.shift() as Job);
      }
    }
  }

  async #workHere(): Promise<void> {
    const { pacer } = this.#options;
    this.#isWorkingHere = true;
    try {
      for (
        let job = this.#queue.shift();
        job && this.#state === "open";
        job = this.#queue.shift()
      ) {
        const steps = this.#workspace.run(job.task);
        this.#tasksBegun++;
        for (let done = false; !done; ) {
          // Even with no turn due, this lets the strategy act on the last outcome first.
          await (pacer.isDue ? pacer.giveWay() : undefined);
          if (this.#isClosed()) return;
          const began = performance.now();
          const step = steps.next(this.#state !== "open");
          this.busyMs += performance.now() - began;
          if (step.done) job.finish(step.value);
          done = step.done === true;
          this.#startWorkersIfTheyPay();
        }
      }
    } finally {
      this.#isWorkingHere = false;
    }
  }

  #isClosed(): boolean {
    return this.#state === "closed";
  }

  #startWorkersIfTheyPay(): void {
    if (this.#workersStarted || this.#state !== "open") return;
    if (this.busyMs < Math.max(WORKERS_AFTER_MS, SHORTEST_SHARED_TASK_MS * this.#tasksBegun))
      return;
    this.#workersStarted = true;
    const affordable = canShareMemory() ? Infinity : MOST_COPIED_BYTES / this.#preparedBytes;
    for (let k = 1; k < this.#options.threads && k <= affordable; k++) this.#startWorker();
    this.threadsUsed += this.#workers.size;
  }

  #startWorker(): void {
    const { arena, prepared, pacer } = this.#options;
    const events: WorkerEvents = {
      onRoom: () => this.#dispatch(),
      onCrash: (worker, lost) => this.#recover(worker, lost),
      onRefusal: (worker) => {
        this.#workers.delete(worker);
        this.threadsUsed = Math.max(1, this.threadsUsed - 1);
      },
    };
    const worker =
      NodeWorker.start({ handle: arena.handle, prepared, windUp: this.#windUp }, events) ??
      WebWorker.start({ arena, preparedBytes: this.#preparedBytes, prepared, pacer }, events);
    if (worker) this.#workers.add(worker);
  }

  /** Tasks are pure, so a lost one is simply run again. This thread remains if no worker does. */
  #recover(worker: WorkerHandle, lost: Job[]): void {
    if (this.#state !== "open") return;
    this.#workers.delete(worker);
    this.#queue.unshift(...lost);
    if (++this.workerCrashes <= CRASHES_TOLERATED) this.#startWorker();
    this.#dispatch();
  }
}
