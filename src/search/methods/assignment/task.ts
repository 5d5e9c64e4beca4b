import { NONE } from "../../../kernel/constants";
import { Random } from "../../../support/random";
import type { Steps } from "../../../support/steps";
import type { PointOutcome } from "../../candidate";
import type { AssignmentPart } from "../../parts/assignment";
import { PartSearch } from "../part-search";
import type { ProgramWorkspace } from "../workspace";

/** Rounds of tabu search. The first starts from a cross of the parents, and each other near the best so far. */
export interface AssignmentTask {
  readonly parents: readonly Float64Array[];
  readonly work: number;
  /** The most moves for which an item may not return to a place. */
  readonly tenure: number;
  /** A round ends after this many moves without a gain. */
  readonly patience: number;
  /** The share of the items that are moved at random between two rounds. */
  readonly mutation: number;
  readonly seed: number;
}

export function assignmentRunner(
  workspace: ProgramWorkspace,
): (task: AssignmentTask) => Steps<PointOutcome> {
  const { kernel } = workspace.arena;
  const part = workspace.prepared.parts.assignment as AssignmentPart;
  const handle = kernel.newAssignmentSearch(part.record, part.rest.program, part.rest.roles);
  const search = new PartSearch(workspace, part, handle);
  const placeOf = search.roundState(part.places);
  return function* ({ parents, work, tenure, patience, mutation, seed }): Steps<PointOutcome> {
    const random = new Random(seed);
    search.beginTask(parents[0], random);
    const end = search.work + work;
    placeOf.set(crossOf(part, parents, random));
    let best = { placeOf: placeOf.slice(), price: Infinity };
    for (let isCutOff = false; !isCutOff; isCutOff ||= search.work >= end) {
      kernel.beginAssignment(handle, tenure);
      isCutOff = yield* search.advanceTo(end, (limit) =>
        kernel.advanceAssignment(handle, limit, patience),
      );
      if (search.roundPrice <= best.price)
        best = { placeOf: placeOf.slice(), price: search.roundPrice };
      placeOf.set(best.placeOf);
      for (let moved = 0; moved <= mutation * part.places; moved += 2) {
        const [i, j] = [random.below(part.items), random.below(part.places)];
        [placeOf[i], placeOf[j]] = [placeOf[j], placeOf[i]];
      }
    }
    return search.outcome();
  };
}

/** Each item takes its place in a random parent if that is free, and else any that is left. */
function crossOf(
  { items, places, variable }: AssignmentPart,
  parents: readonly Float64Array[],
  random: Random,
): Int32Array {
  const placeOf = new Int32Array(places).fill(NONE);
  const free = new Set(placeOf.keys());
  for (const item of random.shuffle([...placeOf.keys()].slice(0, items))) {
    const cells = variable.subarray(item * places, (item + 1) * places);
    const inherited = random.shuffle(
      parents.map((parent) => cells.findIndex((j) => parent[j] === 1)),
    );
    placeOf[item] = inherited.find((place) => free.has(place)) ?? NONE;
    free.delete(placeOf[item]);
  }
  const left = random.shuffle([...free]);
  return placeOf.map((place) => (place === NONE ? (left.pop() as number) : place));
}
