import { LIBRARY_ENTRIES } from "./entries.mjs";

export default {
  entryPoints: Object.values(LIBRARY_ENTRIES).map((source) => `../${source}`),
  tsconfig: "../tsconfig.json",
  out: "../docs/api",
  readme: "none",
  excludeInternal: true,
  disableSources: true,
  treatWarningsAsErrors: true,
};
