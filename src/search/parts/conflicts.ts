import type { ProgramHandle } from "../../kernel/bindings.generated";
import { writeProgram } from "../../kernel/program-image";
import { isBinaryVariable } from "../../problem/program";
import { excessOf, rowsPerSlice, selectRows } from "../../problem/sparse-rows";
import { inSlices, type Steps } from "../../support/steps";
import {
  emptyClaim,
  indicesWhere,
  isWorthwhile,
  KEPT,
  linearTerms,
  type Part,
  placePart,
  type Whole,
  withoutLinearCosts,
} from "./part";

/** Rows that each forbid two binary variables to have their cheaper values together. */
export interface ConflictPart extends Part {
  /** Has those rows alone, and the costs of the vertices. */
  readonly graph: ProgramHandle;
}

export function* placeConflicts(whole: Whole): Steps<ConflictPart | undefined> {
  const { arena, program, roles, image } = whole;
  const { rows, objective } = program;
  const { start, column, weight } = rows;
  const claim = emptyClaim(program);
  const isVertex = claim.variables;
  for (const [j, cost] of objective.linear.entries())
    isVertex[j] = Number(cost !== 0 && isBinaryVariable(program, j) && !roles.isDefined[j]);
  const load = (k: number, isCheap: boolean): number =>
    objective.linear[column[k]] < 0 === isCheap ? weight[k] : 0;
  const holds = (row: number, first: boolean, second: boolean): boolean =>
    excessOf(rows, row, load(start[row], first) + load(start[row] + 1, second)) === 0;
  const claimRows = (from: number, to: number): void => {
    for (let row = from; row < to; row++) {
      const k = start[row];
      if (start[row + 1] !== k + 2 || !isVertex[column[k]] || !isVertex[column[k + 1]]) continue;
      const holdsOtherwise =
        holds(row, true, false) && holds(row, false, true) && holds(row, false, false);
      if (holdsOtherwise && !holds(row, true, true)) claim.rows[row] = KEPT;
    }
  };
  yield* inSlices(rows.count, claimRows, rowsPerSlice(rows));
  if (!isWorthwhile(whole, claim)) return undefined;
  const gains = objective.linear.map((cost, j) => isVertex[j] * cost);
  const edges = indicesWhere(claim.rows, (use) => use === KEPT);
  const isAll = edges.length === rows.count && !isVertex.includes(0);
  const graph = isAll
    ? image.program
    : yield* writeProgram(arena, {
        ...program,
        objective: linearTerms(gains),
        rows: yield* selectRows(rows, edges),
      });
  const meanGain = gains.reduce((sum, gain) => sum + Math.abs(gain), 0) / gains.length;
  const part = yield* placePart(whole, claim, withoutLinearCosts(program, isVertex), meanGain);
  return { ...part, graph };
}
