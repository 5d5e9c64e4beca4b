import type { IsingModel } from "../problem/ising-model";

/**
 * What can befall a call. Later versions may add more.
 *
 * - `"timeout"`: a call ran past its deadline.
 * - `"retry"`: a call failed, and is made again.
 * - `"set-aside"`: a device of a fabric failed, and rests.
 * - `"budget-spent"`: a call was refused for its cost.
 * - `"noise"`: a child process wrote a line that was no reply to the call.
 * - `"unanswered"`: a call has been open for far longer than any other took, or still is at the end.
 * - `"failure"`: a call failed for good.
 */
export type MachineEventKind =
  "timeout" | "retry" | "set-aside" | "budget-spent" | "noise" | "unanswered" | "failure";

/** A fault, or a recovery from one. */
export interface MachineEvent {
  /** What happened. */
  kind: MachineEventKind;
  /** The details, for a log. */
  message: string;
}

/** What the solver tells a machine beside the problem. A device may ignore the two hints. */
export interface MachineContext {
  /** Fires when the answer is no longer wanted. */
  signal: AbortSignal;
  /** A hint: an unsigned 32-bit seed, different for each call. */
  seed: number;
  /** A hint: the spins that the search holds now. */
  initial: Int8Array;
  /** The nodes of each spin, if the solver chose the problem through `startEmbedding`. */
  chains?: Embedding["chains"];
  /** Puts an event on the run's record. */
  report?: (event: MachineEvent) => void;
  /**
   * Hands the run a promise that a wrapper's callback returned, so that the call need not wait.
   * @internal
   */
  watchCallback?: (returned: PromiseLike<unknown>) => void;
}

/** A machine's reply. The solver works out the energies itself. */
export interface IsingAnswer {
  /** One or more spin vectors, each −1 or +1, in the problem's order. */
  samples: readonly ArrayLike<number>[];
  /** The time that the device spent, if it is known. */
  deviceTimeMs?: number;
  /** On a sparse device, the share of the chains, over all samples, whose nodes disagreed. */
  brokenChainShare?: number;
}

/** A sub-problem that is being laid out on a sparse device's graph. */
export interface Embedding {
  /** Places one more variable, coupled to the earlier ones at these places. Says whether it fits. */
  add(neighbours: readonly number[]): boolean;
  /** The nodes of each variable that was placed. */
  readonly chains: readonly (readonly number[])[];
}

/**
 * Anything that looks for low-energy states of small Ising problems: a chip, a service or
 * software. Its answers need not be optimal; a poor one never worsens the result.
 */
export interface IsingMachine {
  /** The most variables one call may hold. */
  readonly size: number;
  /** The calls it takes at once; 1 if absent. */
  readonly concurrency?: number;
  /**
   * For devices of unequal size: the most variables for each of the calls taken at once. The
   * solver cuts its sub-problems to these sizes in turn. If absent, all are `size`.
   */
  readonly callSizes?: readonly number[];
  /**
   * For sparse devices: lets the solver choose a sub-problem that fits the graph. It may then be
   * larger than `size`, and comes with `context.chains`. `embedOnGraph` provides this.
   */
  startEmbedding?(): Embedding;
  /** Minimises `problem`, which has from 1 to `size` spins unless it comes with chains. */
  solve(problem: IsingModel, context: MachineContext): IsingAnswer | Promise<IsingAnswer>;
}
