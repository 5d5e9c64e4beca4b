import type { ChoicePart } from "../../parts/choices";
import { logarithmicallyIn, type Span } from "../draws";
import { points, real, SEED, WORK, whole } from "../fields";
import type { ProgramMethod } from "../method";
import { type ChoiceTask, choiceRunner } from "./task";

const WORK_FACTOR = 5;
/** The tenure for each group that has a clash. */
const TENURE_FACTORS: Span = [0.5, 1.2];
/** The moves of one round, for each group. */
const ROUND_MOVES: Span = [4, 60];

/** Tabu search that changes one group's option at a time, with crosses that pass on whole colours. */
export const oneHot: ProgramMethod<ChoiceTask> = {
  name: "one-hot",
  searches: "program",
  appliesTo: ({ parts }) => parts.choices !== undefined,
  planners({ parts, shareOf, work }) {
    const part = parts.choices as ChoicePart;
    return [
      {
        ...shareOf(part),
        plan: ({ pool, random, index }) => ({
          parents: pool.draw(part.setsAll ? random.below(3) : 2, random, 4),
          work: WORK_FACTOR * work(index),
          tenureFactor: logarithmicallyIn(random, TENURE_FACTORS),
          roundMoves: Math.ceil(part.firstOption.length * logarithmicallyIn(random, ROUND_MOVES)),
          seed: random.seed(),
        }),
      },
    ];
  },
  fields: () => ({
    parents: points(0, 2),
    work: WORK,
    tenureFactor: real(0, 100),
    roundMoves: whole(1, 1e9),
    seed: SEED,
  }),
  run: (plan, workspace) => workspace.part(choiceRunner)(plan),
};
