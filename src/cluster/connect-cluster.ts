import type { Cluster, ClusterRun } from "../executor/task-executor";
import { CLUSTER_RULES, type ClusterOptions, checkClusterOptions } from "./options";
import { QueueExecutor } from "./queue-executor";
import { RunStore } from "./run-store";
import { Server } from "./server";

/**
 * Checks that Redis answers, and gives the `cluster` option of `solveQubo`. It serves any number
 * of runs and needs no closing, as each run has connections of its own.
 *
 * @throws `RUN_FAILED` if Redis cannot be reached, and `UNSUPPORTED_ENVIRONMENT` if bullmq or
 * ioredis is not installed.
 * @example
 * ```ts
 * const cluster = await connectCluster({ url: "redis://localhost" });
 * const result = await solveQubo(matrix, { cluster, populationSize: 64, timeLimitMs: 60_000 });
 * ```
 */
export async function connectCluster(options: ClusterOptions): Promise<Cluster> {
  checkClusterOptions(options, CLUSTER_RULES);
  const { url, onNotice } = options;
  const server = await Server.at(url);
  await sweep(server);
  let last: string | undefined;
  const notifyOfChange = ({ callbacks }: ClusterRun, notice: string): void => {
    if (notice !== last) callbacks.call(() => onNotice?.(notice));
    last = notice;
  };
  return {
    address: server.address,
    open: (run) => new QueueExecutor(server, run, (notice) => notifyOfChange(run, notice)),
  };
}

/** Erases what killed coordinators have left. */
async function sweep(server: Server): Promise<void> {
  const done = new AbortController();
  try {
    await RunStore.living(await server.connect(done.signal));
  } catch (error) {
    throw server.failure(error);
  } finally {
    done.abort();
  }
}
