import type { ConflictPart } from "../../parts/conflicts";
import { startFrom } from "../draws";
import { optional, POINT, SEED, WORK } from "../fields";
import type { ProgramMethod } from "../method";
import { type ConflictTask, conflictRunner } from "./task";

/** Its tasks are this many times the usual length, as the weights take time to settle. */
const WORK_FACTOR = 4;

/** Local search with edge weights, for independent sets and vertex covers. */
export const conflicts: ProgramMethod<ConflictTask> = {
  name: "conflicts",
  searches: "program",
  appliesTo: ({ parts }) => parts.conflicts !== undefined,
  planners: ({ parts, shareOf, work }) => [
    {
      ...shareOf(parts.conflicts as ConflictPart),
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
