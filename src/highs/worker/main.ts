// The entry of the HiGHS thread. It is bundled into a string, so there is no file to locate at run time.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import {
  type MessagePort,
  parentPort,
  receiveMessageOnPort,
  workerData,
} from "node:worker_threads";
import type loadHighs from "highs";
import type { Order, Report, Setup } from "../messages";
import { takeTurns } from "./turns";

const setup: Setup = workerData;
const port = parentPort as MessagePort;
let ordersTaken = 0;

/** It blocks, as it is called from within a solve. */
function nextOrder(): Order {
  Atomics.wait(setup.orderCount, 0, ordersTaken++);
  return receiveMessageOnPort(port)?.message;
}

async function main(): Promise<void> {
  const { loader, binary } = setup.files;
  const load: typeof loadHighs = createRequire(loader)(loader);
  const wasmModule = new WebAssembly.Module(readFileSync(binary));
  // One instance stays inside the solve of the whole program, while the other does all else.
  const [ofTree, highs] = await Promise.all([load({ wasmModule }), load({ wasmModule })]);
  highs.createModel().dispose();
  const report = (message: Report): void => port.postMessage(message);
  report({ kind: "ready" });
  takeTurns(setup, { ofTree, highs }, { nextOrder, report });
}

// An unhandled rejection ends the thread with an error.
void main();
