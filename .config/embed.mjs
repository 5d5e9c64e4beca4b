// Compiles the kernel and bundles the worker into source files, so that the package is plain
// JavaScript with no file to locate at run time. Runs before tsup, tsc and vitest.
import { writeFile } from "node:fs/promises";
import asc from "assemblyscript/asc";
import { build } from "esbuild";
import { minifySync } from "vite";

// A user's bundle has the search twice: as modules, and then as the worker's text. The worker begins
// with what the modules end with, so that gzip's window reaches from one copy to the other.
const WORKER_MODULES = [
  "executor/pacer",
  "support/scratch",
  "problem/spin-graph",
  "problem/graph-conversion",
  "kernel/oscillators",
  "kernel/replicas",
  "search/constrained/one-hot/choice-task",
  "search/dense/backbone",
  "search/dense/bifurcation-task",
  "search/dense/relaxation-task",
  "search/sparse/graph-tasks",
  "executor/worker-main",
];

async function embedKernel() {
  let binary;
  const { error, stderr } = await asc.main(
    [
      "src/kernel/assembly/index.ts",
      ...["--outFile", "kernel.wasm", "-O3", "--noAssert", "--runtime", "stub", "--use", "abort="],
      ...["--enable", "simd,threads", "--importMemory", "--noExportMemory", "--sharedMemory"],
      // Functions that are alike then lie together, and gzip better. A shrink level would cost speed.
      ...["--converge", "--runPasses", "reorder-locals,reorder-functions-by-name"],
      ...["--initialMemory", "1", "--maximumMemory", "65536"],
    ],
    {
      writeFile: (_name, contents) => {
        binary = contents;
      },
    },
  );
  if (error) throw new Error(`The kernel does not compile:\n${stderr}`);
  await writeFile("src/kernel/kernel.wasm", binary);
  await embed("src/kernel/binary.generated.ts", "KERNEL_TEXT", asText(binary));
}

/** The inverse of `bytesOf` in src/kernel/module.ts. */
function asText(bytes) {
  const letters = Array.from(bytes, (byte) => {
    const shifted = (byte + 4) % 256;
    const low = String.fromCharCode(35 + (shifted % 88));
    return ["", "{", "|"][Math.floor(shifted / 88)] + low;
  });
  return letters.join("");
}

async function embedWorker() {
  const { outputFiles } = await build({
    stdin: {
      contents: WORKER_MODULES.map((path) => `import "./src/${path}";`).join(""),
      resolveDir: ".",
    },
    ignoreAnnotations: true,
    bundle: true,
    minify: true,
    format: "iife",
    platform: "neutral",
    target: "es2022",
    write: false,
  });
  // Vite's minifier chooses names that gzip better than esbuild's.
  const { code } = minifySync("worker.js", outputFiles[0].text, { compress: { target: "es2022" } });
  const credit = "/* Includes pure-rand (MIT licence, © Nicolas Dubien). */";
  await embed("src/executor/worker.generated.ts", "WORKER_SOURCE", credit + code);
}

function embed(path, name, text) {
  return writeFile(path, `export const ${name}: string = ${JSON.stringify(text)};\n`);
}

await embedKernel();
await embedWorker();
