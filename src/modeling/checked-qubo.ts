import type { QuboMatrix } from "../problem/qubo-matrix";
import { EXACT_BELOW } from "../problem/sparse-rows";
import { type Terms, totalMagnitude } from "../problem/terms";
import { DecimalUnit } from "../support/divisors";
import { describe, QuboError } from "../support/errors";
import type { CompiledModel } from "./compiled-model";
import { scoreOf } from "./evaluation";

/** A QUBO of up to this many bits that may be wrong is checked, state by state. */
const CHECKED_UP_TO = 14;
/** Where the objective has no unit, a smaller share of its range than this is no loss, unless it is a term. */
const LEAST_SHARE = 1e-9;

/**
 * Why the optimum of a model's QUBO may not be the model's. A small one is checked instead: it has
 * no warning if it is right, and is refused if it is wrong, unless a penalty was set by hand.
 */
export function warningsAbout(compiled: CompiledModel, matrix: QuboMatrix): string[] {
  const warnings: string[] = [];
  const [first, ...others] = compiled.roundedConstraints;
  if (first !== undefined) {
    const more = others.length > 0 ? ` and ${others.length} more` : "";
    warnings.push(
      `The coefficients of ${describe(first)}${more} were rounded, so the QUBO's optimum may break them.`,
    );
  }
  if (losesDigits(compiled, matrix.terms))
    warnings.push(
      "The QUBO's energies need more digits than a double has, so its optimum may not be the model's.",
    );
  const isHandSet = compiled.penalties.some(({ handSet }) => handSet !== undefined);
  if (warnings.length === 0 || isHandSet || matrix.size > CHECKED_UP_TO) return warnings;
  if (hasTheSameOptimum(compiled, matrix)) return [];
  throw new QuboError(
    "INVALID_INPUT",
    `The QUBO's optimum would not be the model's. ${warnings.join(" ")} ` +
      "Expected numbers with fewer digits, or a penalty, which gives the QUBO all the same.",
  );
}

function losesDigits({ objective, isObjectiveExact }: CompiledModel, all: Terms): boolean {
  const unit = new DecimalUnit();
  let smallest = Infinity;
  const add = (weight: number): void => {
    if (weight === 0) return;
    if (unit.exists) unit.add(weight);
    smallest = Math.min(smallest, Math.abs(weight));
  };
  objective.linear.forEach(add);
  const { values, scale } = objective.couplings;
  for (let k = 0; k < values.length; k++) add(scale * values[k]);
  const magnitude = totalMagnitude(all);
  if (
    isObjectiveExact &&
    unit.scale === 1 &&
    Number.isInteger(all.offset) &&
    magnitude < EXACT_BELOW
  )
    return false;
  const resolution = unit.exists
    ? unit.value
    : Math.min(smallest, LEAST_SHARE * totalMagnitude({ ...objective, offset: 0 }));
  return (unit.exists && !isObjectiveExact) || 16 * Number.EPSILON * magnitude > resolution;
}

function hasTheSameOptimum(compiled: CompiledModel, matrix: QuboMatrix): boolean {
  const { definition } = compiled;
  const sign = definition.sense === "max" ? -1 : 1;
  // The best cost in the model, and the worst among the states with the QUBO's best energy.
  let [bestCost, leastEnergy, costThere] = [Infinity, Infinity, Infinity];
  const bits = new Uint8Array(matrix.size);
  for (let state = 0; state < 2 ** matrix.size; state++) {
    for (let i = 0; i < bits.length; i++) bits[i] = (state >> i) & 1;
    const { objective, violations } = scoreOf(definition, compiled.atomsOf(bits));
    const cost = violations.length > 0 ? Infinity : sign * objective;
    const energy = sign * matrix.energy(bits);
    bestCost = Math.min(bestCost, cost);
    if (energy <= leastEnergy) costThere = energy < leastEnergy ? cost : Math.max(cost, costThere);
    leastEnergy = Math.min(leastEnergy, energy);
  }
  return bestCost === Infinity || costThere <= bestCost + 4 * Number.EPSILON * Math.abs(bestCost);
}
