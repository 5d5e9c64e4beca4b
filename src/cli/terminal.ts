import type { Readable, Writable } from "node:stream";
import { messageOf, QuboError } from "../support/errors";

const CLEAR_LINE = "\r\x1b[K";

/** All that the commands know of their process. */
export interface Terminal {
  readonly stdin: Readable & { isTTY?: boolean };
  readonly stdout: Writable & { isTTY?: boolean };
  readonly stderr: Writable;
  /** Whether standard error can redraw a line. */
  readonly isLive: boolean;
  /** Has the first Ctrl-C call `stop` instead of quitting, until the result is called. */
  onInterrupt(stop: () => void): () => void;
}

/**
 * Writes to standard output. A reader that has had enough, as `head` does, is no failure. A pipe gets
 * names as they are, so that they read back.
 */
export async function print({ stdout }: Terminal, chunks: Iterable<string>): Promise<void> {
  for (const chunk of chunks) {
    const cause = await new Promise<NodeJS.ErrnoException | null | undefined>((resolve) =>
      stdout.write(stdout.isTTY ? withoutCommands(chunk) : chunk, resolve),
    );
    if (cause?.code === "EPIPE") return;
    if (!cause) continue;
    const message = `Standard output cannot be written (${messageOf(cause)}).`;
    throw new QuboError("RUN_FAILED", message, { cause });
  }
}

/** Writes a line to standard error, in place of any progress line that stands there. */
export function tell({ stderr, isLive }: Terminal, text: string): void {
  stderr.write(`${isLive ? CLEAR_LINE : ""}${printable(text)}\n`);
}

export function warn(terminal: Terminal, warnings: readonly string[]): void {
  for (const warning of warnings) tell(terminal, `warning: ${warning}`);
}

/** Text from a file must not reach a terminal as commands. */
export function printable(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (code) => `\\x${code.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
}

/** Escapes control codes but the line feed, in the one way that keeps JSON valid. */
function withoutCommands(text: string): string {
  return text.replace(
    /[^\P{Cc}\n]/gu,
    (code) => `\\u${code.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** A line of a report. One without a heading continues the one above. */
export type Fact = readonly [heading: string, text: string | number];

const HEADING_WIDTH = 12;

export function factLines(facts: readonly Fact[]): string[] {
  const lines = facts.map(
    ([heading, text]) => heading.padEnd(HEADING_WIDTH) + printable(`${text}`),
  );
  return [`${lines.join("\n")}\n`];
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
