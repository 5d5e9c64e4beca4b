import { sameBits } from "../problem/bits";
import type { Candidate } from "../search/candidate";
import type { Objective } from "./objective";

/** The best distinct solutions of a run. Its energies are costs that the objective has confirmed. */
export class BestSolutions {
  readonly entries: Candidate[] = [];
  readonly keep: number;
  readonly #objective: Objective;

  constructor(objective: Objective, keep: number) {
    this.#objective = objective;
    this.keep = keep;
  }

  get bestCost(): number {
    return this.entries[0]?.energy ?? Number.POSITIVE_INFINITY;
  }

  /** The cost that a newcomer has to beat. */
  get bar(): number {
    return this.entries[this.keep - 1]?.energy ?? Number.POSITIVE_INFINITY;
  }

  /** Enters a copy of `solution` if it is new and good enough. Returns its cost. */
  offer(solution: Uint8Array): number {
    const { entries } = this;
    // Confirming a cost can take far longer than finding that it is known.
    if (entries.length > 0 && sameBits(entries[0].solution, solution)) return entries[0].energy;
    const energy = this.#objective.costOf(solution);
    let place = entries.length;
    while (place > 0 && entries[place - 1].energy > energy) place--;
    for (let k = place - 1; k >= 0 && entries[k].energy === energy; k--) {
      if (sameBits(entries[k].solution, solution)) return energy;
    }
    if (place < this.keep) entries.splice(place, 0, { solution: solution.slice(), energy });
    if (entries.length > this.keep) entries.pop();
    return energy;
  }
}
