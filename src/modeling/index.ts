export type { Evaluation, Violation } from "./evaluation";
export { type Expression, type Operand, sum } from "./expression";
export { type ConstraintOptions, Model, type ModelQubo } from "./model";
export type { ModelResult } from "./result";
export type { ModelProgress, ModelSolveOptions } from "./solve-options";
export type { Choice, Value, Variable } from "./variables";
