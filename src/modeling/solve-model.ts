import { negated } from "../problem/terms";
import type { Candidate } from "../search/candidate";
import { accountOf, type Solver, solve } from "../solve/engine";
import { searchMatrix } from "../solve/matrix-search";
import type { Progress, RunOptions } from "../solve/options";
import { partnerOf } from "../solve/program/partner";
import type { EndReason } from "../solve/run/ending";
import type { Run, UserInputs } from "../solve/run/run";
import { rowOf } from "../solve/run/stats";
import type { View } from "../solve/run/view";
import { clock } from "../support/clock";
import { type Assignment, atomsOf } from "./assignment";
import { CompiledModel } from "./compiled-model";
import type { Definition } from "./definition";
import { type Evaluation, evaluationOf, scoreOf, violationsAt } from "./evaluation";
import { ExpressionSearch } from "./graph/expression-search";
import { linearised } from "./linearise/linearised";
import { asRowsIfSuited } from "./linearise/suitability";
import type { Model } from "./model";
import { ModelObjective } from "./model-objective";
import { fixed, relaxed } from "./plan-changes";
import { weighed } from "./priorities";
import type { ModelResult } from "./result";
import { RowSearch } from "./row-search";
import {
  checkModelOptions,
  type ModelProgress,
  type ModelSolveOptions,
  sharedOptions,
} from "./solve-options";

/** The search leaves about this much of a time limit for giving the answer by name. */
const CLOSING_MS_PER_VARIABLE = 0.0007;

/** A model's own settings go with the run's, so that checkpoints keep them. */
type Settings = RunOptions & Pick<ModelSolveOptions, "penalty" | "tolerance">;

export async function solveModel(model: Model, options: ModelSolveOptions): Promise<ModelResult> {
  const began = clock.now();
  checkModelOptions(options);
  // Results are in the terms of the first. The search has one objective, and the fixed values as bounds.
  const stated = relaxed(model.definition, options.relax);
  const { definition, targetFor, boundFrom } = weighed(fixed(stated, options.fix));
  const { targetObjective, onProgress, penalty, tolerance, timeLimitMs } = options;
  const closingMs = CLOSING_MS_PER_VARIABLE * definition.variables.length;
  const partners = (options.methods ?? []).flatMap((method) => partnerOf(method) ?? []);
  let current: Run | undefined;
  let rows: RowSearch | undefined;
  let graph: ExpressionSearch | undefined;
  const inModelTerms = ({ energy, ...progress }: Progress): ModelProgress => ({
    ...progress,
    objective:
      current && stated.lesserObjectives.length > 0
        ? scoreOf(stated, current.best.entries[0].solution as Float64Array).objective
        : energy,
    feasible: !current?.best.best.violation,
  });
  const settings: Settings = {
    ...sharedOptions(options),
    penalty,
    tolerance,
    timeLimitMs: timeLimitMs && Math.max(timeLimitMs / 2, timeLimitMs - closingMs),
    sense: definition.sense,
    targetEnergy: targetObjective === undefined ? undefined : targetFor(targetObjective),
    onProgress: onProgress && ((progress) => onProgress(inModelTerms(progress))),
  };
  const firstPriority = boundFrom && {
    boundFrom,
    costOf: (atoms: Float64Array): number =>
      (stated.sense === "max" ? -1 : 1) * scoreOf(stated, atoms).objective,
  };
  const solver: Solver<Float64Array, ModelObjective, ModelResult> = {
    objectiveFor: ({ tolerance = definition.tolerance }: Settings) =>
      new ModelObjective({ ...definition, tolerance }, firstPriority),
    inputsFor: (objective) => inputsOf(model, stated, objective, options),
    async search(given: View<Float64Array>, objective: ModelObjective): Promise<void> {
      const view = definition.mayProve ? given : given.withoutProofs();
      current = view.run;
      for (const { name } of partners) rowOf(current.stats, name);
      // Walking a large objective takes a while, which must not come after the time limit.
      if (current.best.best.violation) view.enter(objective.defaultSolution(), "greedy");
      const { penalty, strategy }: Settings = current.options;
      if (strategy === "paper") return searchPenalised(view, objective, penalty);
      const polynomial = await current.pacer.run(
        asRowsIfSuited(objective.definition, current.best.keep),
      );
      if (!polynomial) {
        graph = new ExpressionSearch(view, objective);
        return graph.search();
      }
      rows = new RowSearch(view, objective, polynomial);
      return rows.search(penalty, partners);
    },
    resultOf: (run, objective, reason) =>
      resultOf(run, stated, objective, reason, (rows ?? graph)?.conflict),
    checkBest: (run) => (rows ?? graph)?.checkBounded(run.best.entries[0]),
  };
  return solve(solver, settings, began);
}

