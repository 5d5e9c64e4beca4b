import { execFile } from "node:child_process";
import { promisify } from "node:util";

/** Starts this benchmark again with `--trial`, and returns the JSON on the last line that it prints. */
export async function runApart<Result>(trial: object): Promise<Result> {
  const command = [...process.execArgv, ...process.argv.slice(1), "--trial", JSON.stringify(trial)];
  const { stdout } = await promisify(execFile)(process.execPath, command);
  return JSON.parse(stdout.trim().split("\n").at(-1) as string);
}
