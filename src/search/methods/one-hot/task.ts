import type { Program } from "../../../problem/program";
import { activityOf } from "../../../problem/sparse-rows";
import { Random } from "../../../support/random";
import type { Steps } from "../../../support/steps";
import type { PointOutcome } from "../../candidate";
import type { ChoicePart } from "../../parts/choices";
import { PartSearch } from "../part-search";
import type { ProgramWorkspace } from "../workspace";
import { type Chosen, chosenAt, crossOf } from "./crossover";

/** Rounds of tabu search on the two children of a pair, which then take its place (Moalic and Gondran, 2018). */
export interface ChoiceTask {
  /** Missing ones are drawn at random. */
  readonly parents: readonly Float64Array[];
  readonly work: number;
  /** The tenure for each group that has a clash. */
  readonly tenureFactor: number;
  readonly roundMoves: number;
  readonly seed: number;
}

/** After this many generations, the best child of the period before takes a parent's place. */
const PERIOD = 10;

export function choiceRunner(
  workspace: ProgramWorkspace,
): (task: ChoiceTask) => Steps<PointOutcome> {
  const { kernel } = workspace.arena;
  const { parts, program } = workspace.prepared;
  const part = parts.choices as ChoicePart;
  const handle = kernel.newChoiceSearch(part.record, part.rest.program, part.rest.roles);
  const search = new PartSearch(workspace, part, handle);
  const chosen = search.roundState(part.firstOption.length - 1);
  return function* ({ parents, work, tenureFactor, roundMoves, seed }): Steps<PointOutcome> {
    const random = new Random(seed);
    search.beginTask(parents[0], random);
    const end = search.work + work;
    const pair = [0, 1].map((k) => chosenAt(part, parents[k], random));
    let earlierBest = chosenAt(part, undefined, random);
    let best = { chosen: earlierBest, price: Infinity };
    let children: Chosen[] = pair;
    for (let round = 0, isDone = false; !isDone; round++) {
      const side = round % 2;
      chosen.set(children[side]);
      kernel.beginChoices(handle, tenureFactor);
      const isCutOff = yield* search.advanceTo(end, (limit) =>
        kernel.advanceChoices(handle, limit, roundMoves),
      );
      isDone = isCutOff || search.work >= end || kernel.areChoicesSettled(handle) !== 0;
      pair[side] = chosen.slice();
      if (search.roundPrice < best.price) best = { chosen: pair[side], price: search.roundPrice };
      if (side === 0) continue;
      if ((round + 1) % (2 * PERIOD) === 0) {
        [pair[0], earlierBest] = [earlierBest, best.chosen];
        best = { ...best, price: Infinity };
      }
      children = [crossOf(part, pair[0], pair[1], random), crossOf(part, pair[1], pair[0], random)];
    }
    const values = search.best();
    return search.outcome(part.areOptional ? withoutClashes(program, values) : values);
  };
}

/** Unsets options until no row has two. */
function withoutClashes({ rows }: Program, values: Float64Array): Float64Array {
  const { start, column, weight, high } = rows;
  for (let row = 0; row < rows.count; row++) {
    let excess = high[row] === 1 ? activityOf(rows, row, values) - 1 : 0;
    for (let k = start[row]; excess > 0 && k < start[row + 1]; k++) {
      if (weight[k] !== 1 || values[column[k]] !== 1) continue;
      values[column[k]] = 0;
      excess--;
    }
  }
  return values;
}
