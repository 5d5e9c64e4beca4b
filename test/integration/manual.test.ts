// Runs the snippets of every page on the built package. docs/contributing.md has the rules.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { build } from "esbuild";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { outputOf } from "../support/commands";
import { PAGES, promisedBy, snippetsOf } from "../support/manual";
import { launch, until } from "../support/processes";
import { launchChromium } from "./browser/chromium";
import { programsOf } from "./manual/programs";
import { startSurroundings } from "./manual/surroundings";

vi.setConfig({ testTimeout: 300_000 });

const SNIPPETS = PAGES.flatMap(snippetsOf);
const inLanguage = (wanted, snippets = SNIPPETS) =>
  snippets.filter(({ language }) => language === wanted);
const PROGRAMS = PAGES.flatMap((page) => programsOf(inLanguage("ts", snippetsOf(page))));
const isForBrowser = ({ code }) => code.includes("document.");
const OUR_COMMAND = /^(?:\w+=\S* )*(?:npx )?icd2s /;
/** Commands that install, build or start something else. They are not run. */
const OTHER_COMMAND =
  /^(?:\w+=\S* ?)*(?:$|npm (?:ci|install|run|start|test)\b|g\+\+ |qbsolv |npx tsx )/;

const { root, env, adapted, folderFor } = await startSurroundings();

/** It prints every line that its comments promise, in that order. */
function expectPromised(code, output) {
  const printed = output.split("\n");
  for (const line of promisedBy(code)) {
    expect(printed).toContain(line);
    printed.splice(0, printed.indexOf(line) + 1);
  }
}

it("has no snippet in a language that is not tested", () => {
  const known = ["ts", "sh", "python", "json", "text", ""];
  expect(SNIPPETS.filter(({ language }) => !known.includes(language))).toEqual([]);
  expect(PROGRAMS.flatMap(({ code }) => promisedBy(code)).length).toBeGreaterThan(20);
});

describe("TypeScript", () => {
  it("type-checks", async () => {
    const files = PROGRAMS.map(({ place }) => join(root, `${place.replace(/\W/g, "-")}.ts`));
    for (const [k, { code }] of PROGRAMS.entries()) writeFileSync(files[k], code);
    const flags = "--noEmit --strict --skipLibCheck --target es2023 --module nodenext --types node";
    const tsc = resolve("node_modules/typescript/bin/tsc");
    expect(await outputOf(process.execPath, [tsc, ...flags.split(" "), ...files])).toBe("");
  });

  const compiled = async (code, options) => {
    const stdin = { contents: adapted(code), loader: "ts", resolveDir: root };
    const settings = {
      stdin,
      format: "esm",
      write: false,
      tsconfigRaw: {},
      logLevel: "error",
      ...options,
    };
    return (await build(settings)).outputFiles[0].text;
  };

  it.each(PROGRAMS.filter((one) => !isForBrowser(one)))("$place runs", async ({ code }) => {
    const cwd = folderFor(code);
    writeFileSync(join(cwd, "program.mjs"), await compiled(code));
    expectPromised(code, await outputOf(process.execPath, ["program.mjs"], { cwd, env }));
  });

  it.each(PROGRAMS.filter(isForBrowser))("$place runs in a page", async ({ code }) => {
    const browser = await launchChromium();
    onTestFinished(() => browser.close(), 120_000);
    const page = await browser.newPage();
    await page.setContent('<input type="file"><button></button><output></output>');
    const script = await compiled(code, { bundle: true, external: ["stream/web"] });
    await page.addScriptTag({ type: "module", content: script });
    await page.waitForFunction(() => document.querySelector("input").onchange);
    await page.setInputFiles("input", join(folderFor("graph"), "graph"));
    await expect.poll(() => page.textContent("output"), { timeout: 90_000 }).toMatch(/^Cut: \d+$/);
  });
});

describe("shell", () => {
  const scripts = readdirSync("test/bench", { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => readFileSync(join("test/bench", name), "utf8"))
    .join("\n");
  const manifest = JSON.parse(readFileSync("package.json", "utf8"));

  /** A benchmark takes minutes or hours, so only its name and its flags are checked. */
  function checkOther(command) {
    expect(command).toMatch(OTHER_COMMAND);
    for (const [, name] of command.matchAll(/npm run (\S+)/g))
      expect(Object.keys(manifest.scripts)).toContain(name);
    const [, benchmark, flags] = /npm run bench -- (\S+)(.*)/.exec(command) ?? [];
    if (!benchmark) return;
    expect(readdirSync("test/bench")).toContain(`${benchmark}.ts`);
    const isUnknown = (flag) => !new RegExp(`["\`](?:--)?${flag.slice(2)}[" ]`).test(scripts);
    expect(flags.match(/--[\w-]+/g)?.filter(isUnknown) ?? []).toEqual([]);
  }

  it.each(inLanguage("sh"))("$place has commands that work", async ({ code }) => {
    const cwd = folderFor(code);
    const commands = code.replaceAll("\\\n", "").trim().split("\n");
    for (const command of commands.map((line) => line.replace(/(^|\s+)#.*/, ""))) {
      if (!OUR_COMMAND.test(command)) {
        checkOther(command);
        continue;
      }
      const line = adapted(command).replaceAll("npx icd2s", "icd2s");
      if (line.startsWith("icd2s worker")) {
        const worker = launch("bash", ["-c", `exec ${line}`], { cwd, env });
        onTestFinished(() => worker.kill());
        await until(() => worker.seen.stderr !== "");
      } else await outputOf("bash", ["-o", "pipefail", "-c", line], { cwd, env });
    }
  });
});

it.each(inLanguage("python"))("$place runs, on a stand-in for dimod", async ({ code }) => {
  const options = { cwd: folderFor(code), env };
  expectPromised(code, await outputOf("python3", ["-c", adapted(code)], options));
});

it.each(inLanguage("json"))("$place is JSON", ({ code }) => {
  expect(JSON.parse(code)).toBeTypeOf("object");
});
