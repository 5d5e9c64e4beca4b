import { readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus, loadavg } from "node:os";

const LOAD_BEFORE = loadavg()[0];

/** Prints `paragraphs`, and puts them between the markers called `name` in `page`. */
export function rewriteSection(page: string, name: string, paragraphs: readonly string[]): void {
  const host = `${cpus()[0]?.model.trim()}, ${availableParallelism()} cores, Node ${process.versions.node}`;
  const text = [
    ...paragraphs,
    `*${host}; load average ${LOAD_BEFORE.toFixed(1)} at the start.*`,
  ].join("\n\n");
  console.log(`\n${text}\n`);
  const section = new RegExp(`(<!-- ${name}:start -->).*(<!-- ${name}:end -->)`, "s");
  writeFileSync(page, readFileSync(page, "utf8").replace(section, `$1\n\n${text}\n\n$2`));
}
