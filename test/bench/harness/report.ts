import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { join } from "node:path";

/** A Markdown table whose first column names the rows, and whose others hold figures. */
export function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const rule = header.map((_, column) => (column === 0 ? "---" : "---:"));
  return [header, rule, ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

/** Puts `paragraphs` between the markers called `name`, on the page that has them, or else on benchmarks.md. */
export function publish(docsFolder: string, name: string, paragraphs: readonly string[]): void {
  const marked = (existsSync(docsFolder) ? readdirSync(docsFolder) : [])
    .filter((page) => page.endsWith(".md"))
    .map((page) => join(docsFolder, page))
    .find((path) => readFileSync(path, "utf8").includes(`<!-- ${name}:start -->`));
  rewriteSection(marked ?? join(docsFolder, "benchmarks.md"), name, paragraphs);
}

/** Prints `paragraphs` and the hardware, and puts them between the markers called `name`. */
export function rewriteSection(path: string, name: string, paragraphs: readonly string[]): void {
  const text = [...paragraphs, hardware()].join("\n\n");
  console.log(`\n${text}\n`);
  const [opening, closing] = [`<!-- ${name}:start -->`, `<!-- ${name}:end -->`];
  const page = existsSync(path) ? readFileSync(path, "utf8") : "";
  const [from, to] = [page.indexOf(opening), page.indexOf(closing)];
  const section = `${opening}\n\n${text}\n\n${closing}`;
  const isMarked = from >= 0 && to > from;
  writeFileSync(
    path,
    isMarked
      ? page.slice(0, from) + section + page.slice(to + closing.length)
      : `${page}\n${section}\n`,
  );
}

function hardware(): string {
  const processor = cpus()[0]?.model.trim() ?? "unknown processor";
  return `*${processor}, ${availableParallelism()} cores, Node ${process.versions.node}.*`;
}
