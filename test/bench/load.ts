// How long p7000.3 takes to load as text, and in how much memory, beside MQLib if it is given:
//   npm run bench -- load [PATH_TO_MQLIB]
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { PAPER_INSTANCES, palubeckisEntries } from "../../examples/support/palubeckis";
import { writtenFile } from "../../src/formats/text/written-file";
import { writeFileAtomically } from "../../src/node/files";

const RUNS = 3;
const RECIPE = PAPER_INSTANCES["p7000.3"];

function* mqlibLines(): Generator<string> {
  let count = 0;
  for (const [, , weight] of palubeckisEntries(RECIPE)) count += Number(weight !== 0);
  yield `${RECIPE.size} ${count}\n`;
  for (const [i, j, weight] of palubeckisEntries(RECIPE)) {
    if (weight !== 0) yield `${i + 1} ${j + 1} ${i === j ? weight : weight / 2}\n`;
  }
}

/** A program of its own, so that its time and memory hold nothing of this one. */
function buildLoader(outfile: string): void {
  const contents = `
    import { readProblemFile } from "./src/node/files";
    const { matrix } = await readProblemFile(process.argv[2], { format: "mqlib" });
    console.log(matrix.size, "variables, peak", Math.round(process.resourceUsage().maxRSS / 1024), "MiB");`;
  const stdin = { contents, resolveDir: process.cwd() };
  buildSync({
    stdin,
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    packages: "external",
  });
}

function report(name: string, run: () => string): void {
  for (let k = 0; k < RUNS; k++) {
    const start = performance.now();
    const remark = run().trim();
    console.log(`${name}: ${((performance.now() - start) / 1000).toFixed(2)} s, ${remark}`);
  }
}

// Inside the repository, where the loader finds its packages.
mkdirSync(".cache/bench", { recursive: true });
const folder = mkdtempSync(".cache/bench/load-");
try {
  const [file, loader] = [join(folder, "p7000.3.txt"), join(folder, "loader.mjs")];
  await writeFileAtomically(file, writtenFile(mqlibLines));
  console.log(`p7000.3: ${Math.round(statSync(file).size / 1e6)} MB of text`);
  buildLoader(loader);
  report("icd2s", () => execFileSync(process.execPath, [loader, file], { encoding: "utf8" }));
  const mqlib = process.argv[2];
  // MQLib loads the file before it looks its heuristic up, so an unknown one times just the load.
  const flags = ["-fQ", file, "-h", "NONE", "-r", "1"];
  if (mqlib)
    report("MQLib", () => spawnSync(mqlib, flags, { encoding: "utf8" }).stdout.split("\n")[0]);
} finally {
  rmSync(folder, { recursive: true });
}
