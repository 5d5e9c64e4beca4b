import { Random } from "../../../support/random";
import type { Steps } from "../../../support/steps";
import type { PointOutcome } from "../../candidate";
import type { ShopPart } from "../../parts/shop";
import { PartSearch } from "../part-search";
import type { ProgramWorkspace } from "../workspace";

/** One tabu search, from a schedule midway between the parents'. */
export interface CriticalPathTask {
  readonly parents: readonly Float64Array[];
  readonly work: number;
  /** Two nodes that have changed order stay so for this many moves, or up to twice as many. */
  readonly tenure: number;
  /** It ends after this many moves without a gain. */
  readonly patience: number;
  readonly seed: number;
}

/** A start's times are shifted at random by up to this many mean lags. */
const JITTER = 0.5;

export function criticalPathRunner(
  workspace: ProgramWorkspace,
): (task: CriticalPathTask) => Steps<PointOutcome> {
  const { kernel } = workspace.arena;
  const part = workspace.prepared.parts.shop as ShopPart;
  const handle = kernel.newCriticalPathSearch(part.record, part.rest.program, part.rest.roles);
  const search = new PartSearch(workspace, part, handle);
  const order = search.roundState(part.variable.length);
  return function* ({ parents, work, tenure, patience, seed }): Steps<PointOutcome> {
    const random = new Random(seed);
    search.beginTask(parents[0], random);
    order.set(orderBetween(part, parents, random));
    kernel.beginCriticalPath(handle, tenure);
    yield* search.advanceTo(search.work + work, (limit) =>
      kernel.advanceCriticalPath(handle, limit, patience),
    );
    return search.outcome();
  };
}

/** The nodes by their mean time in the parents, which keeps the orders that those agree on. */
function orderBetween(
  { variable, shift, arcsInto, meanLag }: ShopPart,
  parents: readonly Float64Array[],
  random: Random,
): number[] {
  const times = new Float64Array(variable.length);
  for (const [node, j] of variable.entries()) {
    const earliest = arcsInto[node].reduce(
      (most, arc) => Math.max(most, times[arc.node]),
      -Infinity,
    );
    const mean = parents.reduce((sum, parent) => sum + parent[j], 0) / parents.length;
    const wanted = parents.length > 0 ? mean + shift[node] : Math.max(earliest, 0);
    times[node] = Math.max(earliest, wanted + JITTER * meanLag * random.fraction());
  }
  return [...variable.keys()].sort((a, b) => times[a] - times[b] || a - b);
}
