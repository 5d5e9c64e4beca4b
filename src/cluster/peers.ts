import type { Queue, WaitingError, Worker } from "bullmq";
import type { Redis } from "ioredis";
import { QuboError } from "../support/errors";

/** What is needed of the optional peer dependencies. */
export interface Peers {
  readonly Queue: typeof Queue;
  readonly Worker: typeof Worker;
  readonly WaitingError: typeof WaitingError;
  readonly Redis: typeof Redis;
}

/** Loaded on first use, so that the package and its command work without them. */
export async function loadPeers(): Promise<Peers> {
  try {
    const [{ Queue, Worker, WaitingError }, { Redis }] = await Promise.all([
      import("bullmq"),
      import("ioredis"),
    ]);
    return { Queue, Worker, WaitingError, Redis };
  } catch (cause) {
    throw new QuboError(
      "UNSUPPORTED_ENVIRONMENT",
      "The packages bullmq and ioredis did not load; expected both beside icd2s to use several " +
        "machines. Run: npm install bullmq@6 ioredis@6",
      { cause },
    );
  }
}
