import type { ShopPart } from "../../parts/shop";
import { logarithmicallyIn, type Span } from "../draws";
import { points, SEED, WORK, whole } from "../fields";
import type { ProgramMethod } from "../method";
import { type CriticalPathTask, criticalPathRunner } from "./task";

const WORK_FACTOR = 4;
const TENURES: Span = [3, 8];
/** The moves without a gain that end a task. */
const PATIENCE: Span = [2000, 10_000];
/** So many first tasks start at random, and then one in this many. */
const [FRESH_TASKS, FRESH_EVERY] = [8, 20];

/** Tabu search on the critical path, for job shops and other orders on machines. */
export const criticalPath: ProgramMethod<CriticalPathTask> = {
  name: "critical-path",
  searches: "program",
  appliesTo: ({ parts }) => parts.shop !== undefined,
  planners({ parts, shareOf, work }) {
    const part = parts.shop as ShopPart;
    return [
      {
        ...shareOf(part),
        plan({ pool, random, index }) {
          const isFresh = part.setsAll && (index < FRESH_TASKS || random.below(FRESH_EVERY) === 0);
          return {
            parents: pool.draw(isFresh ? 0 : 2, random),
            work: WORK_FACTOR * work(index),
            tenure: Math.round(logarithmicallyIn(random, TENURES)),
            patience: Math.round(logarithmicallyIn(random, PATIENCE)),
            seed: random.seed(),
          };
        },
      },
    ];
  },
  fields: () => ({
    parents: points(0, 2),
    work: WORK,
    tenure: whole(1, 1e6),
    patience: whole(1),
    seed: SEED,
  }),
  run: (plan, workspace) => workspace.part(criticalPathRunner)(plan),
};
