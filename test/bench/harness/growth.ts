import { borrowArenaFor } from "../../../src/kernel/image";
import { Landscape } from "../../../src/kernel/landscape";
import { Replicas } from "../../../src/kernel/replicas";
import { analyse } from "../../../src/search/structure";
import { layOut } from "../../../src/solve/prepare";
import { Random } from "../../../src/support/random";
import { complete } from "../../../src/support/steps";
import type { Bench } from "./bench";
import { decimal, duration, megabytes, rounded } from "./figures";
import { type Instance, loadQubo } from "./instances";
import { table } from "./report";

const SWEEPS = { dense: 4, sparse: 100 };

export interface SizedInstance {
  instance: Instance;
  terms: number;
}

/** Publishes what each problem costs on one thread, in all and for each of its terms. */
export async function publishGrowth(
  bench: Bench,
  problems: readonly SizedInstance[],
  seconds: number,
): Promise<void> {
  const rows: string[][] = [];
  for (const problem of problems) rows.push(await costs(bench, problem, seconds));
  bench.publish([
    table(["Variables", "Terms", "Building", "Set-up", "Sweep", "Memory"], rows),
    `One thread; memory over a run of ${seconds} s. In brackets: the cost for each term.`,
  ]);
}

async function costs(bench: Bench, { instance, terms }: SizedInstance, seconds: number) {
  const options = { seed: 1, threads: 1, timeLimitMs: 1000 * seconds };
  const run = await bench.measure({ instance, cold: true, options });
  const { setUpMs, sweepMs } = await timeParts(instance);
  const bytes = run.peakBytes - run.idleBytes;
  const time = (ms: number): string => `${duration(ms)} (${rounded((1e6 * ms) / terms)} ns)`;
  return [
    decimal(run.variables),
    decimal(terms),
    ...[run.loadMs, setUpMs, sweepMs].map(time),
    `${megabytes(bytes)} (${rounded(bytes / terms)} B)`,
  ];
}

/** A whole run mixes methods, so these are timed apart. */
async function timeParts(instance: Instance) {
  const { terms } = await loadQubo(instance);
  const began = performance.now();
  const found = complete(analyse(terms));
  const arena = borrowArenaFor(found.terms);
  const { image, asGraph } = complete(layOut(arena, found));
  const setUpMs = performance.now() - began;

  const random = new Random(1);
  let sweep: (count: number) => void;
  if (asGraph) {
    const replicas = new Replicas(arena, asGraph.graph.size);
    sweep = (sweeps) =>
      complete(replicas.anneal(asGraph.rows, { sweeps, hot: 0.4, cold: 0.1 }, random));
  } else {
    const landscape = new Landscape(arena, image);
    complete(landscape.fields.startAt(random.bits(image.size)));
    const plan = { tenure: Math.ceil(image.size / 200), tenureSpread: 10, patience: Infinity };
    sweep = (count) => complete(landscape.walk({ ...plan, moves: count * image.size }, 1));
  }
  const count = SWEEPS[terms.couplings.kind];
  sweep(count);
  const warm = performance.now();
  sweep(count);
  return { setUpMs, sweepMs: (performance.now() - warm) / count };
}
