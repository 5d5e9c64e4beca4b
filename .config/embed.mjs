// Compiles the kernel and bundles the worker into source files, so that the package is plain
// JavaScript with no file to locate at run time. Runs before tsup, tsc and vitest.
import { writeFile } from "node:fs/promises";
import asc from "assemblyscript/asc";
import { build } from "esbuild";

async function embedKernel() {
  let binary;
  const { error, stderr } = await asc.main(
    [
      "src/kernel/assembly/index.ts",
      ...["--outFile", "kernel.wasm", "-O3", "--noAssert", "--runtime", "stub", "--use", "abort="],
      ...["--enable", "simd,threads", "--importMemory", "--noExportMemory", "--sharedMemory"],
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
  await embed(
    "src/kernel/binary.generated.ts",
    "KERNEL_BASE64",
    Buffer.from(binary).toString("base64"),
  );
}

async function embedWorker() {
  const { outputFiles } = await build({
    entryPoints: ["src/executor/worker-main.ts"],
    bundle: true,
    minify: true,
    format: "iife",
    platform: "neutral",
    target: "es2022",
    write: false,
    banner: { js: "/* Includes pure-rand (MIT licence, © Nicolas Dubien). */" },
  });
  await embed("src/executor/worker.generated.ts", "WORKER_SOURCE", outputFiles[0].text);
}

function embed(path, name, text) {
  return writeFile(path, `export const ${name}: string = ${JSON.stringify(text)};\n`);
}

await embedKernel();
await embedWorker();
