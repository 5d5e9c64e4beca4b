// Compiles the kernel and bundles the workers into source files, so that the package is plain
// JavaScript with no file to locate at run time. Runs before tsup, tsc and vitest.
import { writeFile } from "node:fs/promises";
import { deflateRawSync } from "node:zlib";
import { build } from "esbuild";
import { bindingsOf, exportsOf } from "./compile-bindings.mjs";
import { compileKernel } from "./compile-kernel.mjs";
import { withExports } from "./split-kernel.mjs";

const ASSEMBLY = "src/kernel/assembly";
/** What TypeScript sees of the kernel. */
const BINDINGS = {
  interfaces: { KernelExports: `${ASSEMBLY}/index`, BoundsExports: `${ASSEMBLY}/bounds` },
  records: [
    `${ASSEMBLY}/walk/Walk`,
    `${ASSEMBLY}/replicas/RowHeader`,
    `${ASSEMBLY}/replicas/RowEntry`,
    `${ASSEMBLY}/constrained/program/Program`,
    `${ASSEMBLY}/constrained/compound-move/RowRoles`,
    `${ASSEMBLY}/constrained/path-search/BlockPaths`,
    `${ASSEMBLY}/constrained/price-search/LinkedBlocks`,
    `${ASSEMBLY}/parts/assignment/Assignment`,
    `${ASSEMBLY}/parts/choices/Choices`,
    `${ASSEMBLY}/parts/route-plan/Routing`,
    `${ASSEMBLY}/parts/schedule/Shop`,
    `${ASSEMBLY}/relaxations/relaxation/ContractedGraph`,
    `${ASSEMBLY}/expressions/graph/Graph`,
    `${ASSEMBLY}/expressions/tour-search/Trip`,
    `${ASSEMBLY}/expressions/fleet/Fleet`,
    `${ASSEMBLY}/expressions/timing/Timing`,
    `${ASSEMBLY}/expressions/project/Project`,
    `${ASSEMBLY}/expressions/workshop/Workshop`,
  ],
};

/** What the searches of expression graphs call, beside their own exports. */
const SHARED_WITH_GRAPHS = [
  ...[
    "beginPartTask",
    "workOf",
    "movesOf",
    "valuesOf",
    "bestOf",
    "bestPriceOf",
    "roundBestOf",
    "roundPriceOf",
  ],
  ...["beginAssignment", "advanceAssignment", "beginCriticalPath", "advanceCriticalPath"],
];

/** The whole kernel is a file for hosts that compile ahead. All others get it in three parts, of which `solveQubo` needs one. */
async function embedKernel() {
  const { binary, program } = await compileKernel([`${ASSEMBLY}/index.ts`, "-O3", "--noAssert"]);
  await writeFile("src/kernel/bindings.generated.ts", bindingsOf(program, BINDINGS));
  await writeFile("src/kernel/kernel.wasm", binary);
  const [ofGraphs, ofLearning] = ["expressions", "learning"].map(
    (folder) => new Map(exportsOf(program.filesByName.get(`${ASSEMBLY}/${folder}/index`))),
  );
  const part = (isKept) =>
    deflateRawSync(withExports(binary, isKept), { level: 9 }).toString("base64");
  await embed(
    "src/kernel/binary.generated.ts",
    "PACKED_KERNEL",
    part((name) => !ofGraphs.has(name) && !ofLearning.has(name)),
  );
  await embed(
    "src/kernel/learning-binary.generated.ts",
    "PACKED_LEARNING_KERNEL",
    part((name) => ofLearning.has(name)),
  );
  await embed(
    "src/kernel/graph-binary.generated.ts",
    "PACKED_GRAPH_KERNEL",
    part((name) => ofGraphs.has(name) || SHARED_WITH_GRAPHS.includes(name)),
  );
}

async function embedWorker(entry, platform, path, name) {
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    format: "iife",
    platform,
    target: "es2022",
    write: false,
    banner: { js: "/* Includes pure-rand (MIT licence, © Nicolas Dubien). */" },
  });
  await embed(path, name, outputFiles[0].text);
}

function embed(path, name, text) {
  return writeFile(path, `export const ${name}: string = ${JSON.stringify(text)};\n`);
}

await embedKernel();
await embedWorker(
  "src/executor/worker-main.ts",
  "neutral",
  "src/executor/worker.generated.ts",
  "WORKER_SOURCE",
);
await embedWorker(
  "src/highs/worker/main.ts",
  "node",
  "src/highs/worker.generated.ts",
  "HIGHS_WORKER_SOURCE",
);
