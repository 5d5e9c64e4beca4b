import { execFile } from "node:child_process";
import { promisify } from "node:util";

/** What a command prints. A failure rejects with all its output. */
export async function outputOf(command, args, options = {}) {
  try {
    const env = { ...process.env, NO_COLOR: "1", FORCE_COLOR: undefined };
    return (await promisify(execFile)(command, args, { env, timeout: 280_000, ...options })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}
