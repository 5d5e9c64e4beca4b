import { forEachNeighbour } from "../../problem/couplings";
import type { IsingModel } from "../../problem/ising-model";
import type { Terms } from "../../problem/terms";
import {
  CHECKED_APART,
  check,
  checkOptions,
  integerRule,
  numberRule,
  POSITIVE,
} from "../../support/checks";
import { QuboError } from "../../support/errors";
import { Random } from "../../support/random";
import { checkFits } from "../answers";
import type { IsingAnswer, IsingMachine, MachineContext } from "../ising-machine";
import { DELAY, pause } from "../waiting";
import { type Adjacency, adjacencyOf, type HardwareGraph } from "./hardware-graph";
import { divisorFor, type Range } from "./range";

/** Options for {@link emulatedAnnealer}: a graph, and the device's limits. */
export interface EmulatedAnnealerOptions extends HardwareGraph {
  /** The range of a field. Default 4. */
  maxField?: number;
  /** The range of a coupling. Default 1. */
  maxCoupling?: number;
  /** The standard deviation of the error on each coefficient, over `maxCoupling`. Default 0.01. */
  noise?: number;
  /** The samples of a call. Default 1. */
  reads?: number;
  /** The sweeps of one anneal. Default 200. */
  sweeps?: number;
  /** How long each call waits, which it reports as device time. Default 0. */
  latencyMs?: number;
}

/** The first and the last temperature, over `maxCoupling`. */
const [HOT, COLD] = [1.5, 0.02];
const UPDATES_PER_TURN = 300_000;

/** The nodes in use, with their coefficients as the device realises them. */
interface Programmed {
  readonly nodes: number[];
  readonly fields: Float64Array;
  readonly neighbours: number[][];
  readonly weights: number[][];
}

/**
 * Software with the limits of a sparse annealer. It scales a problem into its range, adds Gaussian
 * noise, and anneals from random spins. It refuses couplings off its graph, so wrap it in
 * {@link embedOnGraph}. The same problem and seed give the same answer.
 */
export function emulatedAnnealer(options: EmulatedAnnealerOptions): IsingMachine {
  checkOptions("options", options, {
    size: CHECKED_APART,
    edges: CHECKED_APART,
    maxField: POSITIVE,
    maxCoupling: POSITIVE,
    noise: numberRule(0, 1),
    reads: integerRule(1, 10_000),
    sweeps: integerRule(1),
    latencyMs: DELAY,
  });
  const { size, edges, maxField = 4, maxCoupling = 1, noise = 0.01 } = options;
  const { reads = 1, sweeps = 200, latencyMs = 0 } = options;
  check("options.size", size, integerRule(2, 2 ** 20), "INVALID_OPTION");
  const graph = adjacencyOf(edges, size);
  const range: Range = { maxField: maxField / maxCoupling, maxCoupling: 1 };
  return {
    size,
    async solve(problem: IsingModel, { seed, signal }: MachineContext): Promise<IsingAnswer> {
      checkFits(problem, size);
      const random = new Random(seed);
      const device = program(problem.terms, graph, range, () => noise * gaussian(random));
      await pause(latencyMs, signal);
      const samples: Int8Array[] = [];
      for (let updates = 0; samples.length < reads; ) {
        const spins = new Int8Array(problem.size).fill(1);
        for (const node of device.nodes) spins[node] = 2 * random.below(2) - 1;
        for (let left = sweeps - 1; left >= 0; left--) {
          sweep(device, spins, COLD * (HOT / COLD) ** (left / sweeps), random);
          updates += device.nodes.length;
          if (updates < UPDATES_PER_TURN) continue;
          updates = 0;
          await pause(1, signal);
        }
        samples.push(spins);
      }
      return { samples, deviceTimeMs: latencyMs };
    },
  };
}

function program(terms: Terms, graph: Adjacency, range: Range, error: () => number): Programmed {
  const { size, linear, couplings } = terms;
  const divisor = divisorFor(terms, range);
  const nodes = [...linear.keys()].filter((i) => linear[i] || couplings.rowMagnitudes[i]);
  const device: Programmed = { nodes, fields: new Float64Array(size), neighbours: [], weights: [] };
  for (const i of nodes) [device.neighbours[i], device.weights[i]] = [[], []];
  for (const i of nodes) {
    if (graph[i].length === 0) throw offGraph(`Node ${i} is dead, and has a coefficient`);
    device.fields[i] = linear[i] / divisor + error();
    forEachNeighbour(couplings, i, (j, weight) => {
      if (j < i) return;
      if (!graph[i].includes(j)) throw offGraph(`The coupling (${i}, ${j}) is on no edge`);
      const realised = weight / divisor + error();
      device.neighbours[i].push(j);
      device.neighbours[j].push(i);
      device.weights[i].push(realised);
      device.weights[j].push(realised);
    });
  }
  return device;
}

function offGraph(found: string): QuboError {
  const expected = "a problem on the device's graph (wrap the device in embedOnGraph)";
  return new QuboError("INVALID_INPUT", `${found}; expected ${expected}.`);
}

function sweep(device: Programmed, spins: Int8Array, temperature: number, random: Random): void {
  for (const i of device.nodes) {
    const [neighbours, weights] = [device.neighbours[i], device.weights[i]];
    let field = device.fields[i];
    for (let k = 0; k < neighbours.length; k++) field += weights[k] * spins[neighbours[k]];
    const rise = (-2 * spins[i] * field) / temperature;
    if (rise < 0 || (rise < 12 && random.fraction() < Math.exp(-rise))) spins[i] *= -1;
  }
}

function gaussian(random: Random): number {
  const radius = Math.sqrt(-2 * Math.log(1 - random.fraction()));
  return radius * Math.cos(2 * Math.PI * random.fraction());
}
