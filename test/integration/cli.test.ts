import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { randomRows } from "../support/problems";
import { DATA, HAS_DATA, KNOWN } from "../support/sample-files";

const folder = mkdtempSync(join(tmpdir(), "icd2s-cli-"));
const LARGE = join(folder, "large.csv");
/** Set ICD2S_CLI to try an installed command instead of the source. */
const CLI = process.env.ICD2S_CLI ?? join(folder, "cli.cjs");

beforeAll(() => {
  const outfile = join(folder, "cli.cjs");
  buildSync({ entryPoints: ["src/cli/main.ts"], outfile, bundle: true, platform: "node" });
  writeFileSync(LARGE, randomRows(400, 1).join("\n"));
});
afterAll(() => rmSync(folder, { recursive: true }));

function start(...args) {
  const child = spawn(process.execPath, [CLI, ...args]);
  const seen = { stdout: "", stderr: "" };
  for (const name in seen) {
    child[name].on("data", (chunk) => {
      seen[name] += chunk;
    });
  }
  return { child, ended: once(child, "close").then(([status]) => ({ status, ...seen })) };
}

/** A reply that hands the spins back as they came. */
function echo({ variable_labels, info }) {
  const sample_data = { data: [info.initial] };
  return {
    variable_labels,
    variable_type: "SPIN",
    sample_packed: false,
    sample_data,
    info: { id: info.id },
  };
}

async function withServer(respond, use) {
  const server = createServer(respond).listen(0, "127.0.0.1");
  await once(server, "listening");
  try {
    await use(`http://127.0.0.1:${server.address().port}/`, server);
  } finally {
    server.close().closeAllConnections();
  }
}

describe.skipIf(!HAS_DATA)("published values", () => {
  const dense = KNOWN.filter(({ file }) => /^(beasley|biqmac)\/|\/bqp\d|factoring/.test(file));
  it.each(dense)("$file reaches $value", async ({ file, format, sense, value }) => {
    const flags = ["--format", format, `--${sense}imize`, "--target", `${value}`, "--seed", "1"];
    const limits = ["--max-epochs", "2000", "--threads", "1", "--json"];
    const { stdout } = await start("solve", `${DATA}/${file}`, ...flags, ...limits).ended;
    const { energy } = JSON.parse(stdout);
    expect(sense === "max" ? energy - value : value - energy).toBeGreaterThanOrEqual(0);
  });
});

describe("machines", () => {
  const solve = ["solve", LARGE, "--minimize", "--json", "--threads", "1"];

  it("--machine-url posts sub-problems of the given size, with the header", async () => {
    const calls = [];
    const respond = async (request, response) => {
      const problem = await json(request);
      calls.push([problem.num_variables <= 12, request.headers["x-token"]]);
      response.end(JSON.stringify(echo(problem)));
    };
    await withServer(respond, async (url) => {
      const flags = [
        "--machine-url",
        url,
        "--machine-size",
        "12",
        "--machine-header",
        "X-Token: t",
      ];
      expect((await start(...solve, "--max-epochs", "1", ...flags).ended).status).toBe(0);
    });
    expect(new Set(calls.map(String))).toEqual(new Set(["true,t"]));
  });

  it("--machine-command runs a program, and ends it", async () => {
    const script = join(folder, "a device.cjs");
    writeFileSync(
      script,
      `require("readline").createInterface(process.stdin)
        .on("line", (line) => console.log(JSON.stringify((${echo})(JSON.parse(line)))));`,
    );
    const flags = ["--max-epochs", "1", "--machine-command", `"${process.execPath}" "${script}"`];
    const { status, stdout } = await start(...solve, ...flags).ended;
    expect(status).toBe(0);
    expect(JSON.parse(stdout).stats.machineCalls).toBeGreaterThan(0);
  });

  it("a machine that fails gives status 1 and the best so far", async () => {
    await withServer(
      (_, response) => response.writeHead(400).end(),
      async (url) => {
        const { status, stdout, stderr } = await start(...solve, "--machine-url", url).ended;
        expect([status, JSON.parse(stdout).solution.length]).toEqual([1, 400]);
        expect(stderr).toMatch(/HTTP 400/);
      },
    );
  });

  it.skipIf(process.platform === "win32")(
    "Ctrl-C gives the best so far while one hangs",
    async () => {
      await withServer(
        () => {},
        async (url, server) => {
          const { child, ended } = start(...solve, "--machine-url", url);
          await once(server, "request");
          child.kill("SIGINT");
          const { status, stdout, stderr } = await ended;
          expect([status, JSON.parse(stdout).stopReason, stderr]).toEqual([0, "aborted", ""]);
        },
      );
    },
  );
});

describe("pipes", () => {
  it("a reader that leaves early is no failure", async () => {
    const { child, ended } = start("convert", LARGE, "--minimize", "--to", "bqpjson");
    child.stdout.once("data", () => child.stdout.destroy());
    expect(await ended).toMatchObject({ status: 0, stderr: "" });
  });

  it("bad input ends the command though its writer goes on", async () => {
    const { child, ended } = start("info");
    child.stdin.on("error", () => {}).write(`p qubo 0 1 1 0\n${"0 7 1\n".repeat(200_000)}`);
    expect(await ended).toMatchObject({ status: 2, stderr: expect.stringMatching(/Line 2/) });
  });
});
