import type * as Threads from "node:worker_threads";
import { nodeModule } from "../support/node-module";

export type WorkerThreads = typeof Threads;

export function workerThreads(): WorkerThreads | undefined {
  return nodeModule("node:worker_threads");
}

export function coreCount(): number {
  return (
    nodeModule("node:os")?.availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1
  );
}

/** A page may create shared memory at any time, but hand it to a worker only when isolated. */
export function canShareMemory(): boolean {
  return globalThis.crossOriginIsolated === true || workerThreads() !== undefined;
}
