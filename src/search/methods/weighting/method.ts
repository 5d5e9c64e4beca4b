import type { SparseRows } from "../../../problem/sparse-rows";
import { startFrom } from "../draws";
import { optional, POINT, SEED, WORK, whole } from "../fields";
import type { ProgramMethod } from "../method";
import { type WeightingTask, weightingRunner } from "./task";

/** Row weights do best where every row is a plain count, as one move can then mend it. */
const WEIGHTS = { counts: 8, linear: 1, nonlinear: 2 };
const TENURES = 4;
const [SMALL_SAMPLE, LARGE_SAMPLE] = [60, 2000];

/** Local search whose row weights rise while the rows stay broken. */
export const weighting: ProgramMethod<WeightingTask> = {
  name: "weighting",
  searches: "program",
  appliesTo: ({ program }) => program.first.length === 0,
  planners({ shape, program, work }) {
    return [
      {
        weight: shape === "linear" && areCounts(program.rows) ? WEIGHTS.counts : WEIGHTS[shape],
        needs: 0,
        // With products in the objective, annealing does better once there is a feasible point.
        isOfUse: (pool) => shape === "linear" || !pool.hasFeasible,
        plan: ({ pool, random, index }) => ({
          start: startFrom(pool, random),
          work: work(index),
          tenure: random.below(TENURES),
          sample: random.below(2) === 0 ? SMALL_SAMPLE : LARGE_SAMPLE,
          seed: random.seed(),
        }),
      },
    ];
  },
  fields: () => ({
    start: optional(POINT),
    work: WORK,
    tenure: whole(0, 1000),
    sample: whole(1, 1e6),
    seed: SEED,
  }),
  run: (plan, workspace) => workspace.part(weightingRunner)(plan),
};

/** Whether all rows are inequalities with weights of ±1. */
function areCounts({ weight, low, high }: SparseRows): boolean {
  return (
    weight.every((entry) => Math.abs(entry) === 1) && low.every((bound, row) => bound < high[row])
  );
}
