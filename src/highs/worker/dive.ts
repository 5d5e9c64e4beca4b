import type { Model } from "highs";
import { REAL } from "../../problem/program";
import type { OpenPart } from "../../search/continuous/convex-problem";
import { iterationsOf, solve, type Workbench } from "./workbench";

/** The integers whose fractions reach each of these in turn are raised. */
const THRESHOLDS = [0.6, 0.4, 0.25, 0.1];
const WHOLE_WITHIN = 1e-6;

/**
 * Rounds the optimum of a relaxation up, which suits integers that switch something on. The amounts move
 * to those that are raised first, so that fewer others are needed. The model gets its bounds and basis back.
 */
export function diveUpwards(bench: Workbench, model: Model, part: OpenPart): void {
  const { traits } = bench.program;
  const isWhole = part.valuesAt(Float64Array.from(traits, (own) => Number(!(own & REAL))));
  const all = { kind: "range", from: 0, to: isWhole.length - 1 } as const;
  const [basis, lower] = [model.getBasis(), part.lower.slice()];
  let values = model.getSolution().colValue;
  for (const threshold of THRESHOLDS) {
    for (const [j, value] of values.entries())
      if (isWhole[j]) lower[j] = Math.max(lower[j], Math.floor(value + 1 - threshold));
    model.changeColsBounds(all, lower, part.upper);
    const status = solve(model);
    bench.count(bench.workOf(100 + iterationsOf(model), basis.rowStatus.length));
    if (status === bench.highs.constants.modelStatus.optimal) values = model.getSolution().colValue;
    else if (status !== bench.highs.constants.modelStatus.iterationLimit) break;
  }
  model.changeColsBounds(all, part.lower, part.upper);
  model.setBasis(basis);
  const rounded = values.map((value, j) => (isWhole[j] ? Math.ceil(value - WHOLE_WITHIN) : value));
  bench.offerWithBestAmounts(part.pointAt(rounded));
}
