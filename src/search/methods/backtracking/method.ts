import { hasTrait, REAL } from "../../../problem/program";
import { Backtracking, type BacktrackingTask } from "../../constrained/backtracking";
import { digitsOfFreedom } from "../../constrained/prepared-program";
import { optional, POINT, WORK } from "../fields";
import type { ProgramMethod } from "../method";
import { newPoints, type ProgramWorkspace } from "../workspace";

const WEIGHT = 0.5;
/** A search through more binary digits would never end, so it then only looks for a feasible point. */
const MOST_DIGITS = 80;

/** Depth-first search with propagation, where products rule out a linear relaxation. */
export const backtracking: ProgramMethod<BacktrackingTask> = {
  name: "backtracking",
  searches: "program",
  appliesTo: ({ program }) => !hasTrait(program, REAL),
  planners(setting) {
    if (setting.shape !== "nonlinear") return [];
    const mayFinish = digitsOfFreedom(setting) <= MOST_DIGITS;
    return [
      {
        weight: WEIGHT,
        needs: 0,
        isOfUse: (pool) => mayFinish || !pool.hasFeasible,
        plan: ({ pool, index }) => ({
          start: pool.members[0]?.solution,
          work: setting.work(index),
        }),
      },
    ];
  },
  fields: () => ({ start: optional(POINT), work: WORK }),
  run: (plan, workspace) => workspace.part(newBacktracking).run(plan, workspace.part(newPoints)),
};

function newBacktracking({ arena, prepared }: ProgramWorkspace): Backtracking {
  return new Backtracking(arena, prepared);
}
