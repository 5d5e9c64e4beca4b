import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { badSecret } from "../machine/bridge-options";
import { systemCodeOf } from "../machine/faults";
import { describe, QuboError } from "../support/errors";

/** What we use of the settings of D-Wave's Ocean tools, under the names of their file. */
export type OceanConfig = Partial<Record<keyof typeof VARIABLES, string>>;

type Sections = Map<string, Record<string, string>>;

const VARIABLES = {
  token: "DWAVE_API_TOKEN",
  solver: "DWAVE_API_SOLVER",
  endpoint: "DWAVE_API_ENDPOINT",
  region: "DWAVE_API_REGION",
  metadata_api_endpoint: "DWAVE_METADATA_API_ENDPOINT",
} as const;

/** As in Ocean: what is given, else the environment, else a profile of dwave.conf. */
export function oceanConfig(given: OceanConfig, profile?: string): OceanConfig {
  const { env } = process;
  const fromEnvironment = Object.entries(VARIABLES).map(([key, name]) => [key, env[name]]);
  const config: OceanConfig = profileNamed(profile ?? env.DWAVE_PROFILE);
  for (const layer of [fromEnvironment, Object.entries(given)]) {
    const set = Object.fromEntries(layer.filter(([, value]) => value));
    // Either of these replaces both from below.
    if (set.endpoint || set.region) config.endpoint = config.region = undefined;
    Object.assign(config, set);
  }
  return config;
}

function profileNamed(wanted: string | undefined): OceanConfig {
  const named = process.env.DWAVE_CONFIG_FILE?.replace(/^~(?=[/\\])/, homedir());
  const sections: Sections = new Map();
  for (const path of named ? [named] : usualPaths().filter(existsSync)) readInto(sections, path);
  const defaults = sections.get("defaults");
  sections.delete("defaults");
  const name = wanted || defaults?.profile || sections.keys().next().value;
  if (name && name !== "defaults" && !sections.has(name)) {
    const known = [...sections.keys()].map(describe).join(", ") || "one that it has";
    throw new QuboError(
      "INVALID_OPTION",
      `dwave.conf has no profile ${describe(name)}; expected ${known}.`,
    );
  }
  return { ...defaults, ...sections.get(name ?? "") };
}

/** The machine's, the user's and the project's. Later ones win. */
function usualPaths(): string[] {
  const { env, platform } = process;
  const shared = (env.XDG_CONFIG_DIRS ?? "/etc/xdg").split(delimiter);
  const folders =
    platform === "win32"
      ? [env.ProgramData, env.LOCALAPPDATA].map((base) => join(base ?? "", "dwavesystem"))
      : platform === "darwin"
        ? ["/", homedir()].map((base) => join(base, "Library/Application Support"))
        : [...shared, env.XDG_CONFIG_HOME ?? join(homedir(), ".config")];
  return [...folders.map((folder) => join(folder, "dwave", "dwave.conf")), "dwave.conf"];
}

/** The INI dialect of Python's configparser. No line is quoted, as it may hold the token. */
function readInto(sections: Sections, path: string): void {
  let section: Record<string, string> | undefined;
  let last: { key: string; indent: number } | undefined;
  for (const [k, line] of textOf(path)
    .split(/\r\n?|\n/)
    .entries()) {
    const text = line.trim();
    if (text === "" || /^[#;]/.test(text)) continue;
    const indent = line.search(/\S/);
    const [, name] = /^\[(.+)\]/.exec(text) ?? [];
    const [, key, value] = /^([^=:]+)[=:](.*)$/.exec(text) ?? [];
    if (section && last && indent > last.indent) {
      section[last.key] = `${section[last.key]}\n${text}`.trim();
    } else if (name) {
      section = sections.get(name) ?? {};
      sections.set(name, section);
      last = undefined;
    } else if (section && key) {
      last = { key: key.trim().toLowerCase(), indent };
      section[last.key] = value.trim().replaceAll("%%", "%");
    } else {
      throw badSecret(`Line ${k + 1} of ${path}`, "malformed", "[profile], and then key = value");
    }
  }
}

function textOf(path: string): string {
  try {
    const bytes = readFileSync(path);
    return new TextDecoder(
      bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8",
    ).decode(bytes);
  } catch (error) {
    throw badSecret(path, `unreadable (${systemCodeOf(error)})`, "D-Wave's configuration");
  }
}
