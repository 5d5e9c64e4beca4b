// The package as users get it: installed outside the checkout, from a tarball and from git.
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { pegasusGraph } from "../../src";
import { mockSapi, TOKEN } from "../dwave/mock-sapi";
import { outputOf } from "../support/commands";
import { promisedBy, snippetsOf } from "../support/manual";
import { lotSizing } from "../support/real-models";
import { DATA, HAS_DATA, KNOWN } from "../support/sample-files";
import { programsOf } from "./manual/programs";

const INSTALL_MS = 300_000;
const MANIFEST = JSON.parse(readFileSync("package.json", "utf8"));
const ENTRIES = Object.keys(MANIFEST.exports)
  .filter((subpath) => subpath !== "./package.json")
  .map((subpath) => `icd2s${subpath.slice(1)}`);
const NEEDS_PEER = "icd2s/arbitraries";

/** Solves until a worker has answered a task, so the embedded kernel and worker both have to load. */
const SOLVE_ON_A_WORKER = `
  const size = 600, entries = [], controller = new AbortController();
  for (let i = 0; i < size; i++) for (let j = i; j < size; j++) entries.push([i, j, ((i * j + i) % 201) - 100]);
  const matrix = QuboMatrix.fromEntries(size, entries);
  let messages = 0;
  process.on("worker", (worker) => worker.on("message", () => ++messages > 1 && controller.abort()));
  solveQubo(matrix, { threads: 2, timeLimitMs: 50_000, signal: controller.signal }).then((result) =>
    console.log(result.stopReason, result.stats.workerCrashes, result.energy === matrix.energy(result.solution)));`;
const PROGRAMS = {
  "import.mjs": `import { QuboMatrix, solveQubo } from "icd2s";${SOLVE_ON_A_WORKER}`,
  "require.cjs": `const { QuboMatrix, solveQubo } = require("icd2s");${SOLVE_ON_A_WORKER}`,
};
const SOLVED = "aborted 0 true\n";

/** HiGHS is in the middle of its tree when the run ends, and the process must end all the same. */
const SOLVE_WITH_HIGHS = `
  const model = Model.fromJSON(JSON.parse(readFileSync("plan.json", "utf8")));
  model.solve({ seed: 1, maxEpochs: 4, methods: [highsMethod()] }).then(({ feasible, stats }) =>
    console.log(feasible, stats.methods.highs.improvements > 0));`;
const HIGHS_PROGRAMS = {
  "highs.mjs": `import { readFileSync } from "node:fs"; import { Model } from "icd2s";
    import { highsMethod } from "icd2s/highs";${SOLVE_WITH_HIGHS}`,
  "highs.cjs": `const { readFileSync } = require("node:fs"), { Model } = require("icd2s");
    const { highsMethod } = require("icd2s/highs");${SOLVE_WITH_HIGHS}`,
};

const root = mkdtempSync(join(tmpdir(), "icd2s-package-"));
afterAll(() => rmSync(root, { recursive: true }), INSTALL_MS);

/** A user's project. */
function project(name) {
  const cwd = join(root, name);
  const run = (command, ...args) => outputOf(command, args, { cwd });
  const write = (file, text) => writeFileSync(join(cwd, file), text);
  mkdirSync(cwd);
  write("package.json", '{ "private": true, "type": "module" }');
  return {
    cwd,
    run,
    write,
    install: (spec) => run("npm", "install", "--prefer-offline", "--no-audit", "--no-fund", spec),
    node(file, text) {
      write(file, text);
      // As on the oldest Node that we support, `require` may not load ES modules.
      const flags = process.features.require_module ? ["--no-experimental-require-module"] : [];
      return run(process.execPath, ...flags, file);
    },
  };
}

async function packTarball() {
  const args = ["pack", "--ignore-scripts", "--pack-destination", root];
  return join(root, (await outputOf("npm", args)).trim().split("\n").at(-1));
}

/** A repository of the working tree, so that changes not yet committed are tested too. */
async function gitUrl() {
  const cwd = join(root, "repository");
  const filter = (path) => ![".git", "node_modules"].includes(basename(path));
  cpSync(".", cwd, { recursive: true, filter });
  const git = (...args) =>
    outputOf("git", ["-c", "user.name=Test", "-c", "user.email=test@example.com", ...args], {
      cwd,
    });
  await git("init");
  await git("add", ".");
  await git("commit", "--no-gpg-sign", "--message", "Snapshot");
  return `git+${pathToFileURL(cwd)}`;
}

