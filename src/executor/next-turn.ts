import { clock, isFake } from "../support/clock";
import { nodeModule } from "../support/node-module";
import { type WorkerThreads, workerThreads } from "./platform";

const immediate = globalThis.setImmediate ?? nodeModule("node:timers")?.setImmediate;
let channel: MessageChannel | undefined;

/** Calls `resume` after the event loop has had a turn. Only one call may be under way. */
export function afterNextTurn(resume: () => void): void {
  if (immediate && !isFake(immediate)) immediate(resume);
  else if (workerThreads()) afterNodeMessage(resume);
  else if (typeof MessageChannel === "function") afterMessage(resume);
  else clock.after(0, resume);
}

/** Browsers stretch a timer to 4 ms, and to a second in a hidden tab, but never delay a message. */
function afterMessage(resume: () => void): void {
  channel ??= new MessageChannel();
  const { port1, port2 } = channel;
  port1.onmessage = (): void => {
    // A port that listens would keep a process alive.
    port1.onmessage = null;
    resume();
  };
  port2.postMessage(0);
}

/** Node would hand one channel a thousand messages before it looked at anything else. */
function afterNodeMessage(resume: () => void): void {
  const { port1, port2 } = new (workerThreads() as WorkerThreads).MessageChannel();
  port1.once("message", () => {
    port1.close();
    resume();
  });
  port2.postMessage(0);
}
