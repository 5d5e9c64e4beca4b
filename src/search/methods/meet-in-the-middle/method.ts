import { isBinary, isLinear, type Program } from "../../../problem/program";
import { startFrom } from "../draws";
import { optional, POINT, SEED, WORK } from "../fields";
import type { ProgramMethod } from "../method";
import { newPoints } from "../workspace";
import { runSubsetSumTask, type SubsetSumTask } from "./task";

const WEIGHT = 5;
const WORK_FACTOR = 2;
const [LEAST_VARIABLES, MOST_VARIABLES] = [4, 200];
const MOST_ROWS = 12;
/** Rows with fewer different weights have many solutions, which local search finds. */
const LEAST_DISTINCT_WEIGHTS = 9;

/** Solves a few dense rows exactly as a subset-sum problem, on a part of the variables at a time. */
export const meetInTheMiddle: ProgramMethod<SubsetSumTask> = {
  name: "meeting",
  searches: "program",
  appliesTo: ({ program }) => hasFewDenseRows(program),
  planners: ({ work }) => [
    {
      weight: WEIGHT,
      needs: 0,
      plan: ({ pool, random, index }) => ({
        start: startFrom(pool, random),
        work: WORK_FACTOR * work(index),
        seed: random.seed(),
      }),
    },
  ],
  fields: () => ({ start: optional(POINT), work: WORK, seed: SEED }),
  run: (plan, workspace) => runSubsetSumTask(workspace.part(newPoints), plan),
};

/** Whether the rows are few, dense, whole and uneven, as in a market split. */
function hasFewDenseRows(program: Program): boolean {
  const { rows, lower } = program;
  // One row calls for this only if it allows at most two sums, as in number partitioning.
  const areFew =
    rows.count === 1
      ? rows.high[0] - rows.low[0] <= 1
      : rows.count > 0 && rows.count <= MOST_ROWS && lower.length <= MOST_VARIABLES;
  return (
    areFew &&
    lower.length >= LEAST_VARIABLES &&
    2 * rows.column.length >= lower.length * rows.count &&
    isLinear(program) &&
    isBinary(program) &&
    rows.weight.every(Number.isInteger) &&
    new Set(rows.weight).size >= LEAST_DISTINCT_WEIGHTS
  );
}
