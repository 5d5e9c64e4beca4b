import type { Model } from "../modeling/model";
import type { IsingModel } from "../problem/ising-model";
import type { QuboMatrix } from "../problem/qubo-matrix";

/** The formats that {@link readProblem} reads. */
export const FORMATS = [
  "qbsolv",
  "orlib",
  "biqmac",
  "alphaqubo",
  "mqlib",
  "maxcut",
  "coo",
  "bqm-json",
  "bqpjson",
  "lp",
  "mtx",
  "csv",
  "npy",
  "mps",
  "opb",
  "lp-solve",
  "qplib",
  "cnf",
  "wcnf",
  "qs",
  "json",
  "model-json",
  "tsplib",
  "cvrplib",
  "solomon",
  "col",
] as const;

/** The name of a format that can be read. */
export type Format = (typeof FORMATS)[number];

/** A variable's name in a file. An array stands for a Python tuple. */
export type Label = string | number | readonly Label[];

/** A matrix with what a file says about it. */
export interface LabelledMatrix {
  /** The coefficients, such that an energy is the file's own value: the cut, for a graph. */
  readonly matrix: QuboMatrix | IsingModel;
  /** Whether to minimise or maximise. Default `"min"`. */
  readonly sense?: "min" | "max";
  /** The name of each variable. Absent when they are simply numbered. */
  readonly labels?: readonly Label[];
}

/** What a file with a matrix or a graph holds. */
export interface MatrixProblem extends LabelledMatrix {
  /** The format it was read as. */
  readonly format: Exclude<Format, "lp">;
  readonly sense: "min" | "max";
  /** What was skipped or assumed, in sentences for the user. */
  readonly warnings: readonly string[];
}

/** What an LP file holds. */
export interface ModelProblem {
  readonly format: "lp";
  /** The variables, objective and constraints. */
  readonly model: Model;
  /** Whether the model minimises or maximises. */
  readonly sense: "min" | "max";
  /** What was skipped or assumed, in sentences for the user. */
  readonly warnings: readonly string[];
}

/**
 * What a file of any other format for models holds. Solve its `model`. For programs that expect a matrix of every
 * format but LP, `matrix` and `labels` are those of `model.toQubo()`, made when first asked for.
 */
export interface ModelAndMatrixProblem extends MatrixProblem {
  /** The format it was read as. */
  readonly format:
    | "mps"
    | "opb"
    | "lp-solve"
    | "qplib"
    | "cnf"
    | "wcnf"
    | "model-json"
    | "tsplib"
    | "cvrplib"
    | "solomon"
    | "col";
  /** The variables, objective and constraints. */
  readonly model: Model;
  /** Where each node of a tour or of routes lies, by its number, if the file says. */
  readonly coordinates?: ReadonlyMap<number, readonly number[]>;
  /** True if the coordinates are a latitude and a longitude, in degrees and minutes, and not x and y. */
  readonly isGeographical?: boolean;
  /** The node at which routes start and end. It is in no list. */
  readonly depot?: number;
  /** The edges of a graph to be coloured, each once, by the numbers of their vertices. */
  readonly edges?: readonly (readonly [number, number])[];
}

/** What a reader makes of such a file. */
export type FileModel = Pick<
  ModelAndMatrixProblem,
  "model" | "coordinates" | "isGeographical" | "depot" | "edges"
>;

/** A problem read from a file. Those with a model are told by `"model" in problem`. */
export type Problem = MatrixProblem | ModelProblem | ModelAndMatrixProblem;
