import type { AssignmentPart } from "../../parts/assignment";
import { logarithmicallyIn, type Span } from "../draws";
import { points, SEED, SHARE, WORK, whole } from "../fields";
import type { ProgramMethod } from "../method";
import { type AssignmentTask, assignmentRunner } from "./task";

const WORK_FACTOR = 4;
/** For each place: the longest tenure, and the moves without a gain that end a round. */
const TENURES: Span = [0.2, 1.5];
const PATIENCE: Span = [0.3, 60];
/** The share of the items that a round's start has in new places. */
const MUTATIONS: Span = [0.2, 0.8];
/** So many first tasks start at random, and then one in this many. */
const [FRESH_TASKS, FRESH_EVERY] = [6, 10];

/** Tabu search by swaps, for quadratic assignment. */
export const assignment: ProgramMethod<AssignmentTask> = {
  name: "assignment",
  searches: "program",
  appliesTo: ({ parts }) => parts.assignment !== undefined,
  planners({ parts, shareOf, work }) {
    const part = parts.assignment as AssignmentPart;
    return [
      {
        ...shareOf(part),
        plan({ pool, random, index }) {
          const isFresh = part.setsAll && (index < FRESH_TASKS || random.below(FRESH_EVERY) === 0);
          return {
            parents: pool.draw(isFresh ? 0 : 2, random),
            work: WORK_FACTOR * work(Math.min(index, 4)),
            tenure: Math.ceil(part.places * logarithmicallyIn(random, TENURES)),
            patience: Math.ceil(part.places * logarithmicallyIn(random, PATIENCE)),
            mutation: logarithmicallyIn(random, MUTATIONS),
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
    mutation: SHARE,
    seed: SEED,
  }),
  run: (plan, workspace) => workspace.part(assignmentRunner)(plan),
};
