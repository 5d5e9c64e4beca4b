import { randomUUID } from "node:crypto";
import * as v from "valibot";
import { machineFault } from "../machine/faults";
import type { MachineContext } from "../machine/ising-machine";
import { pause, unlessAborted } from "../machine/waiting";
import { messageOf } from "../support/errors";
import { QP_ANSWER, type QpAnswer } from "./qp-format";
import { backingOff, type Fault, type Sapi } from "./sapi";

const MOST_IN_BATCH = 20;
/** The calls of one round come within this time of each other. */
const BATCH_WAIT_MS = 20;
const [FIRST_POLL_MS, POLL_GROWTH, LONGEST_POLL_MS] = [50, 1.3, 2000];
/** What is left to do after an abort may keep the process alive for this long. */
const WIND_UP_MS = 5000;
/** After these, the request never reached the server. */
const NEVER_SENT: ReadonlySet<unknown> = new Set([
  "ECONNREFUSED",
  "ENOTFOUND",
  "EAI_AGAIN",
  "UND_ERR_CONNECT_TIMEOUT",
]);

const text = v.nullish(v.string());
const STATUS = v.object({
  id: text,
  label: text,
  status: text,
  error_msg: text,
  error_message: text,
  answer: v.nullish(QP_ANSWER),
});
const STATUSES = v.array(STATUS);

type Status = v.InferOutput<typeof STATUS>;

interface Job {
  readonly body: object;
  /** Unique, so that a job can be found again if the reply to its submission is lost. */
  readonly label: string;
  readonly context: MachineContext;
  id?: string;
  resolve(answer: QpAnswer): void;
  reject(error: unknown): void;
}

/** Submits jobs in batches and polls for them together. A job that may be billed is never sent again. */
export class JobQueue {
  readonly #sapi: Sapi;
  readonly #unsent: Job[] = [];
  readonly #pending: Set<Job> = new Set();
  readonly #underWay: Set<Promise<unknown>> = new Set();
  /** Stops the polling, while there is any. */
  #polling: AbortController | undefined;
  #pollMs: number = FIRST_POLL_MS;

  constructor(sapi: Sapi) {
    this.#sapi = sapi;
  }

  /** An abort rejects at once, and the job is cancelled in the background. */
  async run(body: object, context: MachineContext): Promise<QpAnswer> {
    let job: Job | undefined;
    const enqueue = (resolve: Job["resolve"], reject: Job["reject"]): void => {
      job = { body, label: `icd2s ${randomUUID()}`, context, resolve, reject };
      if (this.#unsent.push(job) === 1) this.#track(this.#submitAll());
    };
    try {
      return await unlessAborted(context.signal, () => new Promise(enqueue));
    } finally {
      if (job && this.#forget(job)) this.#cancel(job);
    }
  }

  /** Resolves when every submission and cancellation has been made. */
  async settled(): Promise<void> {
    while (this.#underWay.size > 0) await Promise.all(this.#underWay);
  }

  #track(work: Promise<unknown>): void {
    const tracked = work.catch(() => {}).finally(() => this.#underWay.delete(tracked));
    this.#underWay.add(tracked);
  }

  #forget(job: Job): boolean {
    const wasPending = this.#pending.delete(job);
    if (this.#pending.size === 0) {
      this.#polling?.abort();
      this.#polling = undefined;
    }
    return wasPending;
  }

  #cancel({ id = "" }: Job): void {
    const path = `problems/${encodeURIComponent(id)}`;
    const signal = AbortSignal.timeout(WIND_UP_MS);
    this.#track(
      this.#sapi.ask({ method: "DELETE", path, resource: "problem", reply: v.unknown(), signal }),
    );
  }

