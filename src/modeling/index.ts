export type { ConstraintOptions } from "./constraint-options";
export type { Evaluation, Violation } from "./evaluation";
export { type Expression, not, type Operand, sum } from "./expression";
export { Model, type ModelQubo } from "./model";
export type { ModelResult } from "./result";
export type {
  ModelImprovement,
  ModelMethodContext,
  ModelProgress,
  ModelSearchMethod,
  ModelSolveOptions,
} from "./solve-options";
export type { Choice, Value, Variable } from "./variables";
