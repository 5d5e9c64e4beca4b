import type { Command } from "commander";
import { runWorker } from "../cluster";
import { wholeNumber } from "./flag-values";
import { type Terminal, tell } from "./terminal";

interface WorkerFlags {
  redis: string;
  threads?: number;
}

export function addWorker(program: Command, terminal: Terminal): void {
  program
    .command("worker")
    .description("lend this machine to every solve with the same --redis, until Ctrl-C")
    .requiredOption("--redis <url>", "redis://[user:password@]host[:port][/db]; rediss:// for TLS")
    .option("--threads <n>", "default: all cores", wholeNumber(1, 1024))
    .action((flags: WorkerFlags) => work(terminal, flags));
}

async function work(terminal: Terminal, { redis: url, threads }: WorkerFlags): Promise<void> {
  const interruption = new AbortController();
  const release = terminal.onInterrupt(() => interruption.abort());
  const onNotice = (notice: string): void => tell(terminal, notice);
  await runWorker({ url, threads, signal: interruption.signal, onNotice }).finally(release);
}
