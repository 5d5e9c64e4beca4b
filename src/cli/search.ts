import { type Command, Option } from "commander";
import type { Cluster } from "../cluster";
import type { Problem } from "../formats";
import { highsMethod } from "../highs";
import type { IsingMachine } from "../machine";
import type { ModelResult } from "../modeling";
import type { Moment } from "../pictures/history";
import type { CheckpointOptions } from "../solve/checkpoint/options";
import type { SolveOptions } from "../solve/options";
import type { SolveResult } from "../solve/result";
import type { Standing } from "../solve/run/bound";
import { solveQubo } from "../solve/solve-qubo";
import { QuboError } from "../support/errors";
import {
  anyNumber,
  positiveNumber,
  seconds,
  share,
  toleranceFlag,
  wholeNumber,
} from "./flag-values";
import type { Found } from "./solutions";

export type Outcome = SolveResult | ModelResult;

type Shared =
  | "prove"
  | "seed"
  | "threads"
  | "strategy"
  | "maxEpochs"
  | "patience"
  | "keep"
  | "minDistance"
  | "tenure";

export interface SearchFlags extends Pick<SolveOptions, Shared> {
  timeLimit?: number;
  target?: number;
  gap?: number;
  initial?: string;
  penalty?: number;
  tolerance?: number;
  population?: number;
  highs?: boolean;
  trustHighs?: boolean;
}

/** The best solution at one moment. */
export interface Snapshot extends Readonly<Standing> {
  readonly epoch: number;
  readonly value: number;
  readonly feasible: boolean;
  readonly elapsedMs: number;
  /** At the end of a run with a machine. */
  readonly byCalls?: readonly CallsPoint[];
}

/** The best value after a number of calls to the machine. */
export type CallsPoint = readonly [calls: number, value: number];

export interface SearchContext {
  readonly machine?: IsingMachine;
  readonly cluster?: Cluster;
  readonly checkpoints?: CheckpointOptions;
  readonly start?: Found;
  readonly signal: AbortSignal;
  onSnapshot(snapshot: Snapshot): void;
  onGain?(gain: Moment): void;
}

export function addSearchFlags(command: Command): Command {
  return command
    .optionsGroup("Search (with no limit, it stops when it no longer improves):")
    .option("--time-limit <seconds>", "stop after this long, not counting the load", seconds)
    .option("--target <value>", "stop at a solution this good", anyNumber)
    .option("--prove", "work on the bound once the search stalls, until it is a proof")
    .option("--gap <share>", "the same, but stop this near the bound: 0.01 or 1%", share)
    .option("--max-epochs <n>", "stop after this much work; repeatable with --seed", wholeNumber(1))
    .option("--patience <n>", "stop after this many epochs without a gain", wholeNumber(1))
    .option("--seed <n>", "default: drawn and reported", wholeNumber(0))
    .option("--threads <n>", "default: all cores, where they pay", wholeNumber(1, 1024))
    .addOption(
      new Option("--strategy <name>", "default: auto").choices(["auto", "paper", "machine"]),
    )
    .option(
      "--population <n>",
      "solutions worked on side by side; twice the workers' threads keeps them busy",
      wholeNumber(1, 10_000),
    )
    .option("--tenure <n>", "the moves for which a flip is tabu", wholeNumber(0))
    .option("--keep <n>", "how many distinct solutions to give", wholeNumber(1))
    .option("--min-distance <n>", "any two of them differ in this many variables", wholeNumber(1))
    .option("--initial <file>", "a solution to start from, in any form that check reads")
    .option("--penalty <weight>", "a fixed weight for a model's constraints", positiveNumber)
    .addOption(toleranceFlag())
    .option("--highs", "let HiGHS work on a model too; needs the package highs")
    .addOption(
      new Option("--trust-highs", "the same, and take its bounds unchecked").implies({
        highs: true,
      }),
    );
}

export async function search(
  problem: Problem,
  flags: SearchFlags,
  { machine, cluster, checkpoints, start, signal, onSnapshot, onGain }: SearchContext,
): Promise<Outcome> {
  const { seed, threads, strategy, maxEpochs, patience, keep, tenure, target, penalty } = flags;
  const timeLimitMs = flags.timeLimit && 1000 * flags.timeLimit;
  const limits = {
    timeLimitMs,
    maxEpochs,
    patience,
    prove: flags.prove,
    gapLimit: flags.gap,
    signal,
  };
  const settings = {
    seed,
    strategy,
    keep,
    minDistance: flags.minDistance,
    tenure,
    populationSize: flags.population,
  };
  const shared = { ...checkpoints, ...limits, ...settings, threads, machine, cluster };
  if ("model" in problem) {
    return problem.model.solve({
      ...shared,
      penalty,
      tolerance: flags.tolerance,
      methods: flags.highs ? [highsMethod({ trustBounds: flags.trustHighs })] : undefined,
      targetObjective: target,
      initialSolutions: start && "values" in start ? [start.values] : undefined,
      onProgress: ({ objective, ...rest }) => onSnapshot({ ...rest, value: objective }),
      onImprovement: onGain && ((gain) => onGain({ ...gain, value: gain.objective })),
    });
  }
  const forModels = {
    "--penalty": penalty,
    "--tolerance": flags.tolerance,
    "--highs": flags.highs,
  };
  const [flag] = Object.entries(forModels).find(([, value]) => value !== undefined) ?? [];
  if (flag) {
    const message = `${flag} was given for a ${problem.format} file; expected it only with a model.`;
    throw new QuboError("INVALID_OPTION", message);
  }
  return solveQubo(problem.matrix, {
    ...shared,
    sense: problem.sense,
    targetEnergy: target,
    initialSolutions: start && "solution" in start ? [start.solution] : undefined,
    onProgress: ({ energy, ...rest }) => onSnapshot({ ...rest, value: energy, feasible: true }),
    onImprovement: onGain && ((gain) => onGain({ ...gain, value: gain.energy, feasible: true })),
  });
}

export function lastSnapshot(outcome: Outcome): Snapshot {
  const { epochs: epoch, elapsedMs, bound, gap } = outcome;
  const [value, feasible] =
    "objective" in outcome ? [outcome.objective, outcome.feasible] : [outcome.energy, true];
  const { bestByCalls, machineCalls } = outcome.stats;
  const earlier = bestByCalls?.map((point): CallsPoint => [point.calls, point.value]);
  return {
    epoch,
    elapsedMs,
    value,
    feasible,
    bound,
    gap,
    byCalls: earlier && [...earlier, [machineCalls, value]],
  };
}
