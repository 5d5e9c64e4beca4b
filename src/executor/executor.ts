import type { Arena } from "../kernel/arena";
import type { AnyOutcome } from "../search/candidate";
import { type PreparedProblem, type Task, type TaskSteps, taskStepsFor } from "../search/tasks";
import { clock } from "../support/clock";
import { NodeWorker } from "./node-worker";
import type { Pacer } from "./pacer";
import { canShareMemory, coreCount, workerThreads } from "./platform";
import { WebWorker } from "./web-worker";
import type { Job, WorkerEvents, WorkerHandle } from "./worker-handle";
import { DROP, WIND_UP } from "./worker-loop";

/** A search that ends sooner than this is over before a worker could join it. */
const WORKERS_AFTER_MS = 10;
/** Shorter tasks cost more to post than to run. */
const SHORTEST_SHARED_TASK_MS = 0.15;
const CRASHES_TOLERATED = 3;
/** How long tasks get to hand in what they have, once told to wind up. */
const GRACE_MS = 25;
/** Until a task has ended, the code that ends one is cold, and the run has no good solution without it. */
const FIRST_GRACE_MS = 75;
/** Workers that cannot share the problem each take a copy. More than this could bring a tab down. */
const MOST_COPIED_BYTES = 2 ** 29;

/** What a slice of work is taken to last if the clock did not move. */
const UNSEEN_SLICE_MS = 0.05;

/** The workers of all runs. */
const allWorkers: Set<WorkerHandle> = new Set();

export interface ExecutorOptions {
  readonly arena: Arena;
  readonly prepared: PreparedProblem;
  /** This thread counts as one. */
  readonly threads: number;
  readonly pacer: Pacer;
  /** Sees every outcome as it arrives, those of wound-up tasks too, and returns what to hand on. */
  onOutcome(outcome: AnyOutcome, task: Task): AnyOutcome;
  onError(error: unknown): void;
}

/** Runs tasks on this thread, in slices, and on workers once the search proves long enough. */
export class Executor {
  /** The threads that took part. */
  threadsUsed: number = 1;
  workerCrashes: number = 0;
  whyFewerThreads: string | undefined;
  /** The time that this thread has spent on tasks. */
  busyMs: number = 0;

  readonly #options: ExecutorOptions;
  readonly #stepsOf: TaskSteps;
  readonly #preparedBytes: number;
  readonly #flag: Int32Array;
  readonly #queue: Job[] = [];
  readonly #workers: Set<WorkerHandle> = new Set();
  /** The workers that it has yet to start. */
  #workersWanted: number;
  #mostWorkers: number | undefined;
  #isWorkingHere: boolean = false;
  #tasksBegun: number = 0;
  #graceMs: number = FIRST_GRACE_MS;
  #state: "open" | "winding up" | "closed" = "open";

  constructor(options: ExecutorOptions) {
    this.#options = options;
    this.#workersWanted = options.threads - 1;
    this.#preparedBytes = options.arena.usedBytes;
    this.#stepsOf = taskStepsFor(options.arena, options.prepared);
    this.#flag = options.arena.allocate<Int32Array>(Int32Array, 1).fill(0);
  }

  /** The task's outcome. Once the executor is closing, no promise settles. */
  submit(task: Task): Promise<AnyOutcome> {
    return new Promise((resolve) => {
      const finish = (outcome: AnyOutcome): void => {
        this.#graceMs = GRACE_MS;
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
    Atomics.store(this.#flag, 0, WIND_UP);
    for (const worker of this.#workers) worker.windUp?.();
    const began = clock.now();
    const isBusy = (): boolean =>
      this.#isWorkingHere || [...this.#workers].some(({ jobs }) => jobs.length > 0);
    while (windUp && isBusy() && clock.now() < began + this.#graceMs)
      await this.#options.pacer.giveWay();
    this.#state = "closed";
    Atomics.store(this.#flag, 0, DROP);
    await Promise.all([...this.#workers].map((worker) => worker.end()));
    for (const worker of this.#workers) this.#dismiss(worker);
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
        const steps = this.#stepsOf(job.task);
        this.#tasksBegun++;
        for (let done = false; !done; ) {
          // Even with no turn due, this lets the strategy act on the last outcome first.
          await (pacer.isDue ? pacer.giveWay() : undefined);
          if (this.#isClosed()) return;
          const began = clock.now();
          const step = steps.next(this.#state !== "open");
          this.busyMs += clock.now() - began || UNSEEN_SLICE_MS;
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

  /** Runs that overlap share the cores. One that finds none free takes them as they come free. */
  #startWorkersIfTheyPay(): void {
    if (this.#workersWanted === 0 || this.#state !== "open") return;
    if (this.busyMs < Math.max(WORKERS_AFTER_MS, SHORTEST_SHARED_TASK_MS * this.#tasksBegun))
      return;
    this.#mostWorkers ??= Math.max(this.#options.threads, coreCount()) - 1;
    const affordable = canShareMemory() ? Infinity : MOST_COPIED_BYTES / this.#preparedBytes;
    this.whyFewerThreads = undefined;
    while (this.#workersWanted > 0 && !this.whyFewerThreads) {
      if (allWorkers.size >= this.#mostWorkers) {
        this.whyFewerThreads = "Other runs in this process held the threads.";
        return;
      }
      this.#workersWanted--;
      if (this.threadsUsed > affordable)
        this.whyFewerThreads =
          "More copies of the problem would not fit. Make the page cross-origin isolated to share one.";
      else if (this.#startWorker()) this.threadsUsed++;
    }
    this.#workersWanted = 0;
  }

  #startWorker(): boolean {
    const { arena, prepared, pacer } = this.#options;
    const events: WorkerEvents = {
      onRoom: () => this.#dispatch(),
      onCrash: (worker, lost) => this.#recover(worker, lost),
      onRefusal: (worker, reason) => {
        this.#dismiss(worker);
        this.threadsUsed = Math.max(1, this.threadsUsed - 1);
        this.whyFewerThreads = reason;
      },
    };
    const worker = workerThreads()
      ? NodeWorker.start({ handle: arena.handle, prepared, flag: this.#flag }, events)
      : WebWorker.start({ arena, preparedBytes: this.#preparedBytes, prepared, pacer }, events);
    if (typeof worker === "string") {
      this.whyFewerThreads = worker;
      return false;
    }
    this.#workers.add(worker);
    allWorkers.add(worker);
    return true;
  }

  #dismiss(worker: WorkerHandle): void {
    this.#workers.delete(worker);
    allWorkers.delete(worker);
  }

  /** Tasks are pure, so a lost one is simply run again. This thread remains if no worker does. */
  #recover(worker: WorkerHandle, lost: Job[]): void {
    if (this.#state !== "open") return;
    this.#dismiss(worker);
    this.#queue.unshift(...lost);
    if (++this.workerCrashes <= CRASHES_TOLERATED) this.#startWorker();
    else this.whyFewerThreads = "Workers kept dying, and were not replaced.";
    this.#dispatch();
  }
}
