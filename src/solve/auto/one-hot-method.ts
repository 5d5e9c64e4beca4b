import type { ChoiceModel } from "../../search/one-hot/choice-model";
import type { SolveOptions } from "../options";
import { between, type Method, tune } from "./method";
import { tabuPlan } from "./tabu-method";

/** A task tries at most this many moves, which takes about a second. */
const MOST_MOVES = 2e7;

/** Annealing by moves that keep the groups of the problem's `model`-th choice model. */
export function oneHotMethod(
  { variables }: ChoiceModel,
  model: number,
  options: SolveOptions,
): Method {
  const size = variables.length;
  return {
    name: "one-hot",
    weight: 4,
    needs: 0,
    task: ({ random, index }) => ({
      kind: "one-hot",
      model,
      sweeps: Math.min(MOST_MOVES / size, size, 5 + tune("og", 10) * index),
      restlessness: between(random, tune("o0", 0.15), tune("o1", 0.35)) ** 2,
      polish: tabuPlan(size, 0.1, options),
      seed: random.seed(),
    }),
  };
}
