export * from "./machine";
export * from "./modeling";
export type { Entry } from "./problem/entries";
export { type IsingCoefficients, IsingModel } from "./problem/ising-model";
export type { LabelledEntry, VariableLabel } from "./problem/labels";
export type { Fixed } from "./problem/operations";
export { QuboMatrix, type QuboMatrixOptions } from "./problem/qubo-matrix";
export { ControlParameters, type ControlWeights } from "./search/control-parameters";
export { BUILT_IN_METHODS } from "./search/methods";
export {
  MutationAnnealer,
  type MutationOptions,
  type MutationSchedule,
} from "./search/mutation-annealer";
export type { RecoveredRules } from "./search/recovery/recovery";
export {
  type TabuOptions,
  type TabuResult,
  type TabuRunOptions,
  TabuSearch,
} from "./search/tabu-search";
export type { Checkpoint } from "./solve/checkpoint/checkpoint";
export type { CheckpointOptions } from "./solve/checkpoint/options";
export type {
  ExtensionOptions,
  Improvement,
  MethodContext,
  SearchMethod,
  SelectionContext,
} from "./solve/extension-options";
export type { EmbeddingStats, MachineOptions, MachineStats } from "./solve/machine-options";
export type { Problem } from "./solve/matrix-objective";
export type { Progress, SolveOptions } from "./solve/options";
export type {
  IsingResult,
  IsingSolution,
  MethodStats,
  RunError,
  Solution,
  SolveResult,
  SolveStats,
  StopReason,
} from "./solve/result";
export type { Standing } from "./solve/run/bound";
export type { SampleOptions } from "./solve/sampling/options";
export {
  type IsingSample,
  type Sample,
  type SampleResult,
  sampleQubo,
} from "./solve/sampling/sample-qubo";
export { solveQubo } from "./solve/solve-qubo";
export { type ErrorCode, QuboError } from "./support/errors";
export { LIMITS } from "./support/limits";
