import type * as Os from "node:os";
import type * as WorkerThreads from "node:worker_threads";

// Asked for at run time, so that one build serves Node, bundlers and browsers alike.

export function workerThreads(): typeof WorkerThreads | undefined {
  return globalThis.process?.getBuiltinModule?.("node:worker_threads");
}

export function coreCount(): number {
  const os: typeof Os | undefined = globalThis.process?.getBuiltinModule?.("node:os");
  return os?.availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1;
}

/** A page may create shared memory at any time, but hand it to a worker only when isolated. */
export function canShareMemory(): boolean {
  return globalThis.crossOriginIsolated === true || workerThreads() !== undefined;
}
