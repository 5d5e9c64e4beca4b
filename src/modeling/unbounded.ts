import { rowProduct } from "../problem/couplings";
import { COMPUTED, costAt, hasTrait, type Program, withComputed } from "../problem/program";
import { describe, QuboError } from "../support/errors";
import type { Definition } from "./definition";

/** Where computed variables carry the cost, each suspect takes a pass over the program. */
const MOST_SUSPECTS = 10;

/**
 * The error for a feasible point whose objective has run away with a variable that has no bound,
 * as far as such variables are searched. Nothing if the point is an ordinary one.
 */
export function runawayError(
  { variables }: Definition,
  program: Program,
  limit: number,
  values: Float64Array,
  cost: number,
): QuboError | undefined {
  const { objective, squares, lower, upper } = program;
  const isFar = (j: number): boolean =>
    (values[j] > 0 ? upper[j] === Infinity : lower[j] === -Infinity) &&
    Math.abs(values[j]) >= limit / 2;
  if (!values.some((_, j) => isFar(j))) return undefined;
  const isIndirect = hasTrait(program, COMPUTED);
  const gainOf = (j: number): number =>
    isIndirect
      ? costAt(program, withComputed(program, values.with(j, 0))) - cost
      : -values[j] *
        (objective.linear[j] + squares[j] * values[j] + rowProduct(objective.couplings, j, values));
  const culprit = variables
    .filter(({ atom }) => upper[atom] - lower[atom] === Infinity)
    .sort((a, b) => Math.abs(values[b.atom]) - Math.abs(values[a.atom]))
    .slice(0, isIndirect ? MOST_SUSPECTS : undefined)
    .reduce((a, b) => (gainOf(b.atom) > gainOf(a.atom) ? b : a));
  // Large values that cancel, as in x − y, are no sign of it.
  const gain = gainOf(culprit.atom);
  if (!(gain > 0 && objective.offset - cost > gain / 1000)) return undefined;
  return new QuboError(
    "INVALID_INPUT",
    `The objective seems to be unbounded: it still improved with ${describe(culprit.name)} at ${values[culprit.atom]}, ` +
      "which is as far as the search goes; expected a bound or a constraint that holds it.",
  );
}
