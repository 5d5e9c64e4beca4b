// The sub-problems of a program: which of some steps of ±1 to take from a point.
import { IsingModel } from "../../problem/ising-model";
import { COMPUTED, hasTrait } from "../../problem/program";
import { bitsToSpinTerms } from "../../problem/terms";
import { compare } from "../../search/candidate";
import {
  bitsForSteps,
  exactStepProblem,
  stepsWithinBits,
} from "../../search/constrained/exact-step-problem";
import type { Points } from "../../search/constrained/prepared-program";
import { afterSteps, chooseSteps, stepProblem } from "../../search/constrained/step-problem";
import type { ElitePool } from "../../search/elite-pool";
import type { Chooser, Incumbent, SubProblem } from "./sub-problem";

/** A row couples all its steps, so larger sub-problems would take too long to write down. */
const MOST_STEPS = 400;

/** Chooses steps from a point, mostly towards a member of the pool. */
export function stepChooser(points: Points, pool: ElitePool<Float64Array>): Chooser<Float64Array> {
  const { program } = points;
  // The effect of a step on computed variables and on longer products is not linear.
  const isIndirect =
    hasTrait(program, COMPUTED) || program.first.some((factor) => factor >= points.size);
  const problemOf = isIndirect ? exactStepProblem : stepProblem;
  const subProblemOf = (
    values: Float64Array,
    steps: ReturnType<typeof chooseSteps>,
  ): SubProblem<Float64Array> => ({
    build: () => IsingModel.fromTerms(bitsToSpinTerms(problemOf(program, values, steps))),
    initial: new Int8Array(isIndirect ? bitsForSteps(steps.length) : steps.length).fill(-1),
    merge(incumbent: Incumbent<Float64Array>, spins: Int8Array): boolean {
      const taken = steps.filter((_, place) => spins[place] > 0);
      if (taken.length === 0) return false;
      const base = points.valuesOf(incumbent.solution);
      for (const { variable } of taken) base[variable] = values[variable];
      const candidate = points.candidateAt(afterSteps(program, base, taken));
      if (compare(candidate, incumbent) >= 0) return false;
      Object.assign(incumbent, candidate);
      return true;
    },
  });
  return async (target) => {
    const { members } = pool;
    return async (sizes, random) =>
      sizes.flatMap((size) => {
        const other = members[random.below(members.length)] ?? target;
        const count = isIndirect ? stepsWithinBits(size) : Math.min(MOST_STEPS, size);
        const steps = chooseSteps(program, target.solution, other.solution, count, random);
        return steps.length > 0 ? [subProblemOf(target.solution, steps)] : [];
      });
  };
}
