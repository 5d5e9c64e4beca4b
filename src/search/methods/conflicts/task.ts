import { Random } from "../../../support/random";
import type { Steps } from "../../../support/steps";
import type { PointOutcome } from "../../candidate";
import type { ConflictPart } from "../../parts/conflicts";
import { PartSearch } from "../part-search";
import type { ProgramWorkspace } from "../workspace";

/** Local search with edge weights, for independent sets and vertex covers. */
export interface ConflictTask {
  readonly start?: Float64Array;
  readonly work: number;
  readonly seed: number;
}

export function conflictRunner(
  workspace: ProgramWorkspace,
): (task: ConflictTask) => Steps<PointOutcome> {
  const { kernel } = workspace.arena;
  const part = workspace.prepared.parts.conflicts as ConflictPart;
  const handle = kernel.newConflictSearch(part.graph, part.rest.program, part.rest.roles);
  const search = new PartSearch(workspace, part, handle);
  return function* ({ start, work, seed }): Steps<PointOutcome> {
    search.beginTask(start, new Random(seed));
    kernel.beginConflictSearch(handle);
    yield* search.advanceTo(work, (limit) => kernel.advanceConflictSearch(handle, limit));
    return search.outcome();
  };
}
