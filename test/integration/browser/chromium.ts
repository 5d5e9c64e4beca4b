import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const QUIET = ["--disable-quic", "--disable-background-networking", "--disable-component-update"];

export function launchChromium() {
  const executablePath = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)))
    .find(existsSync);
  if (!executablePath) throw new Error(`No browser is on PATH; expected ${NAMES.join(" or ")}.`);
  return chromium.launch({ executablePath, args: ["--disable-gpu", ...QUIET] });
}
