import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { buildSync } from "esbuild";

const running = new Set();

/** A process, what it has printed so far, and its end. */
export function launch(command, args, options = {}) {
  const child = spawn(command, args, options);
  const seen = { stdout: "", stderr: "" };
  for (const name in seen) {
    child[name].on("data", (chunk) => {
      seen[name] += chunk;
    });
  }
  const ended = once(child, "close").then(([status]) => {
    running.delete(launched);
    return { status, ...seen };
  });
  const launched = {
    child,
    seen,
    ended,
    says: (text) =>
      until(
        () => (seen.stdout + seen.stderr).includes(text),
        () => `"${text}" in ${JSON.stringify(seen)}`,
      ),
    kill(signal = "SIGKILL") {
      child.kill(signal);
      return ended;
    },
  };
  running.add(launched);
  return launched;
}

export async function killLaunched() {
  await Promise.all([...running].map((launched) => launched.kill()));
}

export async function until(isSo, awaited = () => String(isSo)) {
  const deadline = performance.now() + 40_000;
  while (!(await isSo())) {
    if (performance.now() > deadline) throw new Error(`Gave up waiting for ${awaited()}`);
    await sleep(10);
  }
}

/** A new folder from which the optional peers can be loaded. */
export function folderBesidePeers() {
  mkdirSync(".cache", { recursive: true });
  return mkdtempSync(resolve(".cache", "cluster-"));
}

/** Builds the command into `folder`, and gives a function that starts it. */
export function commandIn(folder) {
  const outfile = join(folder, "cli.cjs");
  const external = ["bullmq", "ioredis"];
  buildSync({
    entryPoints: ["src/cli/main.ts"],
    outfile,
    bundle: true,
    platform: "node",
    external,
  });
  return (args, options) => launch(process.execPath, [outfile, ...args.map(String)], options);
}

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** A Redis server on loopback that saves nothing. */
export async function startRedis(flags = [], wantedPort = undefined) {
  const port = wantedPort ?? (await freePort());
  const listening = flags.includes("--tls-cert-file")
    ? ["--port", "0", "--tls-port", `${port}`]
    : ["--port", `${port}`];
  const args = ["--bind", "127.0.0.1", ...listening, "--save", "", "--dir", tmpdir(), ...flags];
  const server = launch("redis-server", args);
  await server.says("Ready to accept connections");
  return { ...server, port, url: `redis://127.0.0.1:${port}` };
}
