import { Random } from "../../../support/random";
import type { Steps } from "../../../support/steps";
import type { PointOutcome } from "../../candidate";
import type { RoutingPart } from "../../parts/routing";
import { PartSearch } from "../part-search";
import type { ProgramWorkspace } from "../workspace";

/** One cooling of ruin and recreate. */
export interface RouteTask {
  /** With none, the stops are inserted one by one. */
  readonly start?: Float64Array;
  readonly work: number;
  /** The first and last temperature, in typical costs of a move. */
  readonly hot: number;
  readonly cold: number;
  /** The mean number of stops that a step removes. */
  readonly ruinSize: number;
  readonly seed: number;
}

export function routeRunner(workspace: ProgramWorkspace): (task: RouteTask) => Steps<PointOutcome> {
  const { kernel } = workspace.arena;
  const part = workspace.prepared.parts.routing as RoutingPart;
  const handle = kernel.newRouteSearch(part.record, part.rest.program, part.rest.roles);
  const search = new PartSearch(workspace, part, handle);
  return function* ({ start, work, hot, cold, ruinSize, seed }): Steps<PointOutcome> {
    search.beginTask(start, new Random(seed));
    kernel.beginRoutes(handle, start !== undefined, ruinSize);
    const first = search.work;
    yield* search.advanceTo(first + work, (limit) => {
      const temperature = hot * (cold / hot) ** ((limit - first) / work);
      kernel.advanceRoutes(handle, limit, temperature * part.typicalCost);
    });
    return search.outcome();
  };
}
