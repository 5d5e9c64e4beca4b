import type { Arena } from "../../kernel/arena";
import { isBinary, isLinear, type Program } from "../../problem/program";
import { excessOf } from "../../problem/sparse-rows";
import type { Steps } from "../../support/steps";
import type { Outcome } from "../candidate";
import { type Points, type PreparedProgram, SLICE_WORK } from "./prepared-program";

/** Local search with edge weights, for independent sets and vertex covers. */
export interface ConflictTask {
  readonly kind: "conflicts";
  readonly start?: Uint8Array;
  readonly work: number;
  readonly seed: number;
}

/** Whether each row just forbids two binary variables to have their cheaper values together. */
export function isConflictGraph(program: Program): boolean {
  const { rows, objective } = program;
  const { start, column, weight } = rows;
  if (
    column.length !== 2 * rows.count ||
    !isLinear(program) ||
    !isBinary(program) ||
    objective.linear.includes(0)
  )
    return false;
  const load = (k: number, isCheap: boolean): number =>
    objective.linear[column[k]] < 0 === isCheap ? weight[k] : 0;
  for (let row = 0, k = 0; row < rows.count; row++, k += 2) {
    const holds = (first: boolean, second: boolean): boolean =>
      excessOf(rows, row, load(k, first) + load(k + 1, second)) === 0;
    if (
      start[row] !== k ||
      holds(true, true) ||
      !holds(true, false) ||
      !holds(false, true) ||
      !holds(false, false)
    )
      return false;
  }
  return rows.count > 0;
}

export function conflictRunner(
  arena: Arena,
  { image, precision }: PreparedProgram,
  points: Points,
): (task: ConflictTask) => Steps<Outcome> {
  const { kernel } = arena;
  const search = kernel.newConflictSearch(image.program);
  const values = arena.doubles(kernel.conflictStart(search), points.size);
  const best = arena.doubles(kernel.conflictBest(search), points.size);
  return function* ({ start, work, seed }): Steps<Outcome> {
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
