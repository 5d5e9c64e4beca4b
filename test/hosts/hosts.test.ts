// The same small app in each runtime, bundler, test runner and restricted host.
import { join } from "node:path";
import { buildSync } from "esbuild";
import { afterAll, describe, expect, it } from "vitest";
import { outputOf } from "../support/commands";
import { freePort } from "../support/processes";
import { userProject } from "./project";

const { root, install, write, run, start, ask, visit, remove } = await userProject();
afterAll(remove, 120_000);

const reportIn = (output) => JSON.parse(output.match(/REPORT (.*)/)[1]);
const { repeatable } = reportIn(await run(process.execPath, "import.mjs"));

/** With `whyOneThread`, threads are not to be had, and the result must say so. */
function expectToWork(output, whyOneThread) {
  const report = reportIn(output);
  expect(report).toEqual({
    repeatable,
    timed: {
      stopReason: "time-limit",
      elapsedMs: expect.any(Number),
      isEnergyTrue: true,
      hasSearched: true,
    },
    threading: whyOneThread
      ? { threads: 1, workerCrashes: 0, whyFewerThreads: expect.stringMatching(whyOneThread) }
      : { threads: 2, workerCrashes: 0 },
  });
  // How closely the limit is kept is for the benchmarks. This shows that the clock was the real one.
  expect(Math.round(report.timed.elapsedMs / 1000)).toBe(1);
}

async function served(...command) {
  const port = await freePort();
  start(...command, `${port}`);
  const url = `http://127.0.0.1:${port}/`;
  await ask(url);
  return url;
}
const vite = (...args) => served("vite", ...args, "--host", "127.0.0.1", "--port");

async function inWorkerd(flags, conditions) {
  await install("workerd");
  // As wrangler bundles: WebAssembly files stay modules of their own.
  const { outputFiles } = buildSync({
    entryPoints: [join(root, "worker.js")],
    bundle: true,
    format: "esm",
    conditions,
    external: ["*.wasm"],
    write: false,
  });
  write("bundled-worker.js", outputFiles[0].text);
  const port = await freePort();
  write(
    "workerd.capnp",
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [(name = "main", worker = (
        compatibilityDate = "2025-01-01",
        compatibilityFlags = ${JSON.stringify(flags)},
        modules = [
          (name = "worker.js", esModule = embed "bundled-worker.js"),
          (name = "kernel.wasm", wasm = embed "node_modules/icd2s/dist/kernel.wasm"),
        ],
      ))],
      sockets = [(name = "http", address = "127.0.0.1:${port}", http = (), service = "main")],
    );`,
  );
  start("workerd", "serve", "workerd.capnp");
  return ask(`http://127.0.0.1:${port}/`);
}

describe("quick", () => {
  it.each(["import.mjs", "require.cjs"])("this Node, with %s", async (file) => {
    expectToWork(await run(process.execPath, file));
  });

  it("Node's permission model, which also forbids all writing", async () => {
    const flag = process.allowedNodeEnvironmentFlags.has("--permission")
      ? "--permission"
      : "--experimental-permission";
    const restricted = (...more) =>
      run(process.execPath, flag, "--allow-fs-read=*", ...more, "import.mjs");
    expectToWork(await restricted(), /--allow-worker/);
    expectToWork(await restricted("--allow-worker"));
  });

  it.each([
    ["cjs", "bundled.cjs"],
    ["esm", "bundled.mjs"],
  ])("esbuild, to one minified %s file for Node", async (format, name) => {
    const outfile = join(root, name);
    const runBundled = (file) => {
      const entryPoints = [join(root, file)];
      buildSync({ entryPoints, bundle: true, minify: true, platform: "node", format, outfile });
      return run(process.execPath, outfile);
    };
    expectToWork(await runBundled("import.mjs"));
    expect(reportIn(await runBundled("read-xz.mjs"))).toEqual([
      [0, 0, -1],
      [0, 1, 2],
      [1, 1, -2],
    ]);
  });

  it.each(["node", "jsdom"])("Jest, in the %s environment", async (environment) => {
    await install("jest", "jest-environment-jsdom");
    buildSync({
      entryPoints: [join(root, "scenario.js")],
      format: "cjs",
      outfile: join(root, "scenario.cjs"),
    });
    expectToWork(await run("jest", "--env", environment, "--testMatch", "**/jest.spec.cjs"));
  });

  it.each([
    ["after", ""],
    ["before", "1"],
  ])("vitest, with fake timers set %s the import", async (_, isFirst) => {
    await install("vitest");
    expectToWork(await run("env", `FAKE_FIRST=${isFirst}`, "vitest", "run", "vitest.spec"));
  });

  it.each([[[]], [["nodejs_compat"]]])("workerd, with the flags %j", async (flags) => {
    expectToWork(await inWorkerd(flags, ["workerd", "worker", "browser"]), /worker threads/);
  });

  it("workerd, bundled without its condition, says what to set", async () => {
    expect(reportIn(await inWorkerd([], [])).error).toContain("--conditions=workerd");
  });
});

describe("slow", () => {
  it.each([22, 24])("Node %i, with import and require", async (version) => {
    const prefix = join(root, `node${version}`);
    await outputOf("micromamba", [
      "create",
      "-y",
      "-p",
      prefix,
      "-c",
      "conda-forge",
      `nodejs=${version}`,
    ]);
    for (const file of ["import.mjs", "require.cjs"])
      expectToWork(await run(join(prefix, "bin/node"), file));
  });

  it.each([
    ["bun", []],
    ["deno", ["run", "--allow-read", "--allow-sys"]],
  ])("%s", async (runtime, args) => {
    await install(runtime);
    expectToWork(await run(runtime, ...args, "import.mjs"));
  });

  it("a read-only file system", async () => {
    expectToWork(await run("bwrap", "--ro-bind", "/", "/", process.execPath, "import.mjs"));
  });

  it.each(["chromium", "firefox-esr"])("Vite's build, in %s", async (browser) => {
    await install("vite");
    await run("vite", "build");
    expectToWork(await visit(browser, await vite("preview")));
  });

  it("Vite's development server", async () => {
    await install("vite");
    expectToWork(await visit("chromium", await vite()));
  });

  it("webpack, for Node and for a page", async () => {
    await install("webpack", "webpack-cli", "vite");
    const webpack = (...args) =>
      run("webpack", "--mode", "production", "--output-path", "packed", ...args);
    await webpack("--target", "node", "--entry", "./import.mjs", "--output-filename", "node.cjs");
    expectToWork(await run(process.execPath, "packed/node.cjs"));
    await webpack("--entry", "./page.js", "--output-filename", "page.js");
    await run("cp", "index.html", "packed");
    expectToWork(await visit("chromium", await vite("preview", "--outDir", "packed")));
  });

  it("Next.js, in a route handler and in a client component", async () => {
    await install("next", "react", "react-dom");
    await run("next", "build");
    const url = await served("next", "start", "--hostname", "127.0.0.1", "--port");
    expectToWork(await ask(`${url}solve`, { method: "POST" }));
    expectToWork(await visit("chromium", url));
  });
});
