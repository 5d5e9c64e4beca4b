import { type Couplings, forEachNeighbour } from "../../problem/couplings";
import type { Terms } from "../../problem/terms";
import type { BifurcationTask } from "../../search/dense/bifurcation-task";
import { alignedWith } from "../../search/elite-pool";
import { type Random, scatteredIndices } from "../../support/random";
import type { SolveOptions } from "../options";
import { between, type Method } from "./method";
import { tabuMethod, tabuPlan } from "./tabu-method";

/** On smaller problems tabu search alone is as quick. */
const BIFURCATION_FROM = 200;
/** A stiffer matrix, such as one with a penalty on a sum, needs time steps too short to pay. */
const MOST_STIFFNESS = 50;
const SAMPLED_ROWS = 32;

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
export function denseMethods({ size, couplings }: Terms, options: SolveOptions): Method[] {
  const spectrum = size >= BIFURCATION_FROM && estimateSpectrum(couplings);
  if (!spectrum || spectrum.stiffness > MOST_STIFFNESS) return [tabuMethod(size, options, 2, 0)];
  const taskFor = (plan: BifurcationPlan, random: Random): BifurcationTask => ({
    ...bifurcationTask(plan, spectrum, random),
    polish: tabuPlan(size, 0.5, options),
  });
  const fresh: Method = {
    name: "bifurcation",
    weight: 0.6,
    needs: 0,
    task({ random, index }) {
      // The first tasks are quick and nearly straight. Later ones seek out other basins.
      const progress = Math.min(1, (1 + index) / 8);
      const duration = 80 + 100 * progress;
      return taskFor({ parents: [], duration, spring: 1, mostTilt: 0.15 * progress }, random);
    },
  };
  const bred: Method = {
    name: "recombination",
    weight: 2,
    needs: 8,
    task({ pool, random }) {
      const parents = pool.draw(2, random);
      const [duration, spring] = [between(random, 40, 120), between(random, 0.5, 0.7)];
      return taskFor({ parents, duration, spring, mostTilt: 0.35 }, random);
    },
  };
  const suitsBifurcation = size >= 1000 && spectrum.stiffness < 4;
  return [fresh, bred, tabuMethod(size, options, suitsBifurcation ? 0.2 : 1.5, 1)];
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
    jitter: parents.length === 0 ? 1 : 0.1,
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

/** From a few rows. A matrix whose weights are all alike has none to speak of. */
function estimateSpectrum(couplings: Couplings): Spectrum | undefined {
  const unit = Math.abs(couplings.scale) * couplings.largest;
  let [sum, squares] = [0, 0];
  for (const i of scatteredIndices(SAMPLED_ROWS, couplings.size)) {
    forEachNeighbour(couplings, i, (_, weight) => {
      sum += weight / unit / SAMPLED_ROWS;
      squares += (weight / unit) ** 2 / SAMPLED_ROWS;
    });
  }
  const variance = squares - sum ** 2 / (couplings.size - 1);
  if (variance < 1e-9) return undefined;
  const lean = Math.max(1, sum / Math.sqrt(variance));
  return { field: Math.sqrt(variance) * unit, stiffness: lean + 1 / lean };
}
