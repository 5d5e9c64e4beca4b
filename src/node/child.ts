import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import type { Socket } from "node:net";

/** How long a child has to end by itself before it is killed. */
const GRACE_MS = 1000;
/** How long the last output of a dead child is waited for. Its own children may hold the pipes. */
const DRAIN_MS = 200;
const STDERR_KEPT = 1 << 14;
const NEWLINE = 0x0a;

/** What to start. */
export interface Launch {
  readonly command: string;
  readonly args: readonly string[];
  readonly cwd: string | undefined;
  readonly env: NodeJS.ProcessEnv;
  readonly maxLineBytes: number;
}

/** Who is told what a child does. */
export interface Listener {
  onLine(line: string): void;
  onLineTooLong(): void;
  /** `hasRun` is false if the child could not be started. */
  onEnd(how: string, hasRun: boolean): void;
}

const living: Set<ChildProcessWithoutNullStreams> = new Set();

function killAll(): void {
  for (const child of living) child.kill("SIGKILL");
}

/** A child process that is spoken to in lines. It neither holds its parent nor outlives it. */
export class Child {
  listener: Listener | undefined;
  /** The end of its standard error. */
  stderr: string = "";
  /** False once it is dead or dying. */
  isUsable: boolean = true;
  readonly #process: ChildProcessWithoutNullStreams;
  readonly #maxLineBytes: number;
  readonly #ended: Promise<void>;
  #line: Buffer[] = [];
  #lineBytes: number = 0;

  constructor({ command, args, cwd, env, maxLineBytes }: Launch) {
    const child = spawn(command, args, { cwd, env, shell: false, windowsHide: true });
    this.#process = child;
    this.#maxLineBytes = maxLineBytes;
    this.#ended = this.#watchForEnd();
    // A write to a dead child fails, but its death is the better thing to report.
    child.stdin.on("error", () => {});
    child.stdout.on("data", (chunk: Buffer) => this.#take(chunk));
    child.stderr.setEncoding("utf8").on("data", (text: string) => {
      this.stderr = (this.stderr + text).slice(-STDERR_KEPT);
    });
    child.unref();
    for (const pipe of child.stdio) (pipe as Socket).unref();
    if (living.size === 0) process.on("exit", killAll);
    living.add(child);
  }

  send(line: string): void {
    this.#process.stdin.write(`${line}\n`);
  }

  /** Closes its input, interrupts it if it `isBusy`, and kills it if it stays. */
  async stop(isBusy: boolean): Promise<void> {
    this.isUsable = false;
    this.#process.stdin.end();
    if (isBusy) this.#process.kill("SIGTERM");
    const timer = setTimeout(() => this.#process.kill("SIGKILL"), GRACE_MS);
    this.#process.ref();
    await this.#ended;
    clearTimeout(timer);
  }

  async #watchForEnd(): Promise<void> {
    const child = this.#process;
    let how = "";
    let timer: NodeJS.Timeout | undefined;
    await new Promise((resolve) => {
      child.on("error", ({ code }: NodeJS.ErrnoException) => {
        how = `could not be started (${code})`;
      });
      child.on("exit", (status, signal) => {
        this.isUsable = false;
        how = signal ? `was ended by ${signal}` : `exited with status ${status}`;
        timer = setTimeout(resolve, DRAIN_MS);
      });
      child.on("close", resolve);
    });
    clearTimeout(timer);
    this.isUsable = false;
    for (const pipe of child.stdio) pipe?.destroy();
    living.delete(child);
    if (living.size === 0) process.off("exit", killAll);
    if (this.#lineBytes > 0) this.#endLine();
    this.listener?.onEnd(how, child.pid !== undefined);
  }

  /** Splits lines by hand, as `readline` would hold one of any length. */
  #take(chunk: Buffer): void {
    for (let from = 0; from < chunk.length; ) {
      const newline = chunk.indexOf(NEWLINE, from);
      const to = newline < 0 ? chunk.length : newline;
      this.#lineBytes += to - from;
      if (this.#lineBytes > this.#maxLineBytes) this.listener?.onLineTooLong();
      else this.#line.push(chunk.subarray(from, to));
      if (newline >= 0) this.#endLine();
      from = to + 1;
    }
  }

  #endLine(): void {
    const isWhole = this.#lineBytes <= this.#maxLineBytes;
    const line = Buffer.concat(this.#line).toString();
    this.#line = [];
    this.#lineBytes = 0;
    if (isWhole) this.listener?.onLine(line);
  }
}
