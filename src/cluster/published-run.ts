import { randomUUID } from "node:crypto";
import type { Queue } from "bullmq";
import { version } from "../../package.json";
import { type RunPayload, sendPayload } from "./problem-transfer";
import { QUEUE_NAME, RunStore } from "./run-store";
import { type Server, tryToTidy } from "./server";

export const REVIEW_MS: number = 500;

/** A run as Redis holds it: its lease, its problem and its queue. If any goes, a new one is made. */
export class PublishedRun {
  /** Rejects when Redis is lost, or has lost a part. */
  readonly lost: Promise<never>;
  /** Settles once workers can join, with the store to wait for their replies on. */
  readonly replies: Promise<RunStore>;

  readonly #closed: AbortController = new AbortController();
  readonly #queue: Promise<Queue<string>>;
  #fail: (error: unknown) => void = () => {};
  #store: RunStore | undefined;
  #lastWrite: Promise<unknown>;

  constructor(server: Server, payload: RunPayload, closing: AbortSignal) {
    this.lost = new Promise((_, reject) => {
      this.#fail = reject;
    });
    const opened = this.#open(server, payload, closing);
    this.#queue = opened.then(({ queue }) => queue);
    this.replies = opened.then(({ replies }) => replies);
    this.#lastWrite = this.#queue.catch(this.#fail);
  }

  send(name: string, data: string): void {
    this.#lastWrite = this.#queue
      .then((queue) => queue.add(name, data, { jobId: jobIdOf(name) }))
      .catch(this.#fail);
  }

  /** Whether a task that was sent is still waiting or being worked on. */
  async holds(name: string): Promise<boolean> {
    await this.#lastWrite;
    const job = await (await this.#queue).getJob(jobIdOf(name));
    return job?.name === name && (await job.getState()) !== "unknown";
  }

  async close(): Promise<void> {
    const store = this.#store;
    if (store) {
      await tryToTidy(async () => {
        await this.#lastWrite;
        await store.erase();
        await store.announce();
      });
    }
    this.#closed.abort();
  }

  async #open(
    server: Server,
    payload: RunPayload,
    closing: AbortSignal,
  ): Promise<{ queue: Queue<string>; replies: RunStore }> {
    const connect = (): ReturnType<Server["connect"]> => server.connect(this.#closed.signal);
    const [connection, blocking] = await Promise.all([connect(), connect()]);
    const store = new RunStore(connection, randomUUID());
    this.#store = store;
    await store.claim(version);
    let isOffered = false;
    const renew = async (): Promise<void> => {
      if (!(await store.renew()) || (isOffered && !(await store.isWhole())))
        throw new Error("the run's keys are gone");
    };
    const timer = setInterval(() => renew().catch(this.#fail), REVIEW_MS).unref();
    this.#closed.signal.addEventListener("abort", () => clearInterval(timer));
    await sendPayload(store, payload, closing);
    await store.offer();
    isOffered = true;
    const queue = new server.peers.Queue<string>(QUEUE_NAME, {
      connection,
      prefix: store.prefix,
      // Outcomes come back as replies, so the queue need remember nothing.
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
      streams: { events: { maxLen: 1 } },
    });
    queue.on("error", this.#fail);
    await queue.waitUntilReady();
    return { queue, replies: new RunStore(blocking, store.name) };
  }
}

/** The queue takes no bare number. */
function jobIdOf(name: string): string {
  return `task-${name}`;
}
