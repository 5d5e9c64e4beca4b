import type { Couplings } from "../../problem/couplings";
import type { Terms } from "../../problem/terms";
import type { BifurcationTask } from "../../search/dense/bifurcation-task";
import { alignedWith } from "../../search/elite-pool";
import type { Random } from "../../support/random";
import type { SolveOptions } from "../options";
import { isAgainstTheClock } from "./effort";
import { between, type Method } from "./method";
import type { RowSample } from "./row-sample";
import { multistartMethod, tabuMethod, tabuPlan } from "./tabu-method";

/** On smaller problems tabu search alone is as quick. */
const BIFURCATION_FROM = 200;
/** A stiffer matrix, such as one with a penalty on a sum, needs time steps too short to pay. */
const MOST_STIFFNESS = 50;
const LEAST_UNEVENNESS = 2.3;

/** What sets the scale of the oscillators' forces and time steps. */
interface Spectrum {
  /** The root of a typical row's squared deviations. */
  readonly field: number;
  /** The largest eigenvalue over that: 2 for a random matrix, more if weights lean to the positive. */
  readonly stiffness: number;
}

/** What one bifurcation is to do. */
interface BifurcationPlan {
  readonly parents: readonly Uint8Array[];
  readonly duration: number;
  /** At 1 the start is forgotten; at 0.5 most of it survives. */
  readonly spring: number;
  /** As a share of the field. */
  readonly mostTilt: number;
}

/** The methods for a problem that is stored as a full matrix. */
export function denseMethods(
  { size, couplings }: Terms,
  sample: RowSample,
  options: SolveOptions,
): Method[] {
  const spectrum = size >= BIFURCATION_FROM && estimateSpectrum(sample, size);
  if (!spectrum || spectrum.stiffness > MOST_STIFFNESS) return [tabuMethod(size, options, 2, 0)];
  const taskFor = (plan: BifurcationPlan, random: Random): BifurcationTask => ({
    ...bifurcationTask(plan, spectrum, random),
    polish: tabuPlan(size, 0.5, options),
  });
  const longest = longestDuration(size, options);
  const fresh: Method = {
    name: "bifurcation",
    weight: 1.2,
    needs: 0,
    task({ random, index }) {
      // The first tasks are slow and nearly straight, which finds the widest basins. Narrow ones take luck.
      const progress = Math.min(1, (1 + index) / 12);
      const duration = longest * between(random, 1 - 0.75 * progress, 1);
      return taskFor({ parents: [], duration, spring: 0.9, mostTilt: 0.17 * progress }, random);
    },
  };
  const bred: Method = {
    name: "recombination",
    weight: 2,
    needs: 2,
    largestPool: 128,
    task({ pool, random, index }) {
      const progress = Math.min(1, index / 100);
      // A lone parent has its own surroundings searched, which a far partner would lead away from.
      const parents = pool.draw(random.fraction() < progress / 2 ? 1 : 2, random);
      const duration = between(random, 40, 250) * (1.6 - 0.6 * progress);
      const spring = between(random, 0.55, 0.88);
      return taskFor({ parents, duration, spring, mostTilt: 0.13 + 0.12 * progress }, random);
    },
  };
  const isBalanced = spectrum.stiffness < 4;
  const methods = [
    fresh,
    bred,
    tabuMethod(size, options, isBalanced && size >= 1000 ? 0.2 : 1.5, 1),
  ];
  if (isBalanced && hasUnevenRows(couplings)) methods.push(multistartMethod(size, options));
  return methods;
}

/** A bifurcation that is cut off is worth little, so one takes about a quarter of the time at most. */
function longestDuration(size: number, options: SolveOptions): number {
  const limitMs = isAgainstTheClock(options) ? (options.timeLimitMs as number) : Infinity;
  return Math.max(80, Math.min(400, (5e7 * limitMs) / size ** 2));
}

/** Whether the heaviest tenth of the rows is far above the median row. */
function hasUnevenRows({ size, rowMagnitudes }: Couplings): boolean {
  const sorted = rowMagnitudes.toSorted();
  return sorted[Math.floor(0.9 * size)] > LEAST_UNEVENNESS * sorted[size >> 1];
}

function bifurcationTask(
  { parents, duration, spring, mostTilt }: BifurcationPlan,
  { field, stiffness }: Spectrum,
  random: Random,
): Omit<BifurcationTask, "polish"> {
  // A longer step than this would set the stiffest mode swinging from wall to wall.
  const timeStep = Math.sqrt(3.6 / (1 + stiffness));
  return {
    kind: "bifurcation",
    parents: parents.map((parent) => alignedWith(parents[0], parent)),
    tilt: between(random, 0, mostTilt) * field,
    drive: {
      steps: Math.ceil(duration / timeStep),
      firstSpring: spring,
      lastSpring: 0.25,
      coupling: 2 / field,
      timeStep,
    },
    seed: random.seed(),
  };
}

/** A matrix whose weights are all alike has none to speak of. */
function estimateSpectrum({ unit, sum, squares }: RowSample, size: number): Spectrum | undefined {
  const variance = squares - sum ** 2 / (size - 1);
  if (variance < 1e-9) return undefined;
  const lean = Math.max(1, sum / Math.sqrt(variance));
  return { field: Math.sqrt(variance) * unit, stiffness: lean + 1 / lean };
}
