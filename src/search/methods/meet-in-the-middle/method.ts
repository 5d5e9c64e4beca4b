import { startFrom } from "../draws";
import { optional, POINT, SEED, WORK } from "../fields";
import type { ProgramMethod } from "../method";
import { newPoints } from "../workspace";
import { denseRowsOf, isNarrow } from "./dense-rows";
import { runSubsetSumTask, type SubsetSumTask } from "./task";

const WEIGHT = 5;
const WORK_FACTOR = 2;
/** Among more variables, inequalities are seldom all tight at a good solution. */
const MOST_VARIABLES_FOR_INEQUALITIES = 200;

/** Solves a few dense rows exactly as a subset-sum problem, on a part of the variables at a time. */
export const meetInTheMiddle: ProgramMethod<SubsetSumTask> = {
  name: "meeting",
  searches: "program",
  appliesTo: ({ program }) => denseRowsOf(program).length > 0,
  planners({ program, work }) {
    const areEquations = isNarrow(program, denseRowsOf(program)[0]);
    if (!areEquations && program.lower.length > MOST_VARIABLES_FOR_INEQUALITIES) return [];
    return [
      {
        weight: WEIGHT,
        needs: 0,
        plan: ({ pool, random, index }) => ({
          start: startFrom(pool, random),
          work: WORK_FACTOR * work(index),
          seed: random.seed(),
        }),
      },
    ];
  },
  fields: () => ({ start: optional(POINT), work: WORK, seed: SEED }),
  run: (plan, workspace) => runSubsetSumTask(workspace.part(newPoints), plan),
};
