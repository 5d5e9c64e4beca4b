import { logarithmicallyIn, type Span } from "../draws";
import { real, SEED, WORK, whole } from "../fields";
import { suitsLearning } from "../learning/task";
import type { ProgramMethod } from "../method";
import { type PumpTask, runPump } from "./task";

const WEIGHTS = { feasible: 1.5, infeasible: 5 };
/** One slow run beats many quick ones. */
const WORK_FACTOR = 4;
const MOST_STRENGTH: Span = [0.06, 0.5];
const NOISE: Span = [0.5, 2];
const STEPS_PER_PUSH: Span = [4, 16];

/** Pushes the optimum of the linear relaxation towards whole values, and repairs what that gives. */
export const pump: ProgramMethod<PumpTask> = {
  name: "pump",
  searches: "program",
  appliesTo: suitsLearning,
  planners: ({ work }) =>
    [true, false].map((isForFeasible) => ({
      weight: WEIGHTS[isForFeasible ? "feasible" : "infeasible"],
      needs: 0,
      hasLongTasks: true,
      isOfUse: (pool) => pool.hasFeasible === isForFeasible,
      plan: ({ random, index }) => ({
        work: WORK_FACTOR * work(2 * index + 2),
        mostStrength: logarithmicallyIn(random, MOST_STRENGTH),
        noise: logarithmicallyIn(random, NOISE),
        stepsPerPush: Math.round(logarithmicallyIn(random, STEPS_PER_PUSH)),
        seed: random.seed(),
      }),
    })),
  fields: () => ({
    work: WORK,
    mostStrength: real(0, 1),
    noise: real(0, 10),
    stepsPerPush: whole(1, 100),
    seed: SEED,
  }),
  run: runPump,
};
