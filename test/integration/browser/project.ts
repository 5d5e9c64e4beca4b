import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { build, createLogger, createServer, preview } from "vite";
import { outputOf } from "../../support/commands";

export const ISOLATION = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};
const ANY_LOCAL_PORT = { host: "127.0.0.1", port: 0 };

/** Builds the package into a project's node_modules. Its dependencies are the checkout's. */
async function install(root) {
  const home = join(root, "node_modules/icd2s");
  const tsup = ["tsup", "--config", ".config/tsup.config.mjs", "--no-dts"];
  await outputOf("npx", [...tsup, "--out-dir", join(home, "dist")]);
  cpSync("package.json", join(home, "package.json"));
  for (const name of Object.keys(JSON.parse(readFileSync("package.json", "utf8")).dependencies)) {
    symlinkSync(resolve("node_modules", name), join(root, "node_modules", name));
  }
}

/**
 * "load" fires even if a module's request failed, or while the dev server reloads the page for a
 * dependency that it has just bundled. A user would wait or refresh.
 */
async function load(page, url) {
  const failures = [];
  page.on("requestfailed", (sent) => failures.push(`${sent.url()}: ${sent.failure().errorText}`));
  page.on("response", (got) => got.ok() || failures.push(`${got.url()}: ${got.status()}`));
  for (let attempt = 0; attempt < 3; attempt++) {
    await page.goto(url);
    if (await page.evaluate(() => "play" in globalThis)) return;
    console.warn(`The script of ${url} did not run. Failed requests: [${failures}]`);
  }
  throw new Error(`The script of ${url} never ran. Failed requests: [${failures}]`);
}

/** Waits until the dev server has bundled the page's dependencies, so that it need not reload. */
async function warmUp({ environments: { client } }) {
  await client.depsOptimizer.scanProcessing;
  for (const url of ["/page.js", "/scenarios.js"]) await client.transformRequest(url);
  await Promise.all(client.depsOptimizer.metadata.depInfoList.map(({ processing }) => processing));
}

/** app/ as a user's Vite project: outside the checkout, and with no configuration. */
export async function viteProject() {
  const root = mkdtempSync(join(tmpdir(), "icd2s-vite-"));
  cpSync("test/integration/browser/app", root, { recursive: true });
  writeFileSync(join(root, "package.json"), '{ "private": true, "type": "module" }');
  await install(root);

  const warnings = [];
  const warn = (message) => warnings.push(message);
  const customLogger = { ...createLogger("error"), warn, warnOnce: warn };
  const config = { root, configFile: false, logLevel: "warn", customLogger };
  // The app holds the solver, Model and every reader, which is more than Vite's advice of 500 kB.
  // The bundles of `gzippedBytes` are still held to that advice.
  await build({ ...config, build: { chunkSizeWarningLimit: Number.POSITIVE_INFINITY } });
  const servers = [];

  async function visit(browser, server) {
    servers.push(server);
    const page = await browser.newPage();
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message));
    await load(page, server.resolvedUrls.local[0]);
    const play = (...call) => page.evaluate((call) => globalThis.play(...call), call);
    return { page, errors, play };
  }

  return {
    warnings,
    async open(browser, headers = {}) {
      return visit(browser, await preview({ ...config, preview: { ...ANY_LOCAL_PORT, headers } }));
    },
    async openDevServer(browser) {
      const server = await createServer({ ...config, server: ANY_LOCAL_PORT });
      await warmUp(await server.listen());
      return visit(browser, server);
    },
    async playInNode(...call) {
      const args = ["node.js", JSON.stringify(call)];
      return JSON.parse(await outputOf(process.execPath, args, { cwd: root }));
    },
    /** What a page downloads for these exports of an entry, kernel and worker included. */
    async gzippedBytes(names, entry) {
      const input = join(root, "weighed.js");
      writeFileSync(
        input,
        `import ${names} from "${entry}"; globalThis.kept = ${names.replace("* as ", "")};`,
      );
      const { output } = await build({
        ...config,
        build: { write: false, rolldownOptions: { input } },
      });
      return gzipSync(output.map(({ code }) => code).join("")).length;
    },
    async remove() {
      await Promise.all(servers.map((server) => server.close()));
      rmSync(root, { recursive: true });
    },
  };
}
