// The worker's entry. It is bundled into a string, so there is no file to locate at run time.
import type { Task } from "../search/tasks";
import { workerThreads } from "./platform";
import { type Order, WebWorkerLoop } from "./web-worker-loop";
import { type Answer, taskRunner, type WorkerSetup } from "./worker-loop";

const threads = workerThreads();
if (threads?.parentPort) {
  const port = threads.parentPort;
  let run: (task: Task) => Answer;
  port.on("message", (order: WorkerSetup | Task) => {
    if ("method" in order) return port.postMessage(run(order));
    run = taskRunner(order);
    port.postMessage("ready");
  });
} else {
  const loop = new WebWorkerLoop((reply) => postMessage(reply));
  addEventListener("message", ({ data }: MessageEvent<Order>) => loop.obey(data));
}
