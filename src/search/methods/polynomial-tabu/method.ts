import { NONE } from "../../../kernel/constants";
import { REAL } from "../../../problem/program";
import type { PreparedProgram } from "../../constrained/prepared-program";
import { columnUses } from "../../constrained/row-roles";
import { logarithmicallyIn, startFrom } from "../draws";
import { optional, POINT, SEED, WORK, whole } from "../fields";
import type { ProgramMethod } from "../method";
import { type PolynomialTask, polynomialRunner } from "./task";

/** Where it applies, it has nearly all the work. */
const WEIGHT = 100;
const WORK_FACTOR = 3;
const [LEAST_TENURE, MOST_TENURE, VARIABLES_PER_TENURE] = [5, 8, 30];
/** The search keeps a number for each pair of a variable and a row. */
const MOST_CELLS = 4e6;

/** Tabu search on a polynomial of binary variables, whose squared sums stay as they are. */
export const polynomialTabu: ProgramMethod<PolynomialTask> = {
  name: "polynomial-tabu",
  searches: "program",
  appliesTo: isPolynomial,
  planners({ shape, program, work }) {
    if (shape !== "nonlinear") return [];
    const mostTenure = MOST_TENURE + program.lower.length / VARIABLES_PER_TENURE;
    return [
      {
        weight: WEIGHT,
        needs: 0,
        plan: ({ pool, random, index }) => ({
          start: random.below(2) === 0 ? startFrom(pool, random) : undefined,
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

/** Whether the variables are binary, and each row only defines a sum that the objective uses. */
function isPolynomial({ program, roles }: PreparedProgram): boolean {
  const { rows, lower, upper, traits, objective } = program;
  if (rows.count === 0 || rows.count * lower.length > MOST_CELLS) return false;
  const isEquation = (row: number): boolean => rows.high[row] - rows.low[row] < 1;
  if (!roles.definedEntry.every((entry, row) => entry !== NONE && isEquation(row))) return false;
  const uses = columnUses(program);
  return lower.every((bound, j) =>
    roles.isDefined[j]
      ? uses[j] === 1 && objective.couplings.rowMagnitudes[j] === 0
      : bound >= 0 && upper[j] <= 1 && !(traits[j] & REAL),
  );
}
