import { LearningSearch } from "../../../kernel/learning-search";
import type { Steps } from "../../../support/steps";
import type { PointOutcome } from "../../candidate";
import type { PreparedProgram } from "../../constrained/prepared-program";
import { Incumbent } from "../branch-and-bound/incumbent";
import { suitsTrees } from "../branch-and-bound/tree-method";
import type { ProgramWorkspace } from "../workspace";

/** Conflict-driven search for a better point than `start`. The program must be linear. */
export interface LearningTask {
  readonly start?: Float64Array;
  readonly work: number;
  /** Whether it always goes back to the values of the best point, and not to its own last ones. */
  readonly isGuided: boolean;
  /** Whether it sets the variables with a cost first, to their cheapest values. */
  readonly isOptimistic: boolean;
  readonly seed: number;
}

export function* learn(task: LearningTask, workspace: ProgramWorkspace): Steps<PointOutcome> {
  const { lower, upper } = workspace.prepared.program;
  const search = workspace.part(newLearningSearch);
  const incumbent = new Incumbent(workspace, task);
  search.reset(task.seed);
  search.lower.set(lower);
  search.upper.set(upper);
  search.guide.set(incumbent.best.solution);
  yield* incumbent.search(search, task, task.work);
  return { ...incumbent.best, moves: search.nodes, work: search.work + incumbent.work };
}

export function newLearningSearch({ arena, prepared }: ProgramWorkspace): LearningSearch {
  return new LearningSearch(arena, prepared.image, prepared.program.lower.length);
}

export function suitsLearning(prepared: PreparedProgram): boolean {
  return prepared.hasLearningKernel && suitsTrees(prepared);
}
