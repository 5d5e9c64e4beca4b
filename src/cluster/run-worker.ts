import { randomUUID } from "node:crypto";
import { hostname } from "node:os";
import pLimit from "p-limit";
import { coreCount } from "../executor/platform";
import { pause, unlessAborted } from "../machine/waiting";
import { type ClusterWorkerOptions, checkClusterOptions, WORKER_RULES } from "./options";
import { RUNS, RunStore } from "./run-store";
import { Server } from "./server";
import { type Crew, Shift } from "./shift";

/** Runs are announced. Looking as well finds those whose coordinator has died. */
const LOOK_EVERY_MS = 1000;
const RECONNECT_MS = 1000;

/**
 * Works on every run that uses the same Redis, and resolves once `signal` is aborted. If Redis is
 * lost on the way, it keeps trying to connect.
 *
 * @throws `RUN_FAILED` if Redis cannot be reached at the start, and `UNSUPPORTED_ENVIRONMENT` if
 * bullmq or ioredis is not installed.
 */
export async function runWorker(options: ClusterWorkerOptions): Promise<void> {
  checkClusterOptions(options, WORKER_RULES);
  const { url, threads = coreCount(), signal = new AbortController().signal, onNotice } = options;
  const server = await Server.at(url);
  const crew: Crew = {
    name: `${hostname()}/${randomUUID().slice(0, 8)}`,
    server,
    threads: pLimit(threads),
    notify: (notice) => onNotice?.(notice),
  };
  let state: "starting" | "ready" | "lost" = "starting";
  const onReady = (): void => {
    state = "ready";
    crew.notify(`Worker ${crew.name} is ready at ${server.address}. Threads: ${threads}.`);
  };
  while (!signal.aborted) {
    await serve(crew, signal, onReady).catch(async (error: unknown) => {
      if (signal.aborted) return;
      if (state === "starting") throw server.failure(error);
      if (state === "ready") crew.notify(`${server.failure(error).message} Trying again.`);
      state = "lost";
      await pause(RECONNECT_MS, signal).catch(() => {});
    });
  }
}

/** Keeps a shift going for each run, until the connection fails or `signal` fires. */
async function serve(crew: Crew, signal: AbortSignal, onReady: () => void): Promise<never> {
  const closed = new AbortController();
  const shifts = new Map<string, Shift>();
  const leaving = new Set<Promise<unknown>>();
  const dismiss = (name: string, shift: Shift): void => {
    shifts.delete(name);
    shift.end();
    const left = shift.over.finally(() => leaving.delete(left));
    leaving.add(left);
  };
  try {
    const connect = (): ReturnType<Server["connect"]> => crew.server.connect(closed.signal);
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
      for (const [name, shift] of shifts) {
        if (!runs.some((run) => run.name === name)) dismiss(name, shift);
      }
      for (const run of runs) {
        if (!shifts.has(run.name) && (await run.isOffered()))
          shifts.set(run.name, new Shift(crew, run));
      }
      await unlessAborted(signal, () => pause(LOOK_EVERY_MS, news.signal).catch(() => {}));
    }
  } finally {
    for (const [name, shift] of shifts) dismiss(name, shift);
    await Promise.all(leaving);
    closed.abort();
  }
}
