import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const source = fileURLToPath(new URL("src", import.meta.url));
const NOT_UNIT = ["test/integration/**", "test/hosts/**"];

export default defineConfig({
  resolve: { alias: [{ find: /^icd2s(\/.*)?$/, replacement: `${source}$1/index.ts` }] },
  test: {
    setupFiles: ["test/support/setup.ts"],
    testTimeout: 60_000,
    maxWorkers: "100%",
    projects: [
      {
        extends: true,
        test: {
          name: "unit",
          include: ["test/**/*.test.ts"],
          exclude: [...NOT_UNIT, "test/**/*.checked.test.ts"],
        },
      },
      {
        extends: true,
        test: {
          name: "checked",
          include: ["test/**/*.test.ts"],
          exclude: NOT_UNIT,
          setupFiles: ["test/support/use-checked-kernel.ts"],
          testTimeout: 180_000,
        },
      },
      {
        extends: true,
        test: { name: "hosts", include: ["test/hosts/*.test.ts"], testTimeout: 300_000 },
      },
      { extends: true, test: { name: "integration", include: ["test/integration/**/*.test.ts"] } },
    ],
  },
});
