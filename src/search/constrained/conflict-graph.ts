import { isBinary, isLinear, type Program } from "../../problem/program";
import { excessOf } from "../../problem/sparse-rows";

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
