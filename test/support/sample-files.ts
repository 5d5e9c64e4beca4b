import { existsSync, readFileSync } from "node:fs";

export const DATA = "../shared/data";
export const HAS_DATA = existsSync(DATA);

/** Each sample file with its format, sense and best published value. None without the folder. */
export const KNOWN = HAS_DATA ? JSON.parse(readFileSync(`${DATA}/best-known.json`, "utf8")) : [];

export const MODELS = "../shared/models";
export const HAS_MODELS = existsSync(MODELS);
export const KNOWN_MODELS = HAS_MODELS
  ? JSON.parse(readFileSync(`${MODELS}/best-known.json`, "utf8"))
  : [];

export const MIPLIB = "../shared/miplib2017";
export const KNOWN_MIPLIB = existsSync(MIPLIB)
  ? JSON.parse(readFileSync(`${MIPLIB}/best-known.json`, "utf8"))
  : [];
