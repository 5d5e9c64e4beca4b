import {
  heuristicMachine,
  MutationAnnealer,
  type MutationOptions,
  type QuboMatrix,
  type Solution,
} from "icd2s";
import { d2ts } from "../../../examples/d2ts";
import { paperLoop } from "../../../examples/paper-loop";
import { qbsolvLoop } from "../../../examples/qbsolv-loop";
import { ranked } from "../../../src/search/ranking";
import { Random } from "../../../src/support/random";

type Baseline = (q: QuboMatrix, seed: number) => AsyncGenerator<Solution, never>;
/** A variable's chance of flipping, from its A and the highest and lowest A of those that may. */
type Normalisation = (score: number, highest: number, lowest: number) => number;

/** The paper's loop with another reading of the "normalized value" of A. */
function normalisedBy(chanceOf: Normalisation): Baseline {
  class Annealer extends MutationAnnealer {
    override mutate(solution: Uint8Array, scores: Float64Array, options: MutationOptions) {
      const { epoch = 0, exclude = [], seed = 0 } = options;
      const open = scores.slice();
      for (const i of Array.from(exclude)) open[i] = -1e9;
      const chosen = ranked(open, Math.round((open.length - exclude.length) * this.rate(epoch)));
      const [highest, lowest] = [open[chosen[0]], open[chosen[chosen.length - 1]]];
      const [bits, random] = [solution.slice(), new Random(seed)];
      for (const i of chosen)
        if (random.fraction() < chanceOf(open[i], highest, lowest)) bits[i] ^= 1;
      return bits;
    }
  }
  return (q, seed) => paperLoop(q, heuristicMachine(), new Random(seed), new Annealer());
}

/** Loops from public parts, each of which yields its best solution after every epoch. */
export const BASELINES = {
  d2ts,
  "qbsolv-loop": qbsolvLoop,
  "a-over-highest": normalisedBy((score, highest) => score / highest),
  "a-within-subset": normalisedBy(
    (score, highest, lowest) => (score - lowest) / (highest - lowest),
  ),
} satisfies Record<string, Baseline>;
