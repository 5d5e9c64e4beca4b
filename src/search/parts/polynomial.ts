import { NONE } from "../../kernel/constants";
import { buildProgramImage, type ProgramImage } from "../../kernel/program-image";
import { isLinear, REAL } from "../../problem/program";
import { selectRows } from "../../problem/sparse-rows";
import type { Steps } from "../../support/steps";
import { columnUses } from "../constrained/row-roles";
import {
  emptyClaim,
  indicesWhere,
  isWorthwhile,
  KEPT,
  type Part,
  placePart,
  rolesIn,
  splitTerms,
  type Whole,
} from "./part";
import { columnsOf } from "./unit-rows";

/** The search keeps a number for each pair of a variable and a sum. */
const MOST_CELLS = 4e6;

/** Binary variables, and rows that only define sums of their products for the objective. */
export interface PolynomialPart extends Part {
  readonly polynomial: ProgramImage;
}

export function* placePolynomial(whole: Whole): Steps<PolynomialPart | undefined> {
  const { arena, program, roles } = whole;
  const { rows, lower, upper, traits, objective, squares, first, second } = program;
  if (isLinear(program) || !roles.isDefined.includes(1)) return undefined;
  const size = lower.length;
  const isBit = (j: number): boolean =>
    j >= size
      ? isBit(first[j - size]) && isBit(second[j - size])
      : lower[j] >= 0 && upper[j] <= 1 && !(traits[j] & REAL) && !roles.isDefined[j];
  const claim = emptyClaim(program);
  for (let j = 0; j < size; j++) claim.variables[j] = Number(isBit(j));
  const uses = columnUses(program);
  roles.definedEntry.forEach((entry, row) => {
    if (entry === NONE || rows.high[row] - rows.low[row] >= 1) return;
    const sum = rows.column[entry];
    if (uses[sum] !== 1 || objective.couplings.rowMagnitudes[sum] !== 0) return;
    if (!columnsOf(program, row).every((j) => j === sum || isBit(j))) return;
    claim.rows[row] = KEPT;
    claim.variables[sum] = 1;
  });
  const sums = indicesWhere(claim.rows, (use) => use === KEPT);
  if (sums.length * size > MOST_CELLS || !isWorthwhile(whole, claim)) return undefined;
  const isOwn = claim.variables;
  const [own, others] = yield* splitTerms(objective, isOwn);
  const polynomial = {
    ...program,
    // The search flips every variable that has two values.
    upper: upper.map((bound, j) => (isOwn[j] ? bound : lower[j])),
    objective: own,
    rows: yield* selectRows(rows, sums),
  };
  const restCosts = {
    objective: others,
    squares: squares.map((square, j) => (isOwn[j] ? 0 : square)),
  };
  const weights = own.linear.reduce(
    (sum, cost, j) => sum + Math.abs(cost) + Math.abs(squares[j]),
    0,
  );
  return {
    ...(yield* placePart(whole, claim, restCosts, weights / size)),
    polynomial: yield* buildProgramImage(
      arena,
      polynomial,
      rolesIn(whole, polynomial, sums, () => true),
    ),
  };
}
