import type { State } from "../../problem/solution-space";
import type { Random } from "../../support/random";
import type { Steps } from "../../support/steps";
import type { TreeTask } from "../bounds/tree-search";
import type { Outcome } from "../candidate";
import type { PreparedProgram } from "../constrained/prepared-program";
import type { ElitePool } from "../elite-pool";
import type { PreparedExpressions } from "../expressions/prepared-expressions";
import type { PreparedMatrix } from "../prepared-matrix";
import type { Fields } from "./fields";
import type { ExpressionSetting, MatrixSetting, ProgramSetting } from "./setting";
import type { Workspace } from "./workspace";

/** A built-in way to find solutions. `Plan` is the plain data that one of its tasks carries. */
interface MethodOf<Prepared, Setting, S extends State, Plan> {
  /** As it appears in `stats.methods` and `without`. */
  readonly name: string;
  /** Whether its tasks can run on a problem. The kernel checks no index, so no others may. */
  appliesTo(prepared: Prepared): boolean;
  /** How it takes its turns on a problem that it applies to. None where it would not pay. */
  planners(setting: Setting): Planner<S, Plan>[];
  /** What a plan may hold. A cluster's workers refuse any other. */
  fields(prepared: Prepared): Fields<Plan>;
  /** The outcome may depend on nothing but the plan and the problem. */
  run(plan: Plan, workspace: Workspace<Prepared>): Steps<Outcome<S>>;
}

export interface MatrixMethod<Plan = unknown>
  extends MethodOf<PreparedMatrix, MatrixSetting, Uint8Array, Plan> {
  readonly searches: "matrix";
}

/** Its tasks are parts of a tree, which the run keeps and plans from. So it has no planners. */
export interface BoundingMethod extends MatrixMethod<TreeTask> {
  /** About the least work that gives a bound. */
  leastWork(prepared: PreparedMatrix): number;
}

export interface ProgramMethod<Plan = unknown>
  extends MethodOf<PreparedProgram, ProgramSetting, Float64Array, Plan> {
  readonly searches: "program";
}

export interface ExpressionMethod<Plan = unknown>
  extends MethodOf<PreparedExpressions, ExpressionSetting, Float64Array, Plan> {
  readonly searches: "expressions";
}

export type Method = MatrixMethod | ProgramMethod | ExpressionMethod;

/** What a planner may base its next task on. */
export interface Turn<S extends State> {
  readonly pool: ElitePool<S>;
  readonly random: Random;
  /** The number of tasks that it has planned before. Effort grows with it. */
  readonly index: number;
}

/** Plans a method's tasks with one tuning. Each planner is given work by its own progress. */
export interface Planner<S extends State, Plan = unknown> {
  /** Its share of the work, relative to the others, while all make equal progress. */
  readonly weight: number;
  /** Weight that it has on top of that, and loses as other planners find better solutions. */
  readonly lead?: number;
  /** The number of pool members that it needs. */
  readonly needs: number;
  /** How far the pool may grow for its sake, if that is further than usual. */
  readonly largestPool?: number;
  /** Work that it is charged in advance, which delays its first task. Default: none. */
  readonly firstWork?: number;
  /** Whether its tasks are several times the usual length, which the others are then not held to. */
  readonly hasLongTasks?: boolean;
  /** Whether its weight already allows for the methods of rules that were recovered from a matrix. */
  readonly isWeighedAgainstRules?: boolean;
  /** Whether it can help as things stand. Default: always. */
  isOfUse?(pool: ElitePool<S>): boolean;
  plan(turn: Turn<S>): Plan;
}

/** A planner, with the name of its method. */
export interface NamedPlanner<S extends State> extends Planner<S> {
  readonly method: string;
}

/** The planners with their weights scaled to add up to `share`, and their leads in step. */
export function sharing<Weighted extends Pick<Planner<State>, "weight" | "lead">>(
  planners: readonly Weighted[],
  share: number,
): Weighted[] {
  const total = planners.reduce((sum, { weight }) => sum + weight, 0);
  return planners.map((planner) => ({
    ...planner,
    weight: (share * planner.weight) / total,
    lead: (share * (planner.lead ?? 0)) / total,
  }));
}
