import type { Steps } from "../../../support/steps";
import type { PointOutcome } from "../../candidate";
import { SLICE_WORK } from "../../constrained/prepared-program";
import { newPoints, type ProgramWorkspace } from "../workspace";

/** Local search with edge weights, for independent sets and vertex covers. */
export interface ConflictTask {
  readonly start?: Float64Array;
  readonly work: number;
  readonly seed: number;
}

export function conflictRunner(
  workspace: ProgramWorkspace,
): (task: ConflictTask) => Steps<PointOutcome> {
  const { arena } = workspace;
  const { image, precision } = workspace.prepared;
  const points = workspace.part(newPoints);
  const { kernel } = arena;
  const search = kernel.newConflictSearch(image.program);
  const values = arena.doubles(kernel.conflictStart(search), points.size);
  const best = arena.doubles(kernel.conflictBest(search), points.size);
  return function* ({ start, work, seed }): Steps<PointOutcome> {
    values.set(points.valuesOf(start));
    kernel.beginConflictSearch(search, seed, precision.leastGain);
    while (kernel.workOf(search) < work) {
      kernel.advanceConflictSearch(search, kernel.workOf(search) + SLICE_WORK);
      if (yield) break;
    }
    return {
      ...points.candidateAt(best),
      moves: kernel.movesOf(search),
      work: kernel.workOf(search),
    };
  };
}
