import type { Steps } from "../../../support/steps";
import type { PointOutcome } from "../../candidate";
import { SLICE_WORK } from "../../constrained/prepared-program";
import { newPoints, type ProgramWorkspace } from "../workspace";

/** Local search with row weights, for programs without products in their rows. */
export interface WeightingTask {
  readonly start?: Float64Array;
  readonly work: number;
  /** The least number of steps for which a variable that has moved stays. */
  readonly tenure: number;
  /** The most variables that are looked at for a move that lowers the objective. */
  readonly sample: number;
  readonly seed: number;
}

export function weightingRunner(
  workspace: ProgramWorkspace,
): (task: WeightingTask) => Steps<PointOutcome> {
  const { arena } = workspace;
  const { image, precision } = workspace.prepared;
  const points = workspace.part(newPoints);
  const { kernel } = arena;
  const search = kernel.newWeighting(image.program);
  const [values, best] = [kernel.valuesOf(search), kernel.bestOf(search)].map((address) =>
    arena.doubles(address, points.size),
  );
  return function* ({ start, work, tenure, sample, seed }): Steps<PointOutcome> {
    values.set(points.valuesOf(start));
    kernel.beginWeighting(search, seed, precision.leastGain, tenure, sample);
    let [end, violation] = [kernel.workOf(search) + work, kernel.violationOf(search)];
    while (kernel.workOf(search) < end) {
      const hasMore = kernel.advanceWeighting(
        search,
        Math.min(end, kernel.workOf(search) + SLICE_WORK),
      );
      if (!hasMore || (yield)) break;
      // A task that is still closing in on a feasible point takes more time.
      const left = kernel.violationOf(search);
      if (left > 0 && left < 0.9 * violation)
        [end, violation] = [kernel.workOf(search) + work, left];
    }
    return {
      ...points.candidateAt(best),
      moves: kernel.movesOf(search),
      work: kernel.workOf(search),
    };
  };
}
