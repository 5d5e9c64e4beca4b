import type { Steps } from "../../support/steps";
import type { ConvexProblem } from "./convex-problem";
import { SparseLdl } from "./sparse-ldl";
import type { Meter } from "./sparse-matrix";

/** The shares of the diagonal that are tried as a floor. A negative one serves a singular matrix. */
const FLOOR_SHARES = [1e-3, 1e-7, -1e-9];
const MOST_PRODUCTS = 2e9;

/**
 * For each variable a curvature, such that the objective less those squares is sure to be convex.
 * It gives nothing if the variables with pairs are not shown to have a convex objective, up to rounding.
 */
export function* curvatureFloor(
  { curvature, pairs }: Pick<ConvexProblem, "curvature" | "pairs">,
  meter: Meter,
): Steps<Float64Array | undefined> {
  const { start, weight } = pairs;
  const hasPairs = (j: number): boolean => start[j + 1] > start[j];
  if (curvature.some((own, j) => hasPairs(j) && own <= 0)) return undefined;
  const dominance = curvature.map((own, j) => {
    let others = 0;
    for (let k = start[j]; k < start[j + 1]; k++) others += Math.abs(weight[k]);
    return own - others * (1 + (start[j + 1] - start[j] + 2) * Number.EPSILON);
  });
  meter.work += 2 * weight.length + 20 * curvature.length;
  if (dominance.every((margin, j) => margin > 0 || !hasPairs(j))) return dominance;
  const ldl = yield* SparseLdl.analyse(pairs, MOST_PRODUCTS, meter);
  if (!ldl) return undefined;
  // A factor with positive pivots is exact for a matrix within this share of the diagonal (Rump, 2006).
  const rounding =
    curvature.reduce((count, _, j) => count + Number(hasPairs(j)), 2) ** 2 * Number.EPSILON;
  for (const share of FLOOR_SHARES) {
    let isDefinite = true;
    const diagonal = curvature.map((own, j) => (hasPairs(j) ? own * (1 - share) : 1));
    yield* ldl.factor(diagonal, (pivot) => {
      isDefinite &&= pivot > 0;
      return pivot;
    });
    if (isDefinite)
      return curvature.map((own, j) => (hasPairs(j) ? own * (share - rounding) : own));
  }
  return undefined;
}
