import { readFileSync } from "node:fs";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));

/** The source of each library entry in package.json's `exports`, by its name in dist/. */
export const LIBRARY_ENTRIES = Object.fromEntries(
  Object.keys(manifest.exports)
    .filter((subpath) => subpath !== "./package.json")
    .map((subpath) =>
      subpath === "."
        ? ["index", "src/index.ts"]
        : [subpath.slice(2), `src/${subpath.slice(2)}/index.ts`],
    ),
);
