import { Readable, Writable } from "node:stream";
import { runProgram } from "../../src/cli/program";

/** Runs a command line in this process. */
export async function run(args, { input = "", isTTY = false, onInterrupt = () => () => {} } = {}) {
  const seen = { stdout: "", stderr: "" };
  const [stdout, stderr] = Object.keys(seen).map((name) => {
    const write = (chunk, _, done) => {
      seen[name] += chunk;
      done();
    };
    return Object.assign(new Writable({ write }), { isTTY });
  });
  const terminal = { stdin: Readable.from([input]), stdout, stderr, isLive: isTTY, onInterrupt };
  const status = await runProgram(args, terminal);
  return { status, ...seen };
}
