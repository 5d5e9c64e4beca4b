import { Worker } from "node:worker_threads";
import { messageOf, QuboError } from "../support/errors";
import type { Finding, Order, Report, Setup } from "./messages";
import { HIGHS_WORKER_SOURCE } from "./worker.generated";

/** The thread in which HiGHS serves one run. It keeps the process alive only during a turn. */
export class HighsThread {
  readonly #worker: Worker;
  readonly #orderCount: Int32Array = new Int32Array(new SharedArrayBuffer(4));
  #turn: { resolve(isLast: boolean): void; reject(error: unknown): void } | undefined;
  #isReady: boolean = false;
  #failure: QuboError | undefined;

  constructor(setup: Omit<Setup, "orderCount">, onFinding: (finding: Finding) => void) {
    const workerData: Setup = { ...setup, orderCount: this.#orderCount };
    try {
      this.#worker = new Worker(HIGHS_WORKER_SOURCE, { eval: true, execArgv: [], workerData });
    } catch (cause) {
      throw refusal(cause);
    }
    this.#worker.on("message", (report: Report) => {
      if (report.kind === "ready") this.#isReady = true;
      else if (report.kind !== "turn") onFinding(report);
      else {
        this.#worker.unref();
        this.#turn?.resolve(report.isLast);
      }
    });
    this.#worker.on("error", (cause) => {
      const message = `HiGHS failed, and the search goes on without it: ${messageOf(cause)}`;
      this.#failure = this.#isReady
        ? new QuboError("WORKER_FAILED", message, { cause })
        : refusal(cause);
      this.#turn?.reject(this.#failure);
    });
  }

  /** Resolves to whether HiGHS has nothing more to do. It never settles once the thread is ended. */
  takeTurn(order: Order): Promise<boolean> {
    return new Promise((resolve, reject) => {
      if (this.#failure) return reject(this.#failure);
      this.#turn = { resolve, reject };
      this.#worker.ref();
      this.#worker.postMessage(order);
      Atomics.add(this.#orderCount, 0, 1);
      Atomics.notify(this.#orderCount, 0);
    });
  }

  end(): void {
    this.#worker.removeAllListeners("message");
    void this.#worker.terminate();
  }
}

function refusal(cause: unknown): QuboError {
  return new QuboError(
    "UNSUPPORTED_ENVIRONMENT",
    `HiGHS did not start (${messageOf(cause)}); expected worker threads, and highs 1.15 or later.`,
    { cause },
  );
}
