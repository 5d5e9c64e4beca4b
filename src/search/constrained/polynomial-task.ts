import type { Arena } from "../../kernel/arena";
import { NONE } from "../../kernel/constants";
import { REAL } from "../../problem/program";
import { Random } from "../../support/random";
import type { Steps } from "../../support/steps";
import type { Outcome } from "../candidate";
import { type Points, type PreparedProgram, SLICE_WORK } from "./prepared-program";
import { columnUses } from "./row-roles";

/** Tabu search on a polynomial of binary variables, whose squared sums stay as they are. */
export interface PolynomialTask {
  readonly kind: "polynomial";
  /** With none, it starts at random. */
  readonly start?: Uint8Array;
  readonly work: number;
  /** The most steps for which a variable that has moved stays. */
  readonly tenure: number;
  readonly seed: number;
}

/** The search keeps a number for each pair of a variable and a row. */
const MOST_CELLS = 4e6;

/** Whether the variables are binary, and each row only defines a sum that the objective uses. */
export function isPolynomial({ program, roles }: PreparedProgram): boolean {
  const { rows, lower, upper, traits, objective } = program;
  if (rows.count === 0 || rows.count * lower.length > MOST_CELLS) return false;
  const uses = columnUses(program);
  const isEquation = (row: number): boolean => rows.high[row] - rows.low[row] < 1;
  return (
    roles.definedEntry.every((entry, row) => entry !== NONE && isEquation(row)) &&
    lower.every((bound, j) =>
      roles.isDefined[j]
        ? uses[j] === 1 && objective.couplings.rowMagnitudes[j] === 0
        : bound >= 0 && upper[j] <= 1 && !(traits[j] & REAL),
    )
  );
}

export function polynomialRunner(
  arena: Arena,
  { image, precision, program }: PreparedProgram,
  points: Points,
): (task: PolynomialTask) => Steps<Outcome> {
  const { kernel } = arena;
  const search = kernel.newPolynomialSearch(image.program, image.roles);
  const [values, best] = [kernel.valuesOf(search), kernel.bestOf(search)].map((address) =>
    arena.doubles(address, points.size),
  );
  return function* ({ start, work, tenure, seed }): Steps<Outcome> {
    const random = new Random(seed);
    const { lower, upper } = program;
    values.set(
      start
        ? points.valuesOf(start)
        : lower.map((bound, j) => (random.below(2) ? bound : upper[j])),
    );
    kernel.beginPolynomialSearch(search, random.seed(), precision.leastGain, tenure);
    const end = kernel.workOf(search) + work;
    while (kernel.workOf(search) < end) {
      kernel.advancePolynomialSearch(search, Math.min(end, kernel.workOf(search) + SLICE_WORK));
      if (yield) break;
    }
    return {
      ...points.candidateAt(best),
      moves: kernel.movesOf(search),
      work: kernel.workOf(search),
    };
  };
}
