import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { defineConfig } from "tsup";
import { LIBRARY_ENTRIES } from "./entries.mjs";

/** xz-decompress requires Node's web streams, which no bundle in the form of an ES module can do. */
const webStreamsOnDemand = {
  name: "web-streams-on-demand",
  setup(build) {
    build.onResolve({ filter: /^stream\/web$/ }, ({ path }) => ({ path, namespace: "on-demand" }));
    build.onLoad({ filter: /./, namespace: "on-demand" }, () => ({
      contents: 'module.exports = globalThis.process?.getBuiltinModule?.("node:stream/web");',
    }));
  },
};

export default defineConfig(({ outDir = "dist" }) => ({
  entry: LIBRARY_ENTRIES,
  format: ["esm", "cjs"],
  target: "es2022",
  // tsup would check the types once for each entry. `npm run typecheck` checks them.
  dts: { entry: LIBRARY_ENTRIES, compilerOptions: { noCheck: true } },
  clean: true,
  // Entries share chunks, so that a class is the same through all of them.
  splitting: true,
  // Rollup then writes the CommonJS chunks, and leaves class fields as they are.
  treeshake: true,
  removeNodeProtocol: false,
  // The first two are ESM only, which `require` cannot load on every Node that we support.
  noExternal: ["p-limit", "p-retry", "xz-decompress", "fflate"],
  esbuildPlugins: [webStreamsOnDemand],
  banner: {
    js: "/*! icd2s (MIT licence). Includes p-limit, p-retry, yocto-queue and is-network-error (MIT licence, © Sindre Sorhus), xz-decompress (MIT licence, © Tim Perry and Steve Sanderson), and fflate (MIT licence, © Arjun Barrett). */",
  },
  esbuildOptions(options, { format }) {
    // The command is run and never loaded, and workerd takes only ES modules.
    if (format === "esm")
      options.entryPoints = {
        ...LIBRARY_ENTRIES,
        cli: "src/cli/main.ts",
        precompiled: "src/kernel/precompiled.ts",
        // Nothing loads this entry. It puts the solver and Model in separate chunks, so that a
        // bundler leaves all of Model out, even statements that it cannot prove free of effects.
        solver: "src/solve/solve-qubo.ts",
      };
  },
  external: ["./kernel.wasm"],
  async onSuccess() {
    copyFileSync("src/kernel/kernel.wasm", join(outDir, "kernel.wasm"));
    for (const entry of ["index", "formats"]) {
      const text = `import "./precompiled.js";\nexport * from "./${entry}.js";\n`;
      writeFileSync(join(outDir, `${entry}.workerd.js`), text);
    }
  },
}));
