import type { AnyOutcome } from "../search/candidate";
import type { Task } from "../search/tasks";

/** A task, and where its outcome goes. */
export interface Job {
  readonly task: Task;
  finish(outcome: AnyOutcome): void;
}

/** A worker and the jobs it holds, which it answers in order. */
export interface WorkerHandle {
  readonly jobs: readonly Job[];
  readonly isReady: boolean;
  give(job: Job): void;
  /** For a worker that does not watch the shared flag: asks its tasks to hand in what they have. */
  windUp?(): void;
  /** Settles once the worker can no longer write to the arena. */
  end(): Promise<void>;
}

export interface WorkerEvents {
  /** The worker has room for another job. */
  onRoom(): void;
  /** The worker died with these jobs unfinished. */
  onCrash(worker: WorkerHandle, lost: Job[]): void;
  /** The worker never started, and another would fare no better. */
  onRefusal(worker: WorkerHandle, reason: string): void;
}
