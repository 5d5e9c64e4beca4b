// What can be checked of the manual by reading it. test/integration/manual.test.ts runs its snippets.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { PAGES, proseOf } from "./support/manual";

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(page) {
  const counts = new Map();
  return Array.from(proseOf(page).matchAll(/^#+ (.*)$/gm), ([, heading]) => {
    const anchor = heading
      .toLowerCase()
      .replace(/[^\p{L}\p{Nd} _-]/gu, "")
      .replaceAll(" ", "-");
    const earlier = counts.get(anchor) ?? 0;
    counts.set(anchor, earlier + 1);
    return earlier > 0 ? `${anchor}-${earlier}` : anchor;
  });
}

/** The links that lead to a file of this repository. */
function linksOf(page) {
  const prose = proseOf(page).replace(/`[^`\n]*`/g, "code");
  return Array.from(prose.matchAll(/\]\((?!\w+:)([^)#]*)#?([^)]*)\)/g), ([link, path, anchor]) => ({
    link,
    file: path ? join(dirname(page), path) : page,
    anchor,
  }));
}

it.each([...PAGES, "CHANGELOG.md"])("%s links only to files and headings that exist", (page) => {
  const isBroken = ({ file, anchor }) =>
    !existsSync(file) || (anchor !== "" && !anchorsOf(file).includes(anchor));
  expect(linksOf(page).filter(isBroken)).toEqual([]);
});

it("leads from the README to every page", () => {
  const reached = new Set(["README.md"]);
  for (const page of reached)
    for (const { file } of linksOf(page)) if (PAGES.includes(file)) reached.add(file);
  expect(PAGES.filter((page) => !reached.has(page))).toEqual([]);
});

it("has one place for each table that a benchmark rewrites", () => {
  const markers = (end) =>
    PAGES.flatMap(
      (page) => proseOf(page).match(new RegExp(`(?<=<!-- )\\S+(?=:${end} -->)`, "g")) ?? [],
    );
  expect(markers("start")).toContain("dense");
  expect(markers("start")).toEqual([...new Set(markers("end"))]);
});
