import { readdirSync, readFileSync } from "node:fs";

const FENCED = /^```(\w*)[^\n]*\n(.*?)^```$/gms;

/** Every page of the manual, so that a new one is tested without being named. */
export const PAGES = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

export function snippetsOf(page) {
  const text = readFileSync(page, "utf8");
  return Array.from(text.matchAll(FENCED), ({ 1: language, 2: code, index }) => ({
    place: `${page}:${text.slice(0, index).split("\n").length}`,
    language,
    code,
  }));
}

export function proseOf(page) {
  return readFileSync(page, "utf8").replace(FENCED, "");
}

/** What the comments after a snippet's calls of `console.log` or `print` say that it prints. */
export function promisedBy(code) {
  const promise = /^\s*(?:console\.log\(.*\); \/\/|print\(.*\) +#) (.*)$/gm;
  return Array.from(code.matchAll(promise), ([, line]) => line);
}
