import type { BranchingTask } from "../branch-and-bound/task";
import { treeMethod } from "../branch-and-bound/tree-method";
import { startFrom } from "../draws";
import { FLAG, optional, POINT, SEED, WORK } from "../fields";
import type { ProgramMethod } from "../method";
import { type LearningTask, learn, newLearningSearch, suitsLearning } from "./task";

/** It makes no progress before its first feasible point, so its share would otherwise dwindle. */
const WEIGHTS = { feasible: 1, infeasible: 12 };
/** What a task has learnt ends with it, so those that look for a first feasible point are long. */
const WORK_FACTORS = { feasible: 1.5, infeasible: 8 };

/** Conflict-driven search of the whole program, which learns a clause from each dead end. */
export const learning: ProgramMethod<LearningTask> = {
  name: "learning",
  searches: "program",
  appliesTo: suitsLearning,
  planners: ({ work }) =>
    [true, false].map((isForFeasible) => ({
      weight: WEIGHTS[isForFeasible ? "feasible" : "infeasible"],
      needs: 0,
      hasLongTasks: !isForFeasible,
      isOfUse: (pool) => pool.hasFeasible === isForFeasible,
      plan: ({ pool, random, index }) => ({
        start: isForFeasible || index % 2 === 1 ? startFrom(pool, random) : undefined,
        work: work(3 * index + 1) * WORK_FACTORS[isForFeasible ? "feasible" : "infeasible"],
        isGuided: isForFeasible && random.below(2) === 0,
        isOptimistic: isForFeasible && random.below(3) > 0,
        seed: random.seed(),
      }),
    })),
  fields: () => ({
    start: optional(POINT),
    work: WORK,
    isGuided: FLAG,
    isOptimistic: FLAG,
    seed: SEED,
  }),
  run: learn,
};

/** The same in neighbourhoods of a member, of the kinds that branch and bound searches. */
export const learningNearby: ProgramMethod<BranchingTask> = {
  ...treeMethod(
    "learning-nearby",
    { neighbourhood: "any", weight: 1.5, trees: [4, 40] },
    newLearningSearch,
  ),
  appliesTo: suitsLearning,
};
