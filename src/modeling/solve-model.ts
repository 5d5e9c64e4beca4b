import { costPrecisionOf } from "../problem/precision";
import { costAt, hasTrait, REAL } from "../problem/program";
import { negated } from "../problem/terms";
import { findConflict } from "../search/constrained/infeasible-subset";
import { isBounded, searchLimit } from "../search/constrained/presolve/unbounded";
import { accountOf, solve } from "../solve/engine";
import { searchMatrix } from "../solve/matrix-search";
import type { Progress } from "../solve/options";
import { type PointCode, programStrategy } from "../solve/program/program-strategy";
import type { EndReason, Run } from "../solve/run";
import { clock } from "../support/clock";
import { CompiledModel } from "./compiled-model";
import type { Definition } from "./definition";
import { atomsOf, evaluationOf, violationsAt } from "./evaluation";
import { ModelObjective } from "./model-objective";
import type { ModelResult } from "./result";
import { checkModelOptions, type ModelSolveOptions, sharedOptions } from "./solve-options";
import { toProgram } from "./to-program";
import { runawayError } from "./unbounded";

/** The search leaves about this much of a time limit for giving the answer by name. */
const CLOSING_MS_PER_VARIABLE = 0.0007;

export async function solveModel(
  definition: Definition,
  options: ModelSolveOptions,
): Promise<ModelResult> {
  const began = clock.now();
  checkModelOptions(options);
  const { targetObjective, initialSolutions = [], onProgress, penalty, timeLimitMs } = options;
  const objective = new ModelObjective(definition);
  let current: Run | undefined;
  let conflict: string[] | undefined;
  const settings = {
    ...sharedOptions(options),
    penalty,
    timeLimitMs:
      timeLimitMs &&
      Math.max(
        timeLimitMs / 2,
        timeLimitMs - CLOSING_MS_PER_VARIABLE * definition.variables.length,
      ),
    sense: definition.sense,
    targetEnergy: targetObjective,
    initialSolutions: initialSolutions.map((values, k) =>
      objective.solutionAt(atomsOf(definition, `options.initialSolutions[${k}]`, values, true)),
    ),
    onProgress: ({ epoch, energy, elapsedMs }: Progress) =>
      onProgress?.({
        epoch,
        objective: energy,
        feasible: !current?.best.best.violation,
        elapsedMs,
      }),
  };
  const search = (run: Run): Promise<void> => {
    current = run;
    // Walking a large objective takes a while, which must not come after the time limit.
    if (run.best.entries.length === 0 || run.best.best.violation)
      run.best.offer(objective.defaultSolution());
    // A checkpoint may have supplied the penalty.
    const { penalty, strategy } = run.options as typeof settings;
    if (strategy === "paper") return searchPenalised(run, objective, penalty);
    return searchRows(run, objective, penalty, (rows) => {
      conflict = rows.map((row) => definition.constraints.names[row]);
    });
  };
  const withConflict: typeof resultOf = (run, _, reason) => ({
    ...resultOf(run, objective, reason),
    ...(reason === "infeasible" && { conflict }),
  });
  return solve({ objectiveFor: () => objective, search, resultOf: withConflict }, settings, began);
}

async function searchRows(
  run: Run,
  objective: ModelObjective,
  penalty: number | undefined,
  onConflict: (constraints: number[]) => void,
): Promise<void> {
  const { definition, columns } = objective;
  const { atomCount, constraints } = definition;
  const { owners, limit, complete, ...program } = await run.pacer.run(
    toProgram(definition, columns, penalty),
  );
  const code: PointCode = {
    encode: (values) => objective.code.encode(values),
    decode: (solution) => complete(objective.code.decode(solution)),
  };
  const isPlain =
    program.lower.length === atomCount &&
    constraints.qualifiers.size === 0 &&
    !hasTrait(program, REAL);
  if (
    isPlain &&
    isBounded(program) &&
    (await run.pacer.run(costPrecisionOf(program))).costError === 0
  ) {
    objective.exactCostAt = (values) => costAt(program, values);
  }
  if (!isBounded(columns)) {
    const open = limit ? { ...program, lower: columns.lower, upper: columns.upper } : program;
    run.checkBest = ({ solution, energy, violation }) => {
      const error =
        !violation &&
        runawayError(
          definition,
          open,
          limit ?? searchLimit(program),
          code.decode(solution),
          energy,
        );
      if (error) throw error;
    };
  }
  await programStrategy(run, program, {
    code,
    mayProve: limit === undefined,
    onInfeasible: async () => onConflict(await run.pacer.run(findConflict(program, owners))),
  });
}

/** The paper knows only matrices. */
async function searchPenalised(
  run: Run,
  objective: ModelObjective,
  penalty?: number,
): Promise<void> {
  const compiled = new CompiledModel(objective.definition, { penalty });
  const { terms } = compiled.matrix();
  run.recast({
    lift: (bits) => objective.solutionAt(compiled.atomsOf(bits)),
    project: (solution) => compiled.bitsOf(objective.atomsOf(solution)),
  });
  await searchMatrix(run, objective.definition.sense === "max" ? negated(terms) : terms);
}

function resultOf(run: Run, objective: ModelObjective, stopReason: EndReason): ModelResult {
  const { definition } = objective;
  const { constraints } = definition;
  const { entries } = run.best;
  const solutions = entries
    .filter(({ violation }) => !violation === !entries[0].violation)
    .map(({ solution, energy, violation }) => {
      const atoms = objective.atomsOf(solution);
      const broken =
        violation || constraints.qualifiers.size > 0
          ? violationsAt(constraints, atoms)
          : { violations: [], softViolations: [] };
      return evaluationOf(definition, { atoms, objective: objective.signed(energy), ...broken });
    });
  return { ...solutions[0], solutions, stopReason, ...accountOf(run) };
}
