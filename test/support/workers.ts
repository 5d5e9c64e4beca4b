import { onTestFinished } from "vitest";
import { takeIdle } from "../../src/executor/idle-threads";

/** Ends the threads that earlier runs left idle, and counts them. */
export async function endIdleThreads() {
  const exits = [];
  for (let thread = takeIdle(); thread; thread = takeIdle()) exits.push(thread.terminate());
  return (await Promise.all(exits)).length;
}

/** Counts the workers that start during the current test, and the tasks that they answer. */
export function watchWorkers(onStart = (_worker, _index) => {}) {
  void endIdleThreads();
  const seen = { started: 0, exited: 0, answers: 0 };
  const watch = (worker) => {
    worker.on("message", (message) => {
      if (typeof message === "object") seen.answers++;
    });
    worker.on("exit", () => seen.exited++);
    onStart(worker, seen.started++);
  };
  process.on("worker", watch);
  onTestFinished(() => {
    process.off("worker", watch);
  });
  return seen;
}

/** Makes a worker die when it is handed a task, so that the task is surely lost. */
export function crashOnFirstTask(worker) {
  worker.postMessage = () => void worker.terminate();
}

/** What must repeat from run to run: all of a result but its clock and its threads. */
export function repeatablePart({ solutions, stopReason, epochs, seed, stats }) {
  const { moves, methods, machineCalls, machineImprovements } = stats;
  return { solutions, stopReason, epochs, seed, moves, methods, machineCalls, machineImprovements };
}
