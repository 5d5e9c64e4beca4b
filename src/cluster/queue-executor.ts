import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Queue } from "bullmq";
import { version } from "../../package.json";
import type { ClusterRun, TaskExecutor } from "../executor/task-executor";
import type { Outcome } from "../search/candidate";
import type { Task } from "../search/tasks";
import { QuboError } from "../support/errors";
import { Backlog } from "./backlog";
import { type OutcomeVerifier, verifierFor } from "./outcome-verifier";
import { sendPayload } from "./problem-transfer";
import { type Reply, replySchema } from "./replies";
import { QUEUE_NAME, RunStore } from "./run-store";
import { type Server, tryToTidy } from "./server";
import { decode, encode } from "./wire";
import { WorkerRegistry } from "./worker-registry";

const REVIEW_MS = 500;

/** Runs one run's tasks on the workers, through a queue of its own. */
export class QueueExecutor implements TaskExecutor {
  /** No task runs on this thread. */
  readonly busyMs: number = 0;

  readonly #server: Server;
  readonly #run: ClusterRun;
  readonly #notify: (notice: string) => void;
  readonly #verifier: OutcomeVerifier;
  readonly #registry: WorkerRegistry = new WorkerRegistry(performance.now());
  readonly #backlog: Backlog = new Backlog();
  readonly #pending: Map<string, { task: Task; resolve(outcome: Outcome): void }> = new Map();
  readonly #closing: AbortController = new AbortController();
  readonly #closed: AbortController = new AbortController();
  readonly #queue: Promise<Queue<string>>;
  #store: RunStore | undefined;
  #lastWrite: Promise<unknown>;
  #submitted: number = 0;

  constructor(server: Server, run: ClusterRun, notify: (notice: string) => void) {
    this.#server = server;
    this.#run = run;
    this.#notify = notify;
    this.#verifier = verifierFor(run);
    this.#queue = this.#start();
    this.#lastWrite = this.#watch(this.#queue);
  }

  get threadsUsed(): number {
    return Math.max(1, this.#registry.mostThreads);
  }

  get workerCrashes(): number {
    return this.#registry.crashes;
  }

  submit(task: Task): Promise<Outcome> {
    return new Promise((resolve) => {
      if (this.#closing.signal.aborted) return;
      const name = `${this.#submitted++}`;
      this.#pending.set(name, { task, resolve });
      const data = encode(task);
      this.#lastWrite = this.#watch(this.#queue.then((queue) => queue.add(name, data)));
    });
  }

  async close(): Promise<void> {
    this.#closing.abort();
    this.#pending.clear();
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

  async #start(): Promise<Queue<string>> {
    const connect = (): ReturnType<Server["connect"]> => this.#server.connect(this.#closed.signal);
    const [connection, blocking] = await Promise.all([connect(), connect()]);
    const store = new RunStore(connection, randomUUID());
    this.#store = store;
    await store.claim(version);
    this.#keepLease(store);
    await sendPayload(store, this.#run, this.#closing.signal);
    await store.offer();
    this.#watch(this.#listen(new RunStore(blocking, store.name)));
    const queue = new this.#server.peers.Queue<string>(QUEUE_NAME, {
      connection,
      prefix: store.prefix,
      // Outcomes come back as replies, so the queue need remember nothing.
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
      streams: { events: { maxLen: 1 } },
    });
    queue.on("error", (error) => this.#fail(error));
    await queue.waitUntilReady();
    return queue;
  }

  #keepLease(store: RunStore): void {
    const renew = async (): Promise<void> => {
      if (!(await store.renew())) throw new Error("the run's keys are gone");
    };
    const timer = setInterval(() => this.#watch(renew()), REVIEW_MS).unref();
    this.#closed.signal.addEventListener("abort", () => clearInterval(timer));
  }

  async #listen(store: RunStore): Promise<void> {
    const schema = replySchema(...this.#verifier.bitCounts);
    let reviewAt = 0;
    while (!this.#closing.signal.aborted) {
      const pauseMs = this.#backlog.pauseMs(this.#pending.size, this.threadsUsed);
      if (pauseMs > 0) await sleep(pauseMs);
      const replies = await store.takeReplies(REVIEW_MS / 1000);
      for (const text of replies)
        await this.#take(decode("A worker's reply", text, schema, "WORKER_FAILED"));
      const now = performance.now();
      if (now < reviewAt || this.#closing.signal.aborted) continue;
      reviewAt = now + REVIEW_MS;
      const standing = this.#registry.review(now);
      if (standing) this.#notify(standing);
    }
  }

  async #take(reply: Reply): Promise<void> {
    const { worker } = reply;
    switch (reply.kind) {
      case "present":
        return this.#registry.see(worker, reply.threads, performance.now());
      case "gone":
        return this.#registry.remove(worker);
      case "refusal":
        this.#registry.remove(worker);
        return this.#notify(`Worker ${worker} refused the run. ${reply.reason}`);
      case "failure":
        throw new QuboError("WORKER_FAILED", `Worker ${worker} refused a task: ${reply.reason}`);
      case "outcome":
        return this.#settle(worker, reply.task, reply.outcome);
    }
  }

  async #settle(worker: string, name: string, outcome: Outcome): Promise<void> {
    const job = this.#pending.get(name);
    // A task that seemed lost may be answered twice.
    if (!job) return;
    this.#pending.delete(name);
    this.#backlog.noteOutcome(performance.now());
    const { pacer, onOutcome } = this.#run;
    await pacer.run(this.#verifier.check(`Worker ${worker}: outcome`, job.task, outcome));
    job.resolve(onOutcome(outcome, job.task));
  }

  #watch(work: Promise<unknown>): Promise<unknown> {
    return work.catch((error: unknown) => this.#fail(error));
  }

  #fail(error: unknown): void {
    if (!this.#closing.signal.aborted) this.#run.onError(this.#server.failure(error));
  }
}