const users = { tarball: project("tarball"), git: project("git") };

describe.each([
  ["tarball", packTarball],
  ["git", gitUrl],
])("installed from %s", (source, spec) => {
  const user = users[source];
  beforeAll(async () => void (await user.install(await spec())), INSTALL_MS);

  it("holds the build and its papers, and nothing else", () => {
    const files = readdirSync(join(user.cwd, "node_modules/icd2s"));
    expect(files.sort()).toEqual(["CHANGELOG.md", "LICENSE", "README.md", "dist", "package.json"]);
  });

  it.each(Object.keys(PROGRAMS))("solves on a worker thread through %s", async (file) => {
    expect(await user.node(file, PROGRAMS[file])).toBe(SOLVED);
  });

  it("has the icd2s command", async () => {
    user.write("a.csv", "-3,4,1\n0,-2,5\n0,0,-4\n");
    const output = await user.run("node_modules/.bin/icd2s", "solve", "a.csv", "--json");
    expect(JSON.parse(output)).toMatchObject({ energy: -6, solution: [1, 0, 1] });
  });
});

describe("the installed package", () => {
  const user = users.tarball;

  async function expectSameExports(entry) {
    const print = (loaded) => `console.log(JSON.stringify(Object.keys(${loaded}).sort()));`;
    const source = await import(resolve(entry.replace("icd2s", "src"), "index.ts"));
    const names = `${JSON.stringify(Object.keys(source).sort())}\n`;
    expect(await user.node("names.mjs", print(`await import("${entry}")`))).toBe(names);
    expect(await user.node("names.cjs", print(`require("${entry}")`))).toBe(names);
  }

  it("loads every other entry both ways without the optional peers", async () => {
    const installed = readdirSync(join(user.cwd, "node_modules"));
    expect(installed.filter((name) => name in MANIFEST.peerDependencies)).toEqual([]);
    for (const entry of ENTRIES) if (entry !== NEEDS_PEER) await expectSameExports(entry);
  });

  it("loads the arbitraries once fast-check is there", { timeout: INSTALL_MS }, async () => {
    await user.install(`fast-check@${MANIFEST.devDependencies["fast-check"]}`);
    await expectSameExports(NEEDS_PEER);
  });

  it("asks for highs, and works with it once it is there", { timeout: INSTALL_MS }, async () => {
    user.write("plan.json", JSON.stringify(lotSizing({ items: 10, periods: 12, seed: 1 })));
    const command = () =>
      user.run(
        "node_modules/.bin/icd2s",
        ...`solve plan.json --highs --max-epochs 3 --json`.split(" "),
      );
    await expect(command()).rejects.toThrow("npm install highs");
    await user.install(`highs@${MANIFEST.devDependencies.highs}`);
    expect(JSON.parse(await command()).stats.methods.highs.tasks).toBeGreaterThan(0);
    for (const [file, program] of Object.entries(HIGHS_PROGRAMS))
      expect(await user.node(file, program)).toBe("true true\n");
  });

  it("runs the example of a user's method and selector", async () => {
    const { outputFiles } = buildSync({
      entryPoints: ["examples/own-method.ts"],
      bundle: true,
      format: "esm",
      packages: "external",
      tsconfigRaw: {},
      write: false,
    });
    expect(outputFiles[0].text).toContain('from "icd2s"');
    expect(await user.node("own-method.mjs", outputFiles[0].text)).toMatch(
      /majority-vote: 10 turns.*machine: 10 turns/s,
    );
  });

  it("shares classes between entries, and takes the other build's matrices", async () => {
    const program = `
      const { matrix } = await require("icd2s/formats").readProblem("-1,2\\n0,-2\\n", { format: "csv" });
      const { energy } = await (await import("icd2s")).solveQubo(matrix);
      console.log(matrix instanceof require("icd2s").QuboMatrix, energy);`;
    expect(await user.node("mixed.cjs", `(async () => {${program}})();`)).toBe("true -2\n");
  });

  it.skipIf(!HAS_DATA)("solves G22 from the command, on D-Wave's API over a Pegasus", async () => {
    const { endpoint, jobs, close } = await mockSapi({ graph: pegasusGraph(16) });
    onTestFinished(close);
    const { file, value } = KNOWN.find(({ file }) => /G22\b/.test(file));
    user.write("dwave.conf", `[defaults]\nendpoint = ${endpoint}\ntoken = ${TOKEN}`);
    // A target would end the run inside an epoch, perhaps with a call still on its way.
    const flags = "--format maxcut --machine dwave --seed 1 --max-epochs 16";
    const summary = await outputOf(
      "node_modules/.bin/icd2s",
      ["solve", resolve(DATA, file), ...flags.split(" ")],
      { cwd: user.cwd, env: { PATH: process.env.PATH, DWAVE_CONFIG_FILE: "dwave.conf" } },
    );
    const figure = (pattern) => Number(pattern.exec(summary)[1].replaceAll(",", ""));
    expect(figure(/Cut +([\d,]+)/)).toBeGreaterThanOrEqual(value - 1);
    expect(figure(/Machine +(\d+) calls/)).toBe(jobs.length);
    expect(jobs).toHaveLength(16);
    expect(figure(/([\d,]+) variables a call/)).toBeGreaterThan(300);
    expect(summary).not.toContain(TOKEN);
  });

  it("loads no parser, command line, queue or Node module for the core", () => {
    const { metafile, outputFiles } = buildSync({
      stdin: { contents: 'export * from "icd2s";', resolveDir: user.cwd },
      bundle: true,
      format: "esm",
      platform: "browser",
      treeShaking: false,
      ignoreAnnotations: true,
      metafile: true,
      write: false,
    });
    const packages = Object.keys(metafile.inputs).flatMap(
      (path) => path.match(/(?<=node_modules\/)[^/]+/) ?? [],
    );
    expect(new Set(packages)).toEqual(new Set(["icd2s", "pure-rand"]));
    expect(outputFiles[0].text).not.toMatch(/function (readProblem|connectCluster)\b|--time-limit/);
  });

  it("leaves the code of Model out of a bundle of solveQubo", () => {
    const declarations = (text) =>
      text.match(/(?<=^(?:export )?(?:async )?(?:function\*?|class|var) )\w+/gm) ?? [];
    const declaredIn = (isWanted) =>
      readdirSync("src", { recursive: true })
        .filter((file) => file.endsWith(".ts") && isWanted(file))
        .flatMap((file) => declarations(readFileSync(join("src", file), "utf8")));
    const elsewhere = new Set([
      ...declaredIn((file) => !file.startsWith("modeling")),
      // The kernel's inflater is bundled too, and has a `max` of its own.
      ...declarations(readFileSync("node_modules/fflate/esm/browser.js", "utf8")),
    ]);
    const ofModel = new Set(
      declaredIn((file) => file.startsWith("modeling")).filter((name) => !elsewhere.has(name)),
    );
    const modelCodeIn = (name) => {
      const stdin = { contents: `export { ${name} } from "icd2s";`, resolveDir: user.cwd };
      const { outputFiles } = buildSync({ stdin, bundle: true, format: "esm", write: false });
      return declarations(outputFiles[0].text).filter((name) => ofModel.has(name));
    };
    expect(modelCodeIn("Model")).toContain("Model");
    expect(modelCodeIn("solveQubo")).toEqual([]);
  });

  it.each(["esm", "cjs"])("still solves on a worker when bundled as %s", async (format) => {
    const stdin = { contents: PROGRAMS["import.mjs"], resolveDir: user.cwd };
    const { outputFiles } = buildSync({
      stdin,
      format,
      bundle: true,
      minify: true,
      platform: "node",
      write: false,
    });
    expect(
      await user.node(format === "esm" ? "bundle.mjs" : "bundle.cjs", outputFiles[0].text),
    ).toBe(SOLVED);
  });

  it("type-checks and runs the code in the README", async () => {
    const blocks = programsOf(
      snippetsOf("README.md").filter(({ language }) => language === "ts"),
    ).map(({ code }) => code);
    const files = blocks.map((_, k) => `block-${k}.ts`);
    for (const [k, block] of blocks.entries()) user.write(files[k], block);
    const tsc = resolve("node_modules/typescript/bin/tsc");
    await user.run(
      process.execPath,
      tsc,
      "--strict",
      "--module",
      "nodenext",
      "--target",
      "es2022",
      ...files,
    );
    for (const [k, block] of blocks.entries()) {
      const output = await user.run(process.execPath, `block-${k}.js`);
      expect(output.split("\n")).toEqual(expect.arrayContaining(promisedBy(block)));
    }
  });
});
