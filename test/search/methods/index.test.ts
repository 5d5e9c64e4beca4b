import { readdirSync, readFileSync } from "node:fs";
import { BUILT_IN_METHODS } from "icd2s";
import { expect, it } from "vitest";

const FOLDERS = readdirSync("src/search/methods").filter((name) => !name.includes("."));

it("gives each method a name of its own", () => {
  expect(new Set(BUILT_IN_METHODS).size).toBe(BUILT_IN_METHODS.length);
});

it("lists every method that a folder has", async () => {
  const modules = FOLDERS.map(
    (folder) => import(`../../../src/search/methods/${folder}/method.ts`),
  );
  const names = (await Promise.all(modules)).flatMap(Object.values).map(({ name }) => name);
  expect(names.sort()).toEqual(BUILT_IN_METHODS.toSorted());
});

it("has a test of each", () => {
  const tests = FOLDERS.map((folder) =>
    readFileSync(`test/search/methods/${folder}.test.ts`, "utf8"),
  );
  expect(BUILT_IN_METHODS.filter((name) => !tests.join().includes(`"${name}"`))).toEqual([]);
});
