import { checkSolveOptions, type RunOptions, type SolveOptions } from "../solve/options";
import type { Standing } from "../solve/run/bound";
import { check, FINITE, FUNCTION, numberRule, POSITIVE, type Rule } from "../support/checks";
import { badValue, QuboError } from "../support/errors";
import type { Assignment } from "./assignment";
import type { Evaluation } from "./evaluation";
import type { Model } from "./model";

/** What `onProgress` is told after each epoch of {@link Model.solve}. */
export interface ModelProgress extends Standing {
  /** The number of epochs done. */
  epoch: number;
  /** The objective of the best solution so far, without penalties. */
  objective: number;
  /** Whether that solution is feasible. */
  feasible: boolean;
  /** The time since the call. */
  elapsedMs: number;
}

/** What a {@link ModelSearchMethod} is given for one turn. */
export interface ModelMethodContext {
  /** The model that is being solved. */
  readonly model: Model;
  /** Good solutions, which may be infeasible. It is best first, and never empty. */
  readonly elite: readonly Evaluation[];
  /** A method that draws only from this makes runs that repeat. */
  readonly seed: number;
  /** Fires if the run ends before this turn has. */
  readonly signal: AbortSignal;
}

/** A user's way to find solutions of a model. It takes turns beside the built-in methods. */
export interface ModelSearchMethod {
  /** Its name in `stats.methods`, and the `source` of its improvements. */
  readonly name: string;
  /** A value for each variable, by name. It may be infeasible, or worse than the elite. */
  run(context: ModelMethodContext): Assignment | Promise<Assignment>;
}

/** A new best solution of a model. Until one is feasible, it is one that breaks the constraints less. */
export interface ModelImprovement extends Evaluation {
  /** What found it, as for {@link Improvement}. */
  readonly source: string;
  /** The time since the call. */
  readonly elapsedMs: number;
}

/** Options for {@link Model.solve}: those of `solveQubo`, in the model's terms. None is needed. */
export interface ModelSolveOptions
  extends Omit<
    SolveOptions,
    | "sense"
    | "targetEnergy"
    | "initialSolutions"
    | "onProgress"
    | "methods"
    | "onImprovement"
    | "selectVariables"
    | "tabuSearch"
    | "controlParameters"
    | "mutationAnnealer"
  > {
  /** Stop as soon as a feasible solution is this good. */
  targetObjective?: number;
  /**
   * Values to start from, by name. They may be infeasible or leave variables out, and those beyond their
   * bounds are moved inside. The result is never worse than the best of them.
   */
  initialSolutions?: readonly Assignment[];
  /** Values that variables and lists keep, by name, in this run only. */
  fix?: Assignment;
  /** The names of constraints that this run leaves out. */
  relax?: readonly string[];
  /** Called after each epoch. */
  onProgress?: (progress: ModelProgress) => void;
  /** Methods that take turns beside the built-in ones, on the caller's thread. */
  methods?: readonly ModelSearchMethod[];
  /** Called with each new best solution, as it is found. */
  onImprovement?: (improvement: ModelImprovement) => void;
  /** A fixed weight for every constraint that has none of its own. Default: chosen and adjusted. */
  penalty?: number;
  /** By how much a constraint with reals may be broken. Default: 10⁻⁶. */
  tolerance?: number;
}

export const TOLERANCE: Rule = numberRule(0, 1e9);

const ON_A_MATRIX = "it in solveQubo, on the matrix of toQubo";
const INSTEAD: Readonly<Record<string, string>> = {
  sense: "a call of minimize or maximize",
  targetEnergy: "targetObjective",
  selectVariables: ON_A_MATRIX,
  tabuSearch: ON_A_MATRIX,
  controlParameters: ON_A_MATRIX,
  mutationAnnealer: ON_A_MATRIX,
};

export function checkModelOptions(options: ModelSolveOptions): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw badValue("INVALID_OPTION", "options", options, "an object");
  }
  for (const [name, instead] of Object.entries(INSTEAD)) {
    if (Object(options)[name] === undefined) continue;
    const message = `options.${name} is not an option for a model; expected ${instead}.`;
    throw new QuboError("INVALID_OPTION", message);
  }
  const rules = {
    targetObjective: FINITE,
    initialSolutions: { expected: "an array of values by name", accepts: Array.isArray },
    relax: { expected: "an array of the names of constraints", accepts: Array.isArray },
    onProgress: FUNCTION,
    penalty: POSITIVE,
    tolerance: TOLERANCE,
  };
  for (const [name, rule] of Object.entries(rules)) {
    const value = Object(options)[name];
    if (value !== undefined) check(`options.${name}`, value, rule, "INVALID_OPTION");
  }
  checkSolveOptions(sharedOptions(options) as SolveOptions);
}

/** The options that mean the same to `solveQubo`. */
export function sharedOptions(options: ModelSolveOptions): RunOptions {
  const {
    targetObjective,
    initialSolutions,
    onProgress,
    penalty,
    tolerance,
    fix,
    relax,
    ...shared
  } = options;
  return shared;
}
