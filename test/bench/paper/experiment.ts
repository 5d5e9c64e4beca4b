import type { SolveOptions } from "icd2s";
import type { Bench } from "../harness/bench";
import { decimal, mean, plural, rounded, tally } from "../harness/figures";
import { seedsUpTo } from "../harness/flags";
import { gapOf, type RatedInstance } from "../harness/instances";
import type { Trial } from "../runner/trial";

/** A baseline, or the paper's strategy with some options changed. */
export interface Method {
  name: string;
  baseline?: Trial["baseline"];
  options?: SolveOptions;
}

export const IC_D2S: Method = { name: "IC-D²S" };
export const RIVALS: Method[] = [
  { name: "qbsolv loop", baseline: "qbsolv-loop" },
  { name: "D²TS", baseline: "d2ts" },
  IC_D2S,
];
export const ABLATIONS: Method[] = [
  IC_D2S,
  { name: "No_SM", options: { useControlParameters: false } },
  { name: "No_IM", options: { useMachine: false } },
];

// As large as a column sum of the smallest of these problems, and enough to drown γ and Δ.
export const UNSCALED: Method = { name: "η unscaled", options: { influenceWeight: 10_000 } };

/** The other ways to read the places that the paper leaves open. */
export const READINGS: Method[] = [
  UNSCALED,
  { name: "A over its highest", baseline: "a-over-highest" },
  { name: "A scaled within the subset", baseline: "a-within-subset" },
  { name: "c plus a random 0 to 10", options: { tenureSpread: 10 } },
];

export interface Budget {
  seeds: number;
  maxEpochs: number;
}

export interface Attempt {
  gap: number;
  /** The epoch that reached the best known, or the limit if none did. */
  epochs: number;
  elapsedMs: number;
  /** The gap at the end of each epoch. */
  gaps: number[];
}

export interface Row {
  instance: RatedInstance;
  /** For each method, an attempt for each seed. */
  attempts: Attempt[][];
}

/** Runs a method once for each seed, until it reaches the best known or `maxEpochs`. */
function attempt(
  bench: Bench,
  { baseline, options: changes }: Method,
  instance: RatedInstance,
  { seeds, maxEpochs }: Budget,
): Promise<Attempt[]> {
  const limits = { threads: 1, maxEpochs, targetEnergy: instance.bestKnown };
  return Promise.all(
    seedsUpTo(seeds).map(async (seed) => {
      const options = { strategy: "paper" as const, seed, ...limits, ...changes };
      const { energy, elapsedMs, history } = await bench.measure({ instance, baseline, options });
      const gap = gapOf(instance, energy);
      const gaps = history.map((sample) => gapOf(instance, sample.energy));
      // An epoch that is cut short by the target reports no progress, but it counts.
      if (gaps.at(-1) !== gap) gaps.push(gap);
      return { gap, epochs: gaps.length, elapsedMs, gaps };
    }),
  );
}

/** Every method on every problem. */
export function attemptAll(
  bench: Bench,
  methods: readonly Method[],
  instances: readonly RatedInstance[],
  budget: Budget,
): Promise<Row[]> {
  return Promise.all(
    instances.map(async (instance) => ({
      instance,
      attempts: await Promise.all(
        methods.map((method) => attempt(bench, method, instance, budget)),
      ),
    })),
  );
}

export function limitsOf({ seeds, maxEpochs }: Budget): string {
  return `${plural(seeds, "seed")}, at most ${plural(maxEpochs, "epoch")} a run.`;
}

export function hits(attempts: readonly Attempt[]): string {
  return tally(attempts, ({ gap }) => gap <= 0);
}

export function meanGap(attempts: readonly Attempt[]): string {
  return rounded(mean(attempts.map(({ gap }) => gap)));
}

/** A lower bound, and marked as one, if some run never reached the best known. */
export function meanEpochs(attempts: readonly Attempt[]): string {
  const bound = attempts.some(({ gap }) => gap > 0) ? "≥ " : "";
  return bound + decimal(mean(attempts.map(({ epochs }) => epochs)), 1);
}
