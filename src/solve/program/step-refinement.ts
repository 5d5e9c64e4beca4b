import { IsingModel } from "../../problem/ising-model";
import { COMPUTED, hasTrait } from "../../problem/program";
import { bitsToSpinTerms } from "../../problem/terms";
import { type Candidate, compare } from "../../search/candidate";
import {
  bitsForSteps,
  exactStepProblem,
  stepsWithinBits,
} from "../../search/constrained/exact-step-problem";
import type { Points } from "../../search/constrained/prepared-program";
import { afterSteps, chooseSteps, stepProblem } from "../../search/constrained/step-problem";
import type { ElitePool } from "../../search/elite-pool";
import type { Refinement } from "../auto/sub-problem-selector";
import type { MachineLink } from "../machine-link";
import type { Run } from "../run";

/** A row couples all its steps, so larger sub-problems would take too long to write down. */
const MOST_STEPS = 400;

/** Has the machine choose among steps from a program's solution, and keeps the choices that help.
 * Without a pool there is no search, and `points` need not be those of the problem being searched. */
export function stepRefinement(
  run: Run,
  link: MachineLink,
  points: Points,
  pool?: ElitePool,
): Refinement {
  const { program } = points;
  // Steps act on computed variables and on longer products in ways that no slope shows.
  const isIndirect =
    hasTrait(program, COMPUTED) || program.first.some((factor) => factor >= points.size);
  const problemOf = isIndirect ? exactStepProblem : stepProblem;
  return async (target) => {
    const values = points.valuesOf(target.solution);
    const others = pool?.members ?? [];
    return async (count, random) => {
      const blocks = link
        .nextSizes(count)
        .map((size) => {
          const other = points.valuesOf((others[random.below(others.length)] ?? target).solution);
          return chooseSteps(
            program,
            values,
            other,
            isIndirect ? stepsWithinBits(size) : Math.min(MOST_STEPS, size),
            random,
          );
        })
        .filter((steps) => steps.length > 0);
      const samples = blocks.map((steps) =>
        link.sample(
          () => IsingModel.fromTerms(bitsToSpinTerms(problemOf(program, values, steps))),
          {
            initial: new Int8Array(isIndirect ? bitsForSteps(steps.length) : steps.length).fill(-1),
            seed: random.uint32(),
          },
        ),
      );
      let best: Candidate = target;
      for (const [k, sample] of samples.entries()) {
        const { spins, isFromMachine } = await sample;
        const taken = blocks[k].filter((_, place) => spins[place] > 0);
        if (taken.length === 0) continue;
        const base = points.valuesOf(best.solution);
        for (const { variable } of taken) base[variable] = values[variable];
        const candidate = points.candidateAt(afterSteps(program, base, taken));
        if (run.ended.aborted || compare(candidate, best) >= 0) continue;
        best = candidate;
        if (pool) run.remember(best);
        if (isFromMachine) run.stats.machineImprovements++;
      }
      return best;
    };
  };
}
