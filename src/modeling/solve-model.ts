import { precisionOf } from "../problem/precision";
import { costAt, hasTrait, REAL } from "../problem/program";
import { negated } from "../problem/terms";
import { findConflict } from "../search/constrained/infeasible-subset";
import { isBounded, mayBeAtLimit } from "../search/constrained/presolve/limits";
import { accountOf, solve } from "../solve/engine";
import { searchMatrix } from "../solve/matrix-search";
import type { Progress, SolveOptions } from "../solve/options";
import { findLeastViolation } from "../solve/program/least-violation";
import type { PointCode } from "../solve/program/origin";
import { programStrategy } from "../solve/program/program-strategy";
import type { EndReason, Run } from "../solve/run";
import { clock } from "../support/clock";
import { Columns } from "./columns";
import { CompiledModel } from "./compiled-model";
import type { Definition } from "./definition";
import { atomsOf, evaluationOf, violationsAt } from "./evaluation";
import { ModelObjective } from "./model-objective";
import type { ModelResult } from "./result";
import { checkModelOptions, type ModelSolveOptions, sharedOptions } from "./solve-options";
import { toProgram } from "./to-program";
import { unboundedError } from "./unbounded";

/** The search leaves about this much of a time limit for giving the answer by name. */
const CLOSING_MS_PER_VARIABLE = 0.0007;

export async function solveModel(
  definition: Definition,
  options: ModelSolveOptions,
): Promise<ModelResult> {
  const began = clock.now();
  checkModelOptions(options);
  const {
    targetObjective,
    initialSolutions = [],
    onProgress,
    penalty,
    tolerance,
    timeLimitMs,
  } = options;
  const given = new ModelObjective(definition);
  let current: Run | undefined;
  let conflict: readonly number[] | undefined;
  const settings = {
    ...sharedOptions(options),
    penalty,
    tolerance,
    timeLimitMs:
      timeLimitMs &&
      Math.max(
        timeLimitMs / 2,
        timeLimitMs - CLOSING_MS_PER_VARIABLE * definition.variables.length,
      ),
    sense: definition.sense,
    targetEnergy: targetObjective,
    initialSolutions: initialSolutions.map((values, k) =>
      given.solutionAt(atomsOf(definition, `options.initialSolutions[${k}]`, values, true)),
    ),
    onProgress: ({ epoch, energy, elapsedMs }: Progress) =>
      onProgress?.({
        epoch,
        objective: energy,
        feasible: !current?.best.best.violation,
        elapsedMs,
      }),
  };
  // A checkpoint may have supplied the tolerance and the penalty.
  const objectiveFor = (settled: SolveOptions): ModelObjective => {
    const { tolerance } = settled as typeof settings;
    return tolerance === undefined ? given : new ModelObjective({ ...definition, tolerance });
  };
  const search = (run: Run, objective: ModelObjective): Promise<void> => {
    current = run;
    // Walking a large objective takes a while, which must not come after the time limit.
    if (run.best.entries.length === 0 || run.best.best.violation)
      run.best.offer(objective.defaultSolution());
    const { penalty, strategy } = run.options as typeof settings;
    if (strategy === "paper") return searchPenalised(run, objective, penalty);
    return searchRows(run, objective, penalty, (rows) => {
      conflict = rows;
    });
  };
  const withConflict: typeof resultOf = (run, objective, reason) => {
    const result = resultOf(run, objective, reason);
    if (reason !== "infeasible") return result;
    // With nothing to choose, any constraint that is broken is a conflict.
    const names = conflict?.map((row) => definition.constraints.names[row]);
    return { ...result, conflict: names ?? [result.violations[0].name] };
  };
  return solve({ objectiveFor, search, resultOf: withConflict }, settings, began);
}

async function searchRows(
  run: Run,
  objective: ModelObjective,
  penalty: number | undefined,
  onConflict: (constraints: number[]) => void,
): Promise<void> {
  const { definition } = objective;
  const { atomCount, constraints, reals } = definition;
  const columns = reals.size > 0 ? new Columns(definition) : objective.columns;
  const { owners, fidelity, pointAt, ...program } = await run.pacer.run(
    toProgram(definition, columns, penalty),
  );
  const code: PointCode = {
    encode: (values) => objective.solutionAt(columns.atomsAt(values)),
    decode: (solution) => pointAt(objective.atomsOf(solution)),
  };
  const isPlain =
    program.lower.length === atomCount &&
    constraints.qualifiers.size === 0 &&
    fidelity.costError === 0 &&
    !hasTrait(program, REAL);
  if (isPlain && isBounded(program) && (await run.pacer.run(precisionOf(program))).costError === 0)
    objective.exactCostAt = (values) => costAt(program, values);
  if (!isBounded(columns)) {
    run.checkBest = ({ solution, violation }) => {
      const atoms = objective.atomsOf(solution);
      const isFar =
        mayBeAtLimit(columns, columns.valuesAt(atoms)) || mayBeAtLimit(program, pointAt(atoms));
      const error = !violation && isFar && unboundedError(definition, columns, atoms);
      if (error) throw error;
    };
  }
  const onInfeasible = async (): Promise<void> => {
    onConflict([...new Set(owners)].filter((owner) => owner >= 0));
    const conflict = await run.pacer.run(findConflict(program, owners, onConflict));
    await findLeastViolation(run, program, { code, owners, conflict });
  };
  await programStrategy(run, program, { code, fidelity, onInfeasible });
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
          ? violationsAt(definition, atoms)
          : { violations: [], softViolations: [] };
      return evaluationOf(definition, { atoms, objective: objective.signed(energy), ...broken });
    });
  return { ...solutions[0], solutions, stopReason, ...accountOf(run) };
}