function inputsOf(
  model: Model,
  stated: Definition,
  objective: ModelObjective,
  { initialSolutions = [], methods = [], onImprovement }: ModelSolveOptions,
): UserInputs<Float64Array> {
  const evaluated = (candidate: Candidate<Float64Array>): Evaluation =>
    evaluationAt(stated, objective, candidate);
  return {
    initialSolutions: initialSolutions.map((values, k) =>
      atomsOf(stated, `options.initialSolutions[${k}]`, values, true),
    ),
    methods: methods
      .filter((method) => !partnerOf(method))
      .map((method) => ({
        name: method.name,
        run: (elite, seed, signal) =>
          method.run({ model, elite: elite.map(evaluated), seed, signal }),
        read: (where, answer) => atomsOf(stated, where, answer as Assignment),
      })),
    onImprovement:
      onImprovement &&
      ((best, source, elapsedMs) => onImprovement({ ...evaluated(best), source, elapsedMs })),
  };
}

/** The paper knows only matrices. */
async function searchPenalised(
  view: View<Float64Array>,
  objective: ModelObjective,
  penalty?: number,
): Promise<void> {
  const { pacer, best } = view.run;
  const polynomial = await pacer.run(linearised(objective.definition, { keep: best.keep }));
  const { definition } = polynomial;
  const compiled = new CompiledModel(definition, { penalty });
  const { terms } = compiled.matrix();
  const ofBits = (definition.mayProve ? view : view.withoutProofs())
    .recast(polynomial)
    .recast<Uint8Array>({
      lift: (bits) => compiled.atomsOf(bits),
      project: (atoms) => compiled.bitsOf(atoms),
    });
  await searchMatrix(ofBits, definition.sense === "max" ? negated(terms) : terms);
}

function evaluationAt(
  stated: Definition,
  objective: ModelObjective,
  { solution: atoms, energy, violation }: Candidate<Float64Array>,
): Evaluation {
  const definition = { ...stated, tolerance: objective.definition.tolerance };
  if (definition.lesserObjectives.length > 0)
    return evaluationOf(definition, scoreOf(definition, atoms));
  const broken =
    violation || definition.constraints.qualifiers.size > 0
      ? violationsAt(definition, atoms)
      : { violations: [], softViolations: [] };
  return evaluationOf(definition, { atoms, objective: objective.signed(energy), ...broken });
}

function resultOf(
  run: Run<Float64Array>,
  stated: Definition,
  objective: ModelObjective,
  stopReason: EndReason,
  conflict: readonly number[] | undefined,
): ModelResult {
  const { entries } = run.best;
  const solutions = entries
    .filter(({ violation }) => !violation === !entries[0].violation)
    .map((entry) => evaluationAt(stated, objective, entry));
  const result = { ...solutions[0], solutions, stopReason, ...accountOf(run) };
  if (stopReason !== "infeasible") return result;
  // With nothing to choose, any constraint that is broken is a conflict.
  const names = conflict?.map((row) => objective.definition.constraints.names[row]);
  return { ...result, conflict: names ?? [result.violations[0].name] };
}
