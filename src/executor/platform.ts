import type * as Os from "node:os";
import type * as Timers from "node:timers";
import type * as Threads from "node:worker_threads";

export type WorkerThreads = typeof Threads;

interface NodeModules {
  "node:os": typeof Os;
  "node:timers": typeof Timers;
  "node:worker_threads": WorkerThreads;
}

/** Asked for at run time, so that one build serves Node, bundlers and browsers alike. */
export function nodeModule<Name extends keyof NodeModules>(
  name: Name,
): NodeModules[Name] | undefined {
  return globalThis.process?.getBuiltinModule?.(name as string) as NodeModules[Name] | undefined;
}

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
