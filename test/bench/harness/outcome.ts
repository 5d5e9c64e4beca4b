import { IsingModel, type QuboMatrix } from "icd2s";

export interface Sample {
  elapsedMs: number;
  energy: number;
}

/** What any solver, ours or a peer, made of one run. Energies are in the instance's own sense. */
export interface Outcome extends Sample {
  /** A "0" or "1" for each variable. */
  solution: string;
  /** The best energy so far, each time the solver reported one. */
  history: Sample[];
}

/** Throws unless the solution really has the energy that its solver claims. */
export function verify(solver: string, problem: QuboMatrix | IsingModel, outcome: Outcome): void {
  const bits = Int8Array.from(outcome.solution, Number);
  const energy = problem.energy(problem instanceof IsingModel ? bits.map((x) => 2 * x - 1) : bits);
  if (energy !== outcome.energy) {
    throw new Error(`${solver} claims an energy of ${outcome.energy}; its solution has ${energy}.`);
  }
}
