import { randomUUID } from "node:crypto";
import { hostname } from "node:os";
import pLimit from "p-limit";
import { coreCount } from "../executor/platform";
import { pause, unlessAborted } from "../machine/waiting";
import { CallbackWatch } from "../support/callback-watch";
import { type ClusterWorkerOptions, checkClusterOptions, WORKER_RULES } from "./options";
import { QueueConsumer, type WorkerContext } from "./queue-consumer";
import { RUNS, RunStore } from "./run-store";
import { Server } from "./server";

/** Runs are announced. Looking as well finds those whose coordinator has died. */
const LOOK_EVERY_MS = 1000;
const RECONNECT_MS = 1000;

/**
 * Works on every run that uses the same Redis, and resolves once `signal` is aborted. If Redis is
 * lost on the way, it keeps trying to connect.
 *
 * @throws `RUN_FAILED` if Redis cannot be reached at the start, and `UNSUPPORTED_ENVIRONMENT` if
 * bullmq or ioredis is not installed. An error from `onNotice` ends the worker, and is thrown as it came.
 */
export async function runWorker(options: ClusterWorkerOptions): Promise<void> {
  checkClusterOptions(options, WORKER_RULES);
  const { url, threads = coreCount(), signal, onNotice } = options;
  const server = await Server.at(url);
  const stopped = new AbortController();
  const stop = (): void => stopped.abort();
  const callbacks = new CallbackWatch(stop);
  const context: WorkerContext = {
    name: `${hostname()}/${randomUUID().slice(0, 8)}`,
    server,
    threads: pLimit(threads),
    notify: (notice) => callbacks.call(() => onNotice?.(notice)),
  };
  if (signal?.aborted) return;
  signal?.addEventListener("abort", stop);
  try {
    await serveAndReconnect(context, stopped.signal);
  } finally {
    signal?.removeEventListener("abort", stop);
  }
  await callbacks.finish();
}

async function serveAndReconnect(context: WorkerContext, signal: AbortSignal): Promise<void> {
  const { server, threads } = context;
  let state: "starting" | "ready" | "lost" = "starting";
  const onReady = (): void => {
    state = "ready";
    context.notify(
      `Worker ${context.name} is ready at ${server.address}. Threads: ${threads.concurrency}.`,
    );
  };
  while (!signal.aborted) {
    await serve(context, signal, onReady).catch(async (error: unknown) => {
      if (signal.aborted) return;
      if (state === "starting") throw server.failure(error);
      if (state === "ready") context.notify(`${server.failure(error).message} Trying again.`);
      state = "lost";
      await pause(RECONNECT_MS, signal).catch(() => {});
    });
  }
}

/** Keeps a consumer going for each run, until the connection fails or `signal` fires. */
async function serve(
  context: WorkerContext,
  signal: AbortSignal,
  onReady: () => void,
): Promise<never> {
  const closed = new AbortController();
  const consumers = new Map<string, QueueConsumer>();
  const leaving = new Set<Promise<unknown>>();
  const stop = (name: string, consumer: QueueConsumer): void => {
    consumers.delete(name);
    consumer.end();
    const left = consumer.over.finally(() => leaving.delete(left));
    leaving.add(left);
  };
  try {
    const connect = (): ReturnType<Server["connect"]> => context.server.connect(closed.signal);
    const [redis, listener] = await unlessAborted(signal, () =>
      Promise.all([connect(), connect()]),
    );
    let news = new AbortController();
    listener.on("message", () => news.abort());
    await listener.subscribe(RUNS);
    onReady();
    for (;;) {
      news = new AbortController();
      const runs = await unlessAborted(signal, () => RunStore.living(redis));
      for (const [name, consumer] of consumers) {
        if (!runs.some((run) => run.name === name)) stop(name, consumer);
      }
      for (const run of runs) {
        if (!consumers.has(run.name) && (await run.isOffered()))
          consumers.set(run.name, new QueueConsumer(context, run));
      }
      await unlessAborted(signal, () => pause(LOOK_EVERY_MS, news.signal).catch(() => {}));
    }
  } finally {
    for (const [name, consumer] of consumers) stop(name, consumer);
    await Promise.all(leaving);
    closed.abort();
  }
}
