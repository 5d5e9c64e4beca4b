import type { Worker } from "node:worker_threads";
import { nodeModule } from "../support/node-module";

const MOST_IDLE_MS = 10_000;
/** A thread's collector does not count shared memory, so it may hold on to all that it has seen. */
const MOST_BYTES_SEEN = 2 ** 27;

/** Each thread, with the function that takes it off the list. */
const idle: Map<Worker, () => void> = new Map();
const bytesSeen: WeakMap<Worker, number> = new WeakMap();

/**
 * Keeps a thread for the next run, which is spared its start and the compiling of the search. It
 * has just worked in `bytes` of shared memory. Returns false if it should be ended instead.
 */
export function keepIdle(thread: Worker, bytes: number): boolean {
  const seen = (bytesSeen.get(thread) ?? 0) + bytes;
  const timers = nodeModule("node:timers");
  if (seen > MOST_BYTES_SEEN || !timers) return false;
  bytesSeen.set(thread, seen);
  const retire = (): void => {
    forget();
    void thread.terminate();
  };
  const timer = timers.setTimeout(retire, MOST_IDLE_MS).unref();
  const forget = (): void => {
    idle.delete(thread);
    timers.clearTimeout(timer);
    thread.off("exit", forget);
  };
  idle.set(thread.on("exit", forget), forget);
  thread.unref();
  return true;
}

export function takeIdle(): Worker | undefined {
  const thread = [...idle.keys()].pop();
  if (thread) idle.get(thread)?.();
  return thread;
}
