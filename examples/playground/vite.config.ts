import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";

const source: string = fileURLToPath(new URL("../../src", import.meta.url));

export default defineConfig({
  // Relative links, so that the built files work from any folder of a web server.
  base: "./",
  // Points "icd2s" at this checkout's source.
  resolve: { alias: [{ find: /^icd2s(\/.*)?$/, replacement: `${source}$1/index.ts` }] },
  // The page needs the solver and all the readers at once.
  build: { chunkSizeWarningLimit: 2000 },
});
