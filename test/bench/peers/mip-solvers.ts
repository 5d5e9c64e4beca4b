// Native solvers of linear models. Their time is processor time, so a busy machine takes none of it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";

/** One of a peer's solutions: when it came, and the values that are not 0, by name. */
export interface Find {
  readonly seconds: number;
  readonly values: Record<string, number>;
}

export interface PeerRun {
  /** An MPS file that is not packed. */
  readonly file: string;
  readonly seconds: number;
  readonly seed: number;
  /** An objective of this or less ends the run. */
  readonly target?: number;
}

/** Linux counts a process's time in ticks, of which a second has this many. */
const TICKS = 100;
/** What Local-MIP gets beyond its time, to read the file. */
const READING_SECONDS = 0.25;

/** A line of JSON for each `Find` of HiGHS or SCIP. */
export async function runMipSolver(
  python: string,
  solver: string,
  { file, seconds, seed, target = -Infinity }: PeerRun,
): Promise<string> {
  const script = fileURLToPath(new URL("mip.py", import.meta.url));
  const child = spawn(python, [script, solver, file, `${seconds}`, `${seed}`, `${target}`], {
    env: { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const [lines, [code, signal]] = await Promise.all([text(child.stdout), once(child, "close")]);
  if (code !== 0 && signal !== "SIGPROF")
    throw new Error(`${solver} ended with ${signal ?? code} on ${file}.`);
  return lines;
}

/** The same for Local-MIP, which gives only its last solution. */
export async function runLocalMip(path: string, { file, seconds, seed }: PeerRun): Promise<string> {
  const answer = `${file}.sol`;
  rmSync(answer, { force: true });
  const flags = ["-i", file, "-s", answer, "-t", "1000000", "--random_seed", `${seed}`];
  const child = spawn(path, flags, { stdio: "ignore" });
  const watch = setInterval(() => {
    if (processorSeconds(child.pid as number) >= seconds + READING_SECONDS) child.kill("SIGINT");
  }, 50);
  await once(child, "exit").finally(() => clearInterval(watch));
  if (!existsSync(answer)) return "";
  const lines = readFileSync(answer, "utf8").trim().split("\n").slice(1);
  const pairs = lines.map((line) => line.split(/\s+/));
  const values = Object.fromEntries(pairs.map(([name, value]) => [name, Number(value)]));
  return `${JSON.stringify({ seconds, values })}\n`;
}

export function findsIn(lines: string): Find[] {
  return lines
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

function processorSeconds(pid: number): number {
  const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ")[1].split(" ");
  return (Number(fields[11]) + Number(fields[12])) / TICKS;
}
