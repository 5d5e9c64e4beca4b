import { defineConfig } from "tsup";

export default defineConfig({
  entry: { index: "src/index.ts" },
  format: ["esm", "cjs"],
  target: "es2022",
  dts: true,
  clean: true,
  // Both are ESM only, which `require` cannot load on every Node that we support.
  noExternal: ["p-limit", "p-retry"],
});
