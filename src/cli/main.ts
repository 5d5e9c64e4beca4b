#!/usr/bin/env node
import { runProgram } from "./program";

const SIGNALS = { SIGINT: 130, SIGTERM: 143 };

function onInterrupt(stop: () => void): () => void {
  let isStopping = false;
  const listener = (signal: keyof typeof SIGNALS): void => {
    if (isStopping) process.exit(SIGNALS[signal]);
    isStopping = true;
    stop();
  };
  for (const signal in SIGNALS) process.on(signal, listener);
  return (): void => {
    for (const signal in SIGNALS) process.off(signal, listener);
  };
}

const { stdin, stdout, stderr } = process;
// A failed write also reaches its callback, which is where it is dealt with.
for (const stream of [stdout, stderr]) stream.on("error", () => {});
const isLive = stderr.isTTY && process.env.TERM !== "dumb";

runProgram(process.argv.slice(2), { stdin, stdout, stderr, isLive, onInterrupt }).then((status) => {
  process.exitCode = status;
});
