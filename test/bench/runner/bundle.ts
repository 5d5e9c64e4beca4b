import { buildSync } from "esbuild";

/** Bundles a script to `program`, so that no TypeScript loader adds to its time or memory. */
export function bundle(script: string, program: string): void {
  buildSync({
    entryPoints: [script],
    outfile: program,
    bundle: true,
    format: "esm",
    platform: "node",
    // The examples would take the bundle for themselves, and run their demonstrations.
    define: { "import.meta.url": '"bundled:"' },
    // CommonJS dependencies need a `require` for Node's own modules.
    banner: { js: "const require = process.getBuiltinModule;" },
  });
}
