import { HEARTBEAT_MS } from "./replies";

const SILENCE_MS = 3 * HEARTBEAT_MS;
/** Workers that are already running join sooner than this. */
const JOINING_MS = 1000;

/** Who is working on a run, by the coordinator's own clock. */
export class WorkerRegistry {
  /** The most threads that were present at once. */
  mostThreads: number = 0;
  /** Workers that fell silent without taking leave. */
  crashes: number = 0;

  readonly #present: Map<string, { threads: number; seenAt: number }> = new Map();
  readonly #began: number;
  #threads: number = 0;

  constructor(now: number) {
    this.#began = now;
  }

  see(worker: string, threads: number, now: number): void {
    this.remove(worker);
    this.#present.set(worker, { threads, seenAt: now });
    this.#threads += threads;
    this.mostThreads = Math.max(this.mostThreads, this.#threads);
  }

  remove(worker: string): void {
    this.#threads -= this.#present.get(worker)?.threads ?? 0;
    this.#present.delete(worker);
  }

  /** Strikes off the silent, and says how things stand, unless it is too early to tell. */
  review(now: number): string | undefined {
    for (const [worker, { seenAt }] of this.#present) {
      if (now - seenAt < SILENCE_MS) continue;
      this.remove(worker);
      this.crashes++;
    }
    if (now - this.#began < JOINING_MS) return undefined;
    const { size } = this.#present;
    if (size === 0) return "Waiting for workers. On each host, run: icd2s worker --redis URL";
    return `Workers: ${size}. Threads: ${this.#threads}.`;
  }
}
