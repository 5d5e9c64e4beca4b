export type { Evaluation, Violation } from "./evaluation";
export { type Expression, type Operand, sum } from "./expression";
export { type ConstraintOptions, Model, type ModelQubo } from "./model";
export type { Choice, Value, Variable } from "./variables";
