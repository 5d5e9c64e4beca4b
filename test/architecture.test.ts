import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { build } from "esbuild";
import { expect, it } from "vitest";

/** From the bottom up. A folder may import from the layers below its own. */
const LAYERS = [
  ["support"],
  ["problem"],
  ["kernel"],
  ["search"],
  ["executor", "machine"],
  ["solve"],
  ["modeling"],
  ["formats", "index.ts", "testing", "arbitraries"],
  ["node", "cluster", "dwave", "highs", "pictures"],
  ["cli"],
];
/** The rest must load in a browser. */
const MAY_LOAD_NODE = ["node", "cluster", "dwave", "highs", "cli"];

const folderOf = (path) => relative("src", path).split(sep)[0];
const layerOf = (folder) => LAYERS.findIndex((layer) => layer.includes(folder));

const FILES = readdirSync("src", { recursive: true })
  .filter((name) => name.endsWith(".ts") && !name.endsWith(".generated.ts"))
  .map((name) => join("src", name));
const IMPORTS = FILES.flatMap((file) =>
  Array.from(
    readFileSync(file, "utf8").matchAll(/^(?:import|export)( type)?\b[^;]*?from "([^"]+)";/gm),
    ([, isType, target]) => ({ file, isType, target }),
  ),
);

it("gives every folder a layer", () => {
  expect([...new Set(FILES.map(folderOf))].sort()).toEqual(LAYERS.flat().sort());
});

it("imports only from lower layers", () => {
  const crossings = IMPORTS.filter(({ target }) => /^\.(?!.*\.json$)/.test(target))
    .map(({ file, target }) => ({ file, to: folderOf(join(dirname(file), target)) }))
    .filter(({ file, to }) => to !== folderOf(file));
  expect(crossings.length).toBeGreaterThan(100);
  expect(
    crossings.filter(({ file, to }) => layerOf(to) < 0 || layerOf(to) >= layerOf(folderOf(file))),
  ).toEqual([]);
});

it("loads Node's modules only in the entry points for Node", () => {
  const loaders = IMPORTS.filter(({ isType, target }) => !isType && target.startsWith("node:"));
  expect(new Set(loaders.map(({ file }) => folderOf(file)))).toEqual(new Set(MAY_LOAD_NODE));
});

// Nothing else loads the benchmarks, which import from all over the source.
it("has every name that a benchmark imports", async () => {
  const { outputFiles } = await build({
    entryPoints: ["test/bench/*.ts"],
    bundle: true,
    splitting: true,
    platform: "node",
    format: "esm",
    packages: "external",
    outdir: "unwritten",
    write: false,
    logLevel: "silent",
  });
  expect(outputFiles.some(({ text }) => text.includes("function solveQubo("))).toBe(true);
});

it("has no two folders of solve/ import each other", () => {
  const partOf = (path) => /^src.solve.([^/\\]+)[/\\]/.exec(path)?.[1];
  const links = IMPORTS.filter(({ isType, target }) => !isType && target.startsWith("."))
    .map(({ file, target }) => [partOf(file), partOf(join(dirname(file), target))])
    .filter(([from, to]) => from && to && from !== to);
  expect(links).toContainEqual(["auto", "population"]);
  expect(links.filter(([a, b]) => links.some(([from, to]) => from === b && to === a))).toEqual([]);
});
