// Plans and runs the tasks of whichever methods the list has.
import type { Arena } from "../kernel/arena";
import type { State } from "../problem/solution-space";
import type { Steps } from "../support/steps";
import type { Outcome } from "./candidate";
import type { PreparedProgram } from "./constrained/prepared-program";
import type { PreparedExpressions } from "./expressions/prepared-expressions";
import { METHODS } from "./methods";
import type { BoundingMethod, Method, NamedPlanner, Planner } from "./methods/method";
import { expressionSetting, matrixSetting, programSetting, type Tuning } from "./methods/setting";
import { Workspace } from "./methods/workspace";
import type { PreparedMatrix } from "./prepared-matrix";
import { runSamplingTask, SAMPLING, type SamplingPlan } from "./sampling/task";
import type { Structure } from "./structure";

/** A piece of search as plain data. Its outcome depends on nothing but itself and the problem. */
export interface Task<Plan = unknown> {
  readonly method: string;
  readonly plan: Plan;
}

export type PreparedProblem = PreparedMatrix | PreparedProgram | PreparedExpressions;

const BY_NAME: ReadonlyMap<string, Method> = new Map(METHODS.map((one) => [one.name, one]));

export function isProgramTask({ method }: Task): boolean {
  return BY_NAME.get(method)?.searches === "program";
}

export function isTreeTask({ method }: Task): boolean {
  return isBounding(BY_NAME.get(method));
}

function isBounding(method: Method | undefined): method is BoundingMethod {
  return method !== undefined && "leastWork" in method;
}

/** What each kind of method searches. A matrix has a program if rules were recovered from it. */
export function formsOf(prepared: PreparedProblem): {
  matrix?: PreparedMatrix;
  program?: PreparedProgram;
  expressions?: PreparedExpressions;
} {
  if ("graph" in prepared) return { expressions: prepared };
  return "program" in prepared
    ? { program: prepared }
    : { matrix: prepared, program: prepared.recovered };
}

/** Runs tasks on one thread, one at a time. Each must be of a method that applies to the problem. */
export type TaskSteps = (task: Task) => Steps<Outcome<State>>;

export function taskStepsFor(arena: Arena, prepared: PreparedProblem): TaskSteps {
  const { matrix, program, expressions } = formsOf(prepared);
  const onMatrix = new Workspace(arena, matrix as PreparedMatrix);
  const onProgram = new Workspace(arena, program as PreparedProgram);
  const onExpressions = new Workspace(arena, expressions as PreparedExpressions);
  return ({ method: name, plan }) => {
    if (name === SAMPLING) return runSamplingTask(plan as SamplingPlan, onMatrix);
    const method = BY_NAME.get(name) as Method;
    if (method.searches === "expressions") return method.run(plan, onExpressions);
    return method.searches === "matrix" ? method.run(plan, onMatrix) : method.run(plan, onProgram);
  };
}

export function matrixPlanners(
  structure: Structure,
  prepared: PreparedMatrix,
  tuning: Tuning,
): NamedPlanner<Uint8Array>[] {
  const setting = matrixSetting(structure, tuning);
  return METHODS.flatMap((method) =>
    method.searches === "matrix" && method.appliesTo(prepared)
      ? named(method, method.planners(setting))
      : [],
  );
}

/** The bounding methods that apply to a matrix, each with the least work that gives a bound. */
export function boundingMethods(
  prepared: PreparedMatrix,
  without: readonly string[] = [],
): Map<string, number> {
  const methods = METHODS.filter(isBounding).filter(
    (one) => !without.includes(one.name) && one.appliesTo(prepared),
  );
  return new Map(methods.map((one) => [one.name, one.leastWork(prepared)]));
}

export function programPlanners(
  prepared: PreparedProgram,
  tuning: Tuning,
): NamedPlanner<Float64Array>[] {
  const setting = programSetting(prepared, tuning);
  const planners = METHODS.flatMap((method) =>
    method.searches === "program" && method.appliesTo(prepared)
      ? named(method, method.planners(setting))
      : [],
  );
  return leadersFirst(planners, setting.work(0));
}

export function expressionPlanners(
  prepared: PreparedExpressions,
  tuning: Tuning,
): NamedPlanner<Float64Array>[] {
  const setting = expressionSetting(prepared, tuning);
  const planners = METHODS.flatMap((method) =>
    method.searches === "expressions" && method.appliesTo(prepared)
      ? named(method, method.planners(setting))
      : [],
  );
  return leadersFirst(planners, setting.work(0));
}

/** Every planner gets a first task at once, unless it is charged for it. */
function leadersFirst(
  planners: readonly NamedPlanner<Float64Array>[],
  work: number,
): NamedPlanner<Float64Array>[] {
  const firstWork = planners.some(({ lead }) => lead) ? work : 0;
  return planners.map((planner) => (planner.lead ? planner : { firstWork, ...planner }));
}

function named<S extends State>({ name }: Method, planners: Planner<S>[]): NamedPlanner<S>[] {
  return planners.map((planner) => ({ ...planner, method: name }));
}
