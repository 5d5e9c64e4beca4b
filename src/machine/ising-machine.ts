import type { IsingModel } from "../model/ising-model";

/** What the solver tells a machine beside the problem. A device may ignore the two hints. */
export interface MachineContext {
  /** Fires when the answer is no longer wanted. */
  signal: AbortSignal;
  /** A hint: an unsigned 32-bit seed, different for each call. */
  seed: number;
  /** A hint: the spins that the search holds now. */
  initial: Int8Array;
}

/** A machine's reply. The solver works out the energies itself. */
export interface IsingAnswer {
  /** One or more spin vectors, each −1 or +1, in the problem's order. */
  samples: readonly ArrayLike<number>[];
  /** The time that the device spent, if it is known. */
  deviceTimeMs?: number;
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
  /** Minimises `problem`, which has from 1 to `size` spins. */
  solve(problem: IsingModel, context: MachineContext): IsingAnswer | Promise<IsingAnswer>;
}
