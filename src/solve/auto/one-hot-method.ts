import type { ChoiceModel } from "../../search/constrained/one-hot/choice-model";
import type { SolveOptions } from "../options";
import { effortFor } from "./effort";
import { between, type Method } from "./method";
import { tabuPlan } from "./tabu-method";

/** Annealing by moves that keep the groups of the problem's `model`-th choice model. */
export function oneHotMethod(
  { variables, linkedGroup, firstLink }: ChoiceModel,
  model: number,
  options: SolveOptions,
): Method {
  const size = variables.length;
  const effort = effortFor(options);
  const sweepWork = size * (40 + (4 * linkedGroup.length) / firstLink.length);
  return {
    name: "one-hot",
    weight: 6,
    needs: 0,
    task: ({ random, index }) => ({
      kind: "one-hot",
      model,
      sweeps: Math.min(size, effort(index, sweepWork)),
      climbShare: between(random, 0.15, 0.35) ** 2,
      polish: tabuPlan(size, 0.1, options),
      seed: random.seed(),
    }),
  };
}

/**
 * Its weight against all the methods of a recovered program. Only it can reverse part of a tour, or
 * knows the groups of a colouring whose rules show as mere conflicts.
 */
export function shareBesideRules(model: ChoiceModel | undefined, hasRows: boolean): number {
  if (!model?.isPermutation) return hasRows ? 0.1 : 5;
  const { firstLink } = model;
  return firstLink.every((link, group) => link === 2 * group) ? 10 : 0.3;
}
