import { Random } from "../../../support/random";
import type { Steps } from "../../../support/steps";
import type { PointOutcome } from "../../candidate";
import { SLICE_WORK } from "../../constrained/prepared-program";
import { newPoints, type ProgramWorkspace } from "../workspace";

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
  const { arena } = workspace;
  const { image, precision, program } = workspace.prepared;
  const points = workspace.part(newPoints);
  const { kernel } = arena;
  const search = kernel.newPolynomialSearch(image.program, image.roles);
  const [values, best] = [kernel.valuesOf(search), kernel.bestOf(search)].map((address) =>
    arena.doubles(address, points.size),
  );
  return function* ({ start, work, tenure, seed }): Steps<PointOutcome> {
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
