// The kernel's hot loops beside the same loops in C, and beside the bandwidth of the memory.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { borrowArenaFor, buildImage } from "../../src/kernel/image";
import { Landscape } from "../../src/kernel/landscape";
import { padded } from "../../src/kernel/lanes";
import { Replicas } from "../../src/kernel/replicas";
import { analyse } from "../../src/search/structure";
import { layOut } from "../../src/solve/prepare";
import { Random } from "../../src/support/random";
import { complete } from "../../src/support/steps";
import { Bench } from "./harness/bench";
import { decimal, rounded } from "./harness/figures";
import { benchmarkCommand, type CommonFlags } from "./harness/flags";
import { loadQubo, randomInstance, torusInstance } from "./harness/instances";
import { table } from "./harness/report";

/** A loop, and what one of its steps reads of the problem and does in 128-bit operations. */
interface Loop {
  label: string;
  nativeName: string;
  size: number;
  bytes: number;
  operations: number;
  /** Returns the steps that it took. */
  run(): number;
}

const ROUNDS = 5;
const ROWS = 40_000;

const flags = benchmarkCommand("Times the kernel's loops beside a native build of them.")
  .option("--cc <path>", "the C compiler", "cc")
  .parse()
  .opts<CommonFlags & { cc: string }>();
const bench = new Bench("limits", flags);
const native = join(flags.cache, "limits");
execFileSync(flags.cc, ["-O3", "-march=native", "test/bench/limits.c", "-o", native]);
const random = new Random(1);

async function denseLoops(size: number): Promise<Loop[]> {
  const { terms } = await loadQubo(randomInstance(size));
  const arena = borrowArenaFor(terms);
  const image = complete(buildImage(arena, terms));
  const bytes = padded(size);
  const landscape = new Landscape(arena, image);
  complete(landscape.fields.startAt(random.bits(size)));
  const plan = { tenure: Math.ceil(size / 200), tenureSpread: 10, moves: ROWS, patience: Infinity };
  const [pulls, sums] = [0, 1].map(() => arena.allocate(Float64Array, bytes).fill(0).byteOffset);
  const changes = arena.allocate(Int32Array, 2 * ROWS);
  changes.set(changes.map((_, k) => (k % 2 ? 1 : random.below(size))));
  const spread = (): number => {
    arena.kernel.applyChanges(
      image.lanes,
      pulls,
      sums,
      image.weights,
      bytes,
      changes.byteOffset,
      ROWS,
    );
    return ROWS;
  };
  const tabu = (): number => complete(landscape.walk(plan, 1)).moves;
  // For 8 weights, tabu has three loads, a product, a sum, a minimum and a store. Bifurcation has
  // a load, a product and a sum, and shares a load and a store among four rows.
  return [
    { label: "Tabu move", nativeName: "tabu", operations: (7 * bytes) / 8, run: tabu },
    { label: "Bifurcation row", nativeName: "spread", operations: (3.5 * bytes) / 8, run: spread },
  ].map((loop) => ({ ...loop, size, bytes }));
}

async function sweepLoop(side: number): Promise<Loop> {
  const found = complete(analyse((await loadQubo(torusInstance(side))).terms));
  const arena = borrowArenaFor(found.terms);
  const { graph, rows } = complete(layOut(arena, found)).asGraph;
  const replicas = new Replicas(arena, graph.size);
  const sweeps = Math.ceil(1e8 / graph.size);
  const run = (): number => {
    complete(replicas.anneal(rows, { sweeps, hot: 0.4, cold: 0.1 }, random));
    return sweeps * graph.size;
  };
  // A row of 48 bytes and a state of 16. Each of four neighbours takes four operations.
  const label = "Annealing, a spin of a torus";
  return { label, nativeName: "sweep", size: side ** 2, bytes: 64, operations: 16 + 9, run };
}

function nativeNanoseconds(name: string, size: number): number {
  return Number(execFileSync(native, [name, String(size)], { encoding: "utf8" }));
}

function rowOf({ label, nativeName, size, bytes, operations, run }: Loop): string[] {
  // Rows of a square matrix with as many bytes as the problem.
  const side = padded(Math.sqrt(size * bytes));
  let [ours, theirs, read] = [Infinity, Infinity, Infinity];
  for (let round = 0; round < ROUNDS; round++) {
    const began = performance.now();
    const steps = run();
    ours = Math.min(ours, (1e6 * (performance.now() - began)) / steps);
    theirs = Math.min(theirs, nativeNanoseconds(nativeName, size));
    read = Math.min(read, nativeNanoseconds("read", side));
  }
  return [
    label,
    ...[size, bytes, operations].map((count) => decimal(count)),
    ...[ours, theirs].map((time) => `${rounded(time)} ns`),
    ...[bytes / ours, side / read].map((speed) => `${rounded(speed)} GB/s`),
  ];
}

const rows: string[][] = [];
for (const size of [2000, 7000]) rows.push(...(await denseLoops(size)).map(rowOf));
for (const side of [317, 1000]) rows.push(rowOf(await sweepLoop(side)));
bench.publish([
  table(
    ["Step", "Variables", "Bytes", "Vector operations", "Ours", "Native", "We read", "Bandwidth"],
    rows,
  ),
  `The best of ${ROUNDS} alternating rounds.`,
]);
