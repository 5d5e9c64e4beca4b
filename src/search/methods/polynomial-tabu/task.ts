import { Random } from "../../../support/random";
import type { Steps } from "../../../support/steps";
import type { PointOutcome } from "../../candidate";
import type { PolynomialPart } from "../../parts/polynomial";
import { PartSearch } from "../part-search";
import type { ProgramWorkspace } from "../workspace";

/** Tabu search on a polynomial of binary variables, whose squared sums stay as they are. */
export interface PolynomialTask {
  /** With none, it starts at random. */
  readonly start?: Float64Array;
  readonly work: number;
  /** The most steps for which a variable that has moved stays. */
  readonly tenure: number;
  readonly seed: number;
}

export function polynomialRunner(
  workspace: ProgramWorkspace,
): (task: PolynomialTask) => Steps<PointOutcome> {
  const { kernel } = workspace.arena;
  const { lower, upper } = workspace.prepared.program;
  const part = workspace.prepared.parts.polynomial as PolynomialPart;
  const { polynomial, rest } = part;
  const handle = kernel.newPolynomialSearch(
    polynomial.program,
    polynomial.roles,
    rest.program,
    rest.roles,
  );
  const search = new PartSearch(workspace, part, handle);
  return function* ({ start, work, tenure, seed }): Steps<PointOutcome> {
    const random = new Random(seed);
    search.beginTask(
      start ?? lower.map((bound, j) => (random.below(2) ? bound : upper[j])),
      random,
    );
    kernel.beginPolynomialSearch(handle, tenure);
    yield* search.advanceTo(search.work + work, (limit) =>
      kernel.advancePolynomialSearch(handle, limit),
    );
    return search.outcome();
  };
}
