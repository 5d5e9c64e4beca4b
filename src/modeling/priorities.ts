// Objectives by priority are searched as one sum, in which the least step of each outweighs all later ones.
import { EXACT_BELOW } from "../problem/sparse-rows";
import { digitsOf, multiplyDecimals, placesOf } from "../support/decimal";
import type { Definition } from "./definition";
import { type Extent, extentOf } from "./derived/extent";
import { scaledNode, sumNode } from "./nodes";

/** Where values have no least step, a difference below the last of so many places may be traded. */
const RESOLVED_PLACES = 6;
/** An objective with no bound is taken to vary by this much. */
const OPEN_RANGE = 2 ** 24;

/** A model with one objective that stands for several. */
export interface Weighed {
  readonly definition: Definition;
  /** Whether the sum is sure to order solutions as the objectives do. */
  readonly isExact: boolean;
  /** The sum that is reached just when the first objective is this good. */
  targetFor(first: number): number;
  /** The first objective's least cost, given the sum's. Absent if there is only one. */
  boundFrom?(leastCost: number): number;
}

export function weighed(definition: Definition): Weighed {
  const { owner, objective, objectiveTerms, lesserObjectives, constraints, sense } = definition;
  if (lesserObjectives.length === 0)
    return { definition, isExact: true, targetFor: (first) => first };
  const nodes = [objective, ...lesserObjectives.map(({ node }) => node)];
  const extents = nodes.map((node) => extentOf(node, owner));
  const places = extents.map((extent) => extent.places);
  for (const [row, { weight }] of constraints.qualifiers)
    if (weight)
      places[0] = Math.max(
        places[0],
        placesOf(weight) + constraints.places[row],
        constraints.hasReals[row] ? Infinity : 0,
      );
  const steps = places.map((own) => digitsOf(1, Math.min(own, RESOLVED_PLACES)));
  const weights = nodes.map(() => 1);
  let span = 0;
  for (let k = nodes.length - 1; k > 0; k--) {
    span += weights[k] * rangeOf(extents[k]);
    weights[k - 1] = (Math.floor(span) + 1) * steps[k - 1];
  }
  const sumOfLesser = (valueFor: (extent: Extent) => number): number =>
    extents.reduce((sum, extent, k) => (k > 0 ? sum + weights[k] * valueFor(extent) : 0), 0);
  // An end with no bound says nothing of how large the first objective's best values are.
  const firstEnds = [extents[0].least, extents[0].most].filter(Number.isFinite).map(Math.abs);
  const reach =
    weights[0] * Math.max(0, ...firstEnds) +
    sumOfLesser(({ least, most }) => Math.max(-least, most));
  const isExact = places.slice(0, -1).every((own) => own <= RESOLVED_PLACES) && reach < EXACT_BELOW;
  const qualifiers = new Map(
    Array.from(constraints.qualifiers, ([row, own]) => [
      row,
      { ...own, weight: own.weight && multiplyDecimals(own.weight, weights[0]) },
    ]),
  );
  const sign = sense === "max" ? -1 : 1;
  const best = sumOfLesser(
    ({ least, most }) => [sign > 0 ? least : most, 0].find(Number.isFinite) as number,
  );
  return {
    definition: {
      ...definition,
      objective: sumNode(nodes.map((node, k) => scaledNode(weights[k], node))),
      objectiveTerms: lesserObjectives.reduce((sum, one) => sum + one.termCount, objectiveTerms),
      lesserObjectives: [],
      constraints: { ...constraints, qualifiers },
      mayProve: definition.mayProve && isExact,
    },
    isExact,
    targetFor(first: number): number {
      const wholeSteps = sign * Math.floor(sign * multiplyDecimals(first, steps[0]));
      return wholeSteps * (weights[0] / steps[0]) + best + sign * span;
    },
    boundFrom(leastCost: number): number {
      const wholeSteps = Math.ceil((leastCost - sign * best - span) / (weights[0] / steps[0]));
      return wholeSteps / steps[0];
    },
  };
}

function rangeOf({ least, most }: Extent): number {
  return most - least < Infinity ? most - least : OPEN_RANGE;
}
