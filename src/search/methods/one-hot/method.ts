import type { ChoiceModel } from "../../constrained/one-hot/choice-model";
import { evenlyIn, type Span } from "../draws";
import { record, SEED, SHARE, whole } from "../fields";
import { type MatrixMethod, type Planner, sharing } from "../method";
import type { MatrixSetting } from "../setting";
import { TABU_FIELDS, tabuPlan } from "../tabu/plan";
import { newLandscape } from "../workspace";
import { type ChoiceTask, runChoiceTask } from "./task";

const WEIGHT = 6;
/**
 * Its weight against all the methods of recovered rules. Only it can reverse part of a tour, or knows
 * the groups of a colouring whose rules show as mere conflicts.
 */
const WEIGHTS_BESIDE_RULES = { tour: 10, permutation: 0.3, conflicts: 5, rows: 0.1 };
/** The square root of the share of moves that go uphill at the start. */
const CLIMBS: Span = [0.15, 0.35];
const POLISH_ROUNDS = 0.1;

/** Annealing by moves that keep a matrix's one-hot groups. */
export const oneHot: MatrixMethod<ChoiceTask> = {
  name: "one-hot",
  searches: "matrix",
  appliesTo: ({ choiceModels = [] }) => choiceModels.length > 0,
  planners(setting) {
    const { choiceModels, recovery } = setting;
    const planners = choiceModels.map((_, model) => plannerFor(setting, model));
    if (!recovery) return planners;
    return sharing(planners, WEIGHTS_BESIDE_RULES[kindOf(choiceModels[0], recovery.hasRows)]);
  },
  fields: ({ choiceModels = [] }) => ({
    model: whole(0, choiceModels.length - 1),
    sweeps: whole(0),
    climbShare: SHARE,
    polish: record(TABU_FIELDS),
    seed: SEED,
  }),
  run(plan, workspace) {
    const { choiceModels = [] } = workspace.prepared;
    return runChoiceTask(workspace.part(newLandscape), choiceModels[plan.model], plan);
  },
};

function plannerFor(setting: MatrixSetting, model: number): Planner<Uint8Array, ChoiceTask> {
  const { variables, linkedGroup, firstLink } = setting.choiceModels[model];
  const size = variables.length;
  const sweepWork = size * (40 + (4 * linkedGroup.length) / firstLink.length);
  return {
    weight: WEIGHT,
    needs: 0,
    isWeighedAgainstRules: true,
    plan: ({ random, index }) => ({
      model,
      sweeps: Math.min(size, setting.effort(index, sweepWork)),
      climbShare: evenlyIn(random, CLIMBS) ** 2,
      polish: tabuPlan(setting, POLISH_ROUNDS, size),
      seed: random.seed(),
    }),
  };
}

function kindOf(
  { isPermutation, firstLink }: ChoiceModel,
  hasRows: boolean,
): keyof typeof WEIGHTS_BESIDE_RULES {
  if (!isPermutation) return hasRows ? "rows" : "conflicts";
  return firstLink.every((link, group) => link === 2 * group) ? "tour" : "permutation";
}