  async #submitAll(): Promise<void> {
    await pause(BATCH_WAIT_MS, new AbortController().signal);
    const batches: Job[][] = [];
    while (this.#unsent.length > 0) batches.push(this.#unsent.splice(0, MOST_IN_BATCH));
    await Promise.all(batches.map((batch) => this.#submit(batch)));
  }

  async #submit(batch: readonly Job[]): Promise<void> {
    // The request outlives an abort, since its reply names the jobs to cancel.
    const [waits, requests] = [new AbortController(), new AbortController()];
    let timer: ReturnType<typeof setTimeout> | undefined;
    const windUp = (): void => {
      if (!batch.every(({ context }) => context.signal.aborted)) return;
      waits.abort();
      timer ??= setTimeout(() => requests.abort(), WIND_UP_MS);
    };
    for (const { context } of batch) context.signal.addEventListener("abort", windUp);
    let jobs = batch;
    const post = async (): Promise<void> => {
      jobs = jobs.filter(({ context, id }) => !context.signal.aborted && !id);
      if (jobs.length === 0) return;
      const body = jobs.map((job) => ({ ...job.body, label: job.label }));
      const request = { path: "problems/", resource: "problems", reply: STATUSES, body };
      const statuses = await this.#sapi.askOnce({
        ...request,
        method: "POST",
        signal: requests.signal,
      });
      for (const [k, job] of jobs.entries()) this.#update(job, statuses[k] ?? {});
    };
    const mayRetry = async ({ status, systemCode }: Fault): Promise<boolean> => {
      if (status === 429 || NEVER_SENT.has(systemCode)) return true;
      await Promise.allSettled(jobs.map((job) => this.#findByLabel(job, requests.signal)));
      // Only "unavailable" says that nothing was done. After any other fault, a job may yet appear.
      return status === 503;
    };
    try {
      await backingOff(post, { signal: waits.signal, mayRetry, onRetry: reporterOf(batch) });
    } catch (error) {
      const { status } = error as Fault;
      const isRefused = status !== undefined && status < 500;
      const advice = isRefused ? "" : " The job may have been billed, so it is not sent again.";
      const fault = machineFault(messageOf(error) + advice, { status });
      for (const job of jobs) if (!job.id) job.reject(fault);
    } finally {
      clearTimeout(timer);
      for (const { context } of batch) context.signal.removeEventListener("abort", windUp);
    }
  }

  async #findByLabel(job: Job, signal: AbortSignal): Promise<void> {
    const path = `problems/?label=${encodeURIComponent(job.label)}`;
    const request = { path, resource: "problems", reply: STATUSES, signal };
    const statuses = await this.#sapi.askThroughOutage(request, reporterOf([job]));
    const found = statuses.find(({ label }) => label === job.label);
    if (found) this.#update(job, found);
  }

  #update(job: Job, { id, status, answer, error_msg, error_message }: Status): void {
    job.id = id ?? undefined;
    if (id && (status === "PENDING" || status === "IN_PROGRESS")) {
      if (job.context.signal.aborted) this.#cancel(job);
      else this.#watch(job);
      return;
    }
    this.#forget(job);
    if (answer) job.resolve(answer);
    else if (id && status === "COMPLETED") this.#load(job, id).then(job.resolve, job.reject);
    else {
      const [found, reason] = [
        status ?? "refused",
        error_msg ?? error_message ?? "no reason given",
      ].map((words) => this.#sapi.secrets.quote(words));
      job.reject(machineFault(`D-Wave's job is ${found} (${reason}); expected "COMPLETED".`));
    }
  }

  async #load(job: Job, id: string): Promise<QpAnswer> {
    const path = `problems/${encodeURIComponent(id)}/answer`;
    const request = { path, resource: "problem-answer", reply: v.object({ answer: QP_ANSWER }) };
    const { signal } = job.context;
    return (await this.#sapi.askThroughOutage({ ...request, signal }, reporterOf([job]))).answer;
  }

  #watch(job: Job): void {
    if (this.#pending.has(job)) return;
    this.#pending.add(job);
    this.#pollMs = FIRST_POLL_MS;
    if (this.#polling) return;
    this.#polling = new AbortController();
    const { signal } = this.#polling;
    this.#poll(signal).catch((error: unknown) => {
      if (signal.aborted) return;
      for (const lost of [...this.#pending]) {
        this.#forget(lost);
        this.#cancel(lost);
        lost.reject(error);
      }
    });
  }

  async #poll(signal: AbortSignal): Promise<never> {
    for (;;) {
      await pause(this.#pollMs, signal);
      this.#pollMs = Math.min(LONGEST_POLL_MS, POLL_GROWTH * this.#pollMs);
      const jobs = [...this.#pending];
      const path = `problems/?id=${jobs.map(({ id = "" }) => encodeURIComponent(id)).join(",")}`;
      const request = { path, resource: "problems", reply: STATUSES, signal };
      for (const status of await this.#sapi.askThroughOutage(request, reporterOf(jobs))) {
        const job = jobs.find(({ id }) => id === status.id);
        if (job && this.#pending.has(job)) this.#update(job, status);
      }
    }
  }
}

/** One event for a request, however many jobs wait for it. */
function reporterOf(jobs: readonly Job[]): (message: string) => void {
  return (message) =>
    jobs
      .find(({ context }) => !context.signal.aborted)
      ?.context.report?.({ kind: "retry", message });
}
