import { once } from "node:events";
import type { Job, WorkerOptions } from "bullmq";
import type { LimitFunction } from "p-limit";
import { version } from "../../package.json";
import type { Task } from "../search/tasks";
import { badValue, messageOf } from "../support/errors";
import { receiveBrief } from "./problem-transfer";
import { HEARTBEAT_MS, type Report } from "./replies";
import { QUEUE_NAME, type RunStore } from "./run-store";
import { type Server, tryToTidy } from "./server";
import { encode } from "./wire";
import { openWorkshop, type Workshop } from "./workshop";

/** With these, a dead worker's task is back in the queue in about 3 s, however often that happens. */
const RECOVERY = {
  lockDuration: 2000,
  lockRenewTime: 500,
  stalledInterval: 500,
  maxStalledCount: Number.MAX_SAFE_INTEGER,
  drainDelay: 1,
  runRetryDelay: 200,
} satisfies Partial<WorkerOptions>;

const DISMISSED = Symbol("dismissed");

/** What a worker brings to every run. */
export interface Crew {
  readonly name: string;
  readonly server: Server;
  /** Shares the worker's threads among runs. */
  readonly threads: LimitFunction;
  notify(notice: string): void;
}

/** One worker's part in one run. */
export class Shift {
  /** Settles when the shift's threads and connection are closed. */
  readonly over: Promise<void>;

  readonly #crew: Crew;
  readonly #store: RunStore;
  readonly #ended: AbortController = new AbortController();
  #tasksDone: number = 0;

  constructor(crew: Crew, store: RunStore) {
    this.#crew = crew;
    this.#store = store;
    this.over = this.#serve();
  }

  end(): void {
    this.#ended.abort(DISMISSED);
  }

  async #serve(): Promise<void> {
    const { notify, threads } = this.#crew;
    const store = this.#store;
    const run = `run ${store.name.slice(0, 8)}`;
    const beat = (): void => {
      this.#report({ kind: "present", threads: threads.concurrency }).catch(() => {});
    };
    let heart: NodeJS.Timeout | undefined;
    try {
      const release = await store.release();
      if (release !== version) {
        const expected = `"${version}", the worker's. Install the same icd2s everywhere`;
        throw badValue("INVALID_INPUT", "The run's release", release, expected);
      }
      beat();
      heart = setInterval(beat, HEARTBEAT_MS);
      const brief = await receiveBrief(store, this.#ended.signal);
      const workshop = await openWorkshop(brief, threads.concurrency, this.#ended);
      notify(`Joined ${run}, of ${brief.problem.size} variables.`);
      await this.#takeTasks(workshop).finally(workshop.close);
    } catch (error) {
      this.#ended.abort(error);
    }
    clearInterval(heart);
    let farewell: Report = { kind: "gone" };
    await tryToTidy(async () => {
      // The queue may have written to a run that was already erased.
      if (await store.eraseIfOver()) return;
      const { reason } = this.#ended.signal;
      if (reason !== DISMISSED) farewell = { kind: "refusal", reason: messageOf(reason) };
      await this.#report(farewell);
    });
    notify(
      "reason" in farewell
        ? `Refused ${run}. ${farewell.reason}`
        : `Left ${run}. Tasks done: ${this.#tasksDone}.`,
    );
  }

  async #takeTasks(workshop: Workshop): Promise<void> {
    const { server, threads } = this.#crew;
    const { signal } = this.#ended;
    signal.throwIfAborted();
    const queue = new server.peers.Worker<string>(QUEUE_NAME, (job) => this.#work(workshop, job), {
      ...RECOVERY,
      connection: this.#store.redis,
      prefix: this.#store.prefix,
      // One task waits its turn here, so that no thread idles for a round trip to Redis.
      concurrency: threads.concurrency + 1,
    });
    // A lost lock only has a task run twice, and a lost server is noticed by the caller.
    queue.on("error", () => {});
    await once(signal, "abort");
    await tryToTidy(() => queue.close());
  }

  async #work(workshop: Workshop, job: Job<string>): Promise<void> {
    let task: Task;
    try {
      task = workshop.read(job.data);
    } catch (error) {
      return this.#report({ kind: "failure", reason: messageOf(error) });
    }
    try {
      const outcome = await this.#crew.threads(() => workshop.run(task));
      await this.#report({ kind: "outcome", task: job.name, outcome });
      this.#tasksDone++;
    } catch (error) {
      this.#ended.abort(error);
      await job.moveToWait(job.token);
      throw new this.#crew.server.peers.WaitingError();
    }
  }

  #report(report: Report): Promise<void> {
    return this.#store.reply(encode({ ...report, worker: this.#crew.name }));
  }
}
