import { isSameState, type State } from "../../problem/solution-space";
import { type Candidate, compare, NOTHING, type Rank } from "../../search/candidate";
import type { Objective } from "./objective";

/** The ways in which a solution can arrive, other than from a method or the machine. */
export const OTHER_SOURCES: readonly string[] = [
  "initial",
  "greedy",
  "presolve",
  "enumeration",
  "neighbours",
  "least-violation",
];

export interface BestListener<S extends State> {
  onNewBest(best: Candidate<S>, source: string): void;
}

/** The best distinct solutions of a run. Its energies are costs that the objective has confirmed. */
export class BestSolutions<S extends State = State> {
  readonly entries: Candidate<S>[] = [];
  readonly keep: number;
  readonly #objective: Objective<S>;
  readonly #listener: BestListener<S>;

  constructor(objective: Objective<S>, keep: number, listener: BestListener<S>) {
    this.#objective = objective;
    this.keep = keep;
    this.#listener = listener;
  }

  get best(): Rank {
    return this.entries[0] ?? NOTHING;
  }

  /** The cost that a feasible newcomer has to beat. */
  get cutoff(): number {
    const last = this.entries[this.keep - 1];
    return last && !last.violation ? last.energy : Number.POSITIVE_INFINITY;
  }

  /** Enters a copy of a solution if it is new and good enough. `source` says what found it. */
  offer(given: S, source: string): void {
    const { entries } = this;
    const solution = this.#objective.normalised(given);
    // Confirming a cost can take far longer than finding that it is known.
    if (entries.length > 0 && isSameState(entries[0].solution, solution)) return;
    const rank = this.#objective.assess(solution);
    let place = entries.length;
    while (place > 0 && compare(entries[place - 1], rank) > 0) place--;
    for (let k = place - 1; k >= 0 && compare(entries[k], rank) === 0; k--) {
      if (isSameState(entries[k].solution, solution)) return;
    }
    if (place < this.keep) entries.splice(place, 0, { solution, ...rank });
    if (entries.length > this.keep) entries.pop();
    if (place === 0) this.#listener.onNewBest(entries[0], source);
  }
}
