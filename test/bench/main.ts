// Runs one benchmark by name, or lists them: npm run bench -- NAME [flags]
import { fileURLToPath } from "node:url";

const BENCHMARKS: Readonly<Record<string, string>> = {
  dense: "dense matrices, beside native solvers",
  sparse: "Gset graphs, beside native solvers",
  models: "models with constraints, beside HiGHS and PRINTEMPS",
  miplib: "MIPLIB 2017, beside native HiGHS, SCIP and Local-MIP",
  reals: "lot sizing and unit commitment with highsMethod, beside HiGHS alone",
  penalties: "matrices with their constraints squared in, beside MQLib and their models",
  textbook: "colourings, tours, assignments, job shops, routes and glasses",
  applications: "tours, routes, schedules, packings and rosters, beside HGS-CVRP and CP-SAT",
  "one-hot": "a tour and a colouring as matrices, beside native solvers",
  families: "packings, equations and uneven weights, beside native solvers",
  shapes: "fading couplings, hierarchies, kernels and other shapes, beside MQLib",
  proofs: "bounds and proofs of matrices",
  hits: "runs that reach the best-known values of the dense matrices",
  optima: "time to the optimum of small problems",
  kernel: "tabu moves a second, beside a plain loop",
  limits: "the hot loops, beside a native build and the bandwidth of the memory",
  threads: "two threads against one",
  sizes: "time and memory as a full matrix grows",
  scaling: "time and memory as a sparse graph grows",
  torus: "a million spins",
  memory: "the peak memory of p7000.3",
  latency: "stalls of the event loop, and small calls",
  server: "many calls at once, and memory over 10,000",
  ablation: "the default strategy with one piece left out",
  "model-ablation": "the search of models with one method left out",
  paper: "the IC-D²S paper's experiments on Beasley's problems",
  "paper-large": "its Table 3, on Palubeckis's problems (hours)",
  "paper-ablations": "its ablations and other readings, on the same problems",
  "machine-worth": "what an Ising machine gains",
  sampler: "reads a second, beside the annealer of dwave-samplers",
  embedding: "cliques and sub-problems on sparse devices",
  "model-build": "the time and memory that very large models take",
  formulas: "LABS, planted 3-SAT, and MaxSAT beside PRINTEMPS",
  load: "the time to read a large file",
  checkpoint: "the cost of saving a run",
  browser: "Chromium beside Node",
  cluster: "two workers against one, through Redis",
};

const [name] = process.argv.splice(2, 1);
if (Object.hasOwn(BENCHMARKS, name)) {
  const script = new URL(`${name}.ts`, import.meta.url);
  // Some benchmarks start themselves again in a new process.
  process.argv[1] = fileURLToPath(script);
  await import(script.href);
} else {
  if (name !== undefined) console.error(`There is no benchmark "${name}"; expected one of these.`);
  console.log("npm run bench -- NAME [flags]\n");
  const width = Math.max(...Object.keys(BENCHMARKS).map((known) => known.length));
  for (const [known, subject] of Object.entries(BENCHMARKS)) {
    console.log(`  ${known.padEnd(width)}  ${subject}`);
  }
  process.exitCode = name === undefined ? 0 : 2;
}
