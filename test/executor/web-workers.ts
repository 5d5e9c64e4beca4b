import { onTestFinished, vi } from "vitest";
import { WebWorkerLoop } from "../../src/executor/web-worker-loop";

/**
 * Makes this process look like a page. Its Web Workers run the real loop on this thread, behind
 * cloned messages, and like real ones are not stopped by `terminate` at once.
 */
export function pretendToBeAPage({ isolated, tamper = (order, _index) => order }) {
  const workers = [];
  class Worker {
    orders = [];
    replies = [];
    isTerminated = false;
    index = workers.push(this) - 1;
    loop = new WebWorkerLoop((reply) => {
      const data = structuredClone(reply);
      setImmediate(() => {
        this.replies.push(data);
        this.onmessage?.({ data });
      });
    });

    get answers() {
      return this.replies.filter((reply) => typeof reply === "object");
    }

    postMessage(order, transfer) {
      const data = tamper(structuredClone(order, { transfer }), this.index);
      this.orders.push(data);
      setImmediate(() => {
        try {
          this.loop.obey(data);
        } catch ({ message }) {
          this.onerror?.(Object.assign(new Event("error"), { message }));
        }
      });
    }

    terminate() {
      this.isTerminated = true;
    }
  }
  const noThreads = vi.spyOn(process, "getBuiltinModule").mockReturnValue(undefined);
  vi.stubGlobal("Worker", Worker).stubGlobal("crossOriginIsolated", isolated);
  onTestFinished(() => {
    for (const { loop } of workers) loop.obey({ kind: "stop" });
    noThreads.mockRestore();
    vi.unstubAllGlobals();
  });
  return workers;
}
