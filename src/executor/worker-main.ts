// The worker's entry. It is bundled into a string, so there is no file to locate at run time.
import type { Task } from "../search/tasks";
import { workerThreads } from "./platform";
import { type Order, WebWorkerLoop } from "./web-worker-loop";
import { taskRunner } from "./worker-loop";

const threads = workerThreads();
if (threads?.parentPort) {
  const port = threads.parentPort;
  const run = taskRunner(threads.workerData);
  port.on("message", (task: Task) => port.postMessage(run(task)));
  port.postMessage("ready");
} else {
  const loop = new WebWorkerLoop((reply) => postMessage(reply));
  addEventListener("message", ({ data }: MessageEvent<Order>) => loop.obey(data));
}
