export type { ChoiceError } from "./choice-error";
export { FILE_LIMITS } from "./limits";
export {
  FORMATS,
  type Format,
  type Label,
  type LabelledMatrix,
  type MatrixProblem,
  type ModelAndMatrixProblem,
  type ModelProblem,
  type Problem,
} from "./problem";
export { readProblem } from "./read-problem";
export {
  RESULT_FORMATS,
  type ResultFormat,
  type RunResult,
  writeResult,
} from "./results/write-result";
export { writeSamples } from "./results/write-samples";
export type { Source } from "./text/byte-stream";
export type { ReadOptions } from "./text/read-context";
export type { WrittenFile } from "./text/written-file";
export { WRITABLE_FORMATS, type WritableFormat, writeProblem } from "./write-problem";
