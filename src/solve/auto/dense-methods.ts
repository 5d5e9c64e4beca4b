import { type Couplings, forEachNeighbour } from "../../model/couplings";
import type { Terms } from "../../model/terms";
import type { BifurcationTask } from "../../search/bifurcation-task";
import { alignedWith } from "../../search/elite-pool";
import type { SolveOptions } from "../options";
import { between, type Method, type Turn, tune } from "./method";
import { tabuMethod, tabuPlan } from "./tabu-method";

/** On smaller problems tabu search alone is as quick. */
const BIFURCATION_FROM = 200;
const SAMPLED_ROWS = 32;

/** The methods for a problem that is stored as a full matrix. */
export function denseMethods(terms: Terms, options: SolveOptions): Method[] {
  const { size } = terms;
  const spectrum = size >= tune("bfrom", BIFURCATION_FROM) && estimateSpectrum(terms.couplings);
  if (!spectrum) return [tabuMethod(size, options, 1, 0)];
  const { field, stiffness } = spectrum;

  const task = (
    turn: Turn,
    parents: Uint8Array[],
    steps: number,
    spring: number,
    tilt: number,
  ): BifurcationTask => ({
    kind: "bifurcation",
    parents: parents.map((parent) => alignedWith(parents[0], parent)),
    jitter: parents.length === 0 ? tune("j", 1) : 0.1,
    tilt: between(turn.random, 0, tilt) * field,
    drive: {
      steps: Math.ceil(steps),
      firstSpring: spring,
      lastSpring: tune("s1", 0.25),
      coupling: 2 / field,
      // A longer step than this would set the stiffest mode swinging from wall to wall.
      timeStep: Math.sqrt(tune("dt", 3.6) / (1 + stiffness)),
    },
    polish: tabuPlan(size, tune("pat", 0.5), options),
    seed: turn.random.seed(),
  });
  const fresh: Method = {
    name: "bifurcation",
    weight: tune("wf", 0.6),
    needs: 0,
    task: (turn) => {
      const warmth = Math.min(1, (1 + turn.index) / tune("ramp", 8));
      return task(
        turn,
        [],
        tune("K0", 80) + tune("K", 100) * warmth,
        tune("s0", 1),
        tune("rt", 0.15) * warmth,
      );
    },
  };
  const bred: Method = {
    name: "recombination",
    weight: tune("wc", 2),
    needs: tune("need", 8),
    task: (turn) =>
      task(
        turn,
        turn.pool.draw(2, turn.random),
        between(turn.random, tune("cK0", 40), tune("cK", 120)),
        between(turn.random, tune("c0", 0.5), tune("c1", 0.7)),
        tune("crt", 0.35),
      ),
  };
  return [fresh, bred, tabuMethod(size, options, tune("wt", 0.2), 1)];
}

/**
 * From a few rows: the root of a row's sum of squares, and the largest eigenvalue as a multiple of
 * it. That is 2 for a random matrix, and more if the weights lean to the positive side.
 */
function estimateSpectrum(couplings: Couplings): { field: number; stiffness: number } | undefined {
  const unit = Math.abs(couplings.scale) * couplings.largest;
  let [sum, squares] = [0, 0];
  for (let k = 0; k < SAMPLED_ROWS; k++) {
    forEachNeighbour(couplings, Math.floor(((k * 0.618034) % 1) * couplings.size), (_, weight) => {
      sum += weight / unit;
      squares += (weight / unit) ** 2;
    });
  }
  if (squares === 0) return undefined;
  const field = Math.sqrt(squares / SAMPLED_ROWS);
  const lean = Math.max(1, sum / SAMPLED_ROWS / field);
  return { field: field * unit, stiffness: lean + 1 / lean };
}
