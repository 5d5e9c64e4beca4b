// A user's project outside the checkout, with the package installed from its tarball.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { outputOf } from "../support/commands";
import { until } from "../support/processes";

const { devDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const VERSIONS = {
  ...devDependencies,
  bun: "1.5.0",
  deno: "2.9.6",
  jest: "30.5.2",
  "jest-environment-jsdom": "30.5.2",
  next: "16.5.3",
  react: "19.3.1",
  "react-dom": "19.3.1",
  webpack: "5.114.1",
  "webpack-cli": "6.0.1",
  workerd: "1.20261211.1",
};
/** No tool is to call home. */
const ENVIRONMENT = {
  PATH: process.env.PATH,
  NO_COLOR: "1",
  DO_NOT_TRACK: "1",
  DENO_NO_UPDATE_CHECK: "1",
  NEXT_TELEMETRY_DISABLED: "1",
};
const BROWSERS = {
  chromium: (profile) => [
    ...["--headless", "--no-sandbox", "--disable-gpu", `--user-data-dir=${profile}`],
    ...[
      "--disable-background-networking",
      "--disable-component-update",
      "--remote-debugging-port=0",
    ],
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  ],
  "firefox-esr": (profile) => {
    writeFileSync(join(profile, "user.js"), 'user_pref("network.dns.disabled", true);');
    return ["--headless", "--profile", profile];
  },
};

export async function userProject() {
  const root = mkdtempSync(join(tmpdir(), "icd2s-hosts-"));
  cpSync("test/hosts/apps", root, { recursive: true });
  writeFileSync(join(root, "package.json"), '{ "private": true, "type": "module" }');
  const npmInstall = (...specs) =>
    outputOf("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", ...specs], {
      cwd: root,
    });
  const packed = await outputOf("npm", ["pack", "--ignore-scripts", "--pack-destination", root]);
  await npmInstall(join(root, packed.trim().split("\n").at(-1)));
  const env = {
    ...ENVIRONMENT,
    HOME: root,
    PATH: `${join(root, "node_modules/.bin")}:${process.env.PATH}`,
  };

  /** Runs a program until the test ends. */
  function start(command, ...args) {
    const child = spawn(command, args, { cwd: root, env, stdio: "ignore", detached: true });
    const exit = once(child, "exit");
    onTestFinished(async () => {
      if (child.exitCode === null) process.kill(-child.pid, "SIGKILL");
      await exit;
    });
    return exit;
  }

  return {
    root,
    start,
    install: (...names) => npmInstall(...names.map((name) => `${name}@${VERSIONS[name]}`)),
    write: (file, content) => writeFileSync(join(root, file), content),
    /** What a program prints. It has to end by itself. */
    run: (command, ...args) => outputOf(command, args, { cwd: root, env }),

    /** The answer of a server that may still be starting. */
    async ask(url, options) {
      let response: Response | undefined;
      await until(async () => {
        response = await fetch(url, options).catch(() => undefined);
        return response;
      });
      return response.text();
    },

    /** What a page posts to the address in its query. */
    async visit(browser, url) {
      const server = createServer().listen(0, "127.0.0.1");
      await once(server, "listening");
      onTestFinished(() => void server.close());
      const profile = mkdtempSync(join(root, "profile-"));
      const exit = start(
        browser,
        ...BROWSERS[browser](profile),
        `${url}?to=http://127.0.0.1:${server.address().port}/`,
      );
      const [request, response] = await Promise.race([
        once(server, "request"),
        exit.then(() => Promise.reject(new Error(`${browser} ended before the page reported.`))),
      ]);
      return text(request).finally(() => response.end());
    },

    remove: () => rmSync(root, { recursive: true, maxRetries: 5 }),
  };
}
