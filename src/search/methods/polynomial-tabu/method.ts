import type { PolynomialPart } from "../../parts/polynomial";
import { logarithmicallyIn, startFrom } from "../draws";
import { optional, POINT, SEED, WORK, whole } from "../fields";
import type { ProgramMethod } from "../method";
import { type PolynomialTask, polynomialRunner } from "./task";

const WORK_FACTOR = 3;
const [LEAST_TENURE, MOST_TENURE, VARIABLES_PER_TENURE] = [5, 8, 30];

/** Tabu search on a polynomial of binary variables, whose squared sums stay as they are. */
export const polynomialTabu: ProgramMethod<PolynomialTask> = {
  name: "polynomial-tabu",
  searches: "program",
  appliesTo: ({ parts }) => parts.polynomial !== undefined,
  planners({ parts, shareOf, program, work }) {
    const part = parts.polynomial as PolynomialPart;
    const mostTenure = MOST_TENURE + program.lower.length / VARIABLES_PER_TENURE;
    return [
      {
        ...shareOf(part),
        plan: ({ pool, random, index }) => ({
          start: !part.setsAll || random.below(2) === 0 ? startFrom(pool, random) : undefined,
          work: WORK_FACTOR * work(index),
          tenure: Math.round(logarithmicallyIn(random, [LEAST_TENURE, mostTenure])),
          seed: random.seed(),
        }),
      },
    ];
  },
  fields: () => ({ start: optional(POINT), work: WORK, tenure: whole(1), seed: SEED }),
  run: (plan, workspace) => workspace.part(polynomialRunner)(plan),
};
