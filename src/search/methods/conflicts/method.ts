import { isConflictGraph } from "../../constrained/conflict-graph";
import { startFrom } from "../draws";
import { optional, POINT, SEED, WORK } from "../fields";
import type { ProgramMethod } from "../method";
import { type ConflictTask, conflictRunner } from "./task";

/** It has nearly all the work, so its tasks are this many times the usual length. */
const WORK_FACTOR = 4;

/** Local search with edge weights, for independent sets and vertex covers. */
export const conflicts: ProgramMethod<ConflictTask> = {
  name: "conflicts",
  searches: "program",
  appliesTo: ({ program }) => isConflictGraph(program),
  planners: ({ work }) => [
    {
      weight: 1,
      needs: 0,
      plan: ({ pool, random, index }) => ({
        start: startFrom(pool, random),
        work: WORK_FACTOR * work(index),
        seed: random.seed(),
      }),
    },
  ],
  fields: () => ({ start: optional(POINT), work: WORK, seed: SEED }),
  run: (plan, workspace) => workspace.part(conflictRunner)(plan),
};
