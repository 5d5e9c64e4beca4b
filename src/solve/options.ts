import type { Cluster } from "../executor/task-executor";
import { CONTROL_RULES, type ControlWeights } from "../search/control-parameters";
import { MUTATION_RULES, type MutationSchedule } from "../search/mutation-annealer";
import { TABU_RULES } from "../search/tabu-search";
import {
  ABORT_SIGNAL,
  BOOLEAN,
  checkOptions,
  choiceRule,
  FINITE,
  FUNCTION,
  integerRule,
  numberRule,
  type Rule,
} from "../support/checks";
import { CHECKPOINT_RULES, type CheckpointOptions } from "./checkpoint/options";
import { checkExtensionOptions, EXTENSION_RULES, type ExtensionOptions } from "./extension-options";
import { checkMachineOptions, MACHINE_RULES, type MachineOptions } from "./machine-options";
import type { Standing } from "./run/bound";

/** What `onProgress` is told after each epoch. */
export interface Progress extends Standing {
  /** The number of epochs done. */
  epoch: number;
  /** The best energy so far, in the user's own terms. */
  energy: number;
  /** The time since the call. */
  elapsedMs: number;
}

/**
 * Options for {@link solveQubo}. None is needed. Those that the strategy has no use for are listed in
 * `stats.ignoredOptions`.
 */
export interface SolveOptions
  extends MachineOptions,
    CheckpointOptions,
    ExtensionOptions,
    ControlWeights,
    MutationSchedule {
  /** Whether to minimise (the default) or maximise. Energies stay in the user's own terms. */
  sense?: "min" | "max";
  /**
   * `"auto"` (the default) is the best we have for the problem; `"paper"` is IC-D²S as published.
   * Under `"machine"` the machine does the searching, and the host only poses sub-problems and merges answers.
   */
  strategy?: "auto" | "paper" | "machine";
  /** Any non-negative safe integer. Drawn and reported when absent. */
  seed?: number;
  /** The wall-clock limit for the whole call, set-up and machine calls included. */
  timeLimitMs?: number;
  /** Stop as soon as a solution is this good. */
  targetEnergy?: number;
  /**
   * Give most of the work to the bound, once the search has stalled. With no other limit, the run then
   * goes on for as long as a proof is in progress.
   */
  prove?: boolean;
  /** Stop once `gap` is this or less; 0.01 is 1%. It implies `prove`. */
  gapLimit?: number;
  /** The work budget. With a seed, it gives the same result on any number of threads. */
  maxEpochs?: number;
  /**
   * Stop after this many epochs without improvement. It has a default only when neither
   * `timeLimitMs` nor `maxEpochs` is given.
   */
  patience?: number;
  /** The most threads to use, the caller's included. Default: all cores, where they pay. */
  threads?: number;
  /** Runs the search on these workers instead of on `threads`, with the same result. */
  cluster?: Cluster;
  /** Aborting resolves with the best so far. A signal that is already aborted rejects. */
  signal?: AbortSignal;
  /** Called after each epoch. */
  onProgress?: (progress: Progress) => void;
  /** Bit vectors to start from, or spins for an Ising model. The result is never worse than the best of them. */
  initialSolutions?: readonly ArrayLike<number>[];
  /** How many distinct solutions to return, best first. Default 1. */
  keep?: number;
  /** Any two of those solutions differ in at least this many variables. Default 1. */
  minDistance?: number;

  /**
   * The paper's z: the solutions worked on side by side, and so the most workers that can be kept
   * busy. Default 4; `"auto"` chooses its own, which grows as the run goes on.
   */
  populationSize?: number;
  /** The paper's c: the moves for which a flip is tabu. Default n/150; `"auto"` chooses its own. */
  tenure?: number;
  /** Up to this many more tabu moves, drawn for each flip. Default 0; `"auto"` chooses its own. */
  tenureSpread?: number;
  /** The paper's α: the moves in one tabu search. Default 5n; `"auto"` chooses its own. */
  movesPerSearch?: number;
  /** `false` picks variables at random instead of by A: the paper's No_SM. */
  useControlParameters?: boolean;
}

/** What a run reads, whatever its kind of problem. The options that hold solutions are `UserInputs`. */
export type RunOptions = Omit<SolveOptions, "initialSolutions" | "methods" | "onImprovement">;

const RULES: Record<keyof SolveOptions, Rule> = {
  sense: choiceRule("min", "max"),
  strategy: choiceRule("auto", "paper", "machine"),
  seed: integerRule(0),
  timeLimitMs: numberRule(0),
  targetEnergy: FINITE,
  prove: BOOLEAN,
  gapLimit: numberRule(0),
  maxEpochs: integerRule(1),
  patience: integerRule(1),
  threads: integerRule(1, 1024),
  cluster: {
    expected: 'what connectCluster of "icd2s/cluster" resolves with',
    accepts: (value: unknown): boolean => typeof (value as Cluster | null)?.open === "function",
  },
  signal: ABORT_SIGNAL,
  onProgress: FUNCTION,
  initialSolutions: { expected: "an array of bit vectors", accepts: Array.isArray },
  keep: integerRule(1),
  minDistance: integerRule(0),
  populationSize: integerRule(1, 10_000),
  movesPerSearch: integerRule(1),
  useControlParameters: BOOLEAN,
  ...MACHINE_RULES,
  ...CHECKPOINT_RULES,
  ...EXTENSION_RULES,
  ...TABU_RULES,
  ...CONTROL_RULES,
  ...MUTATION_RULES,
};

export function checkSolveOptions(options: SolveOptions): void {
  checkOptions("options", options, RULES);
  checkMachineOptions(options);
  checkExtensionOptions(options);
}

/** Whether `"auto"` is to call a machine. */
export function asksForMachine({ machine, selectVariables, useMachine }: RunOptions): boolean {
  return useMachine !== false && (machine ?? selectVariables) !== undefined;
}

/** Whether the bound is to get most of the work. */
export function asksForProof({ prove, gapLimit }: RunOptions): boolean {
  return prove === true || gapLimit !== undefined;
}

/** The options that `rules` names, for handing on to a part that refuses all others. */
export function pickOptions<Name extends keyof RunOptions>(
  options: RunOptions,
  rules: Record<Name, Rule>,
): Pick<RunOptions, Name> {
  const entries = Object.keys(rules).map((name) => [name, options[name as Name]]);
  return Object.fromEntries(entries);
}
