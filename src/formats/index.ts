export type { Source } from "./byte-stream";
export { FILE_LIMITS } from "./limits";
export {
  FORMATS,
  type Format,
  type Label,
  type LabelledMatrix,
  type MatrixProblem,
  type ModelProblem,
  type Problem,
} from "./problem";
export { readProblem } from "./read-problem";
export type { ReadOptions } from "./reading";
export { WRITABLE_FORMATS, type WritableFormat, writeProblem } from "./write-problem";
export { RESULT_FORMATS, type ResultFormat, type RunResult, writeResult } from "./write-result";
export type { WrittenFile } from "./written-file";
