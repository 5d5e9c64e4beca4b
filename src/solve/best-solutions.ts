import { sameBits } from "../problem/bits";
import { type Candidate, compare, NOTHING, type Rank } from "../search/candidate";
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

  get best(): Rank {
    return this.entries[0] ?? NOTHING;
  }

  /** The cost that a feasible newcomer has to beat. */
  get bar(): number {
    const last = this.entries[this.keep - 1];
    return last && !last.violation ? last.energy : Number.POSITIVE_INFINITY;
  }

  /** Enters a copy of a solution if it is new and good enough. */
  offer(given: Uint8Array): void {
    const { entries } = this;
    const solution = this.#objective.normalised?.(given) ?? given;
    // Confirming a cost can take far longer than finding that it is known.
    if (entries.length > 0 && sameBits(entries[0].solution, solution)) return;
    const rank = this.#objective.assess(solution);
    let place = entries.length;
    while (place > 0 && compare(entries[place - 1], rank) > 0) place--;
    for (let k = place - 1; k >= 0 && compare(entries[k], rank) === 0; k--) {
      if (sameBits(entries[k].solution, solution)) return;
    }
    if (place < this.keep) entries.splice(place, 0, { solution: solution.slice(), ...rank });
    if (entries.length > this.keep) entries.pop();
  }
}
