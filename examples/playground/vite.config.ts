// Points "icd2s" at this checkout's source. A project that installs the package needs no such file.
import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";

const source: string = fileURLToPath(new URL("../../src", import.meta.url));

export default defineConfig({
  resolve: { alias: [{ find: /^icd2s(\/.*)?$/, replacement: `${source}$1/index.ts` }] },
});
