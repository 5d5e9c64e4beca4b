import { isSameState, type State } from "../../problem/solution-space";
import { type Candidate, compare, NOTHING, type Rank } from "../../search/candidate";
import { Heap } from "../../support/heap";
import type { Objective } from "./objective";

/** The ways in which a solution can arrive, other than from a method or the machine. */
export const OTHER_SOURCES: readonly string[] = [
  "initial",
  "greedy",
  "presolve",
  "enumeration",
  "neighbours",
  "least-violation",
  "exact-amounts",
];

export interface BestListener<S extends State> {
  onNewBest(best: Candidate<S>, source: string): void;
}

interface Listed<S extends State> {
  readonly candidate: Candidate<S>;
  /** Of equals, the one that came first is the better. */
  readonly arrival: number;
  readonly hash: number;
}

function compareListed(a: Listed<State>, b: Listed<State>): number {
  return compare(a.candidate, b.candidate) || a.arrival - b.arrival;
}

/** The best distinct solutions of a run. Its energies are costs that the objective has confirmed. */
export class BestSolutions<S extends State = State> {
  readonly keep: number;
  /** Any two entries differ in at least this many variables. */
  readonly minDistance: number;
  /** Whether a search has ruled out every solution that belongs on the list and is not. */
  isComplete: boolean = false;
  readonly #objective: Objective<S>;
  readonly #listener: BestListener<S>;
  readonly #worstFirst: Heap<Listed<S>> = new Heap((a, b) => compareListed(b, a));
  readonly #byHash: Map<number, Listed<S>[]> = new Map();
  #first: Candidate<S> | undefined;
  #sorted: Candidate<S>[] | undefined;
  #arrivals: number = 0;

  constructor(
    objective: Objective<S>,
    { keep = 1, minDistance = 1 }: { keep?: number; minDistance?: number },
    listener: BestListener<S>,
  ) {
    this.#objective = objective;
    this.keep = keep;
    this.minDistance = keep > 1 ? Math.max(1, minDistance) : 1;
    this.#listener = listener;
  }

  /** Best first. They are sorted when they are asked for. */
  get entries(): readonly Candidate<S>[] {
    this.#sorted ??= [...this.#worstFirst.items].sort(compareListed).map((one) => one.candidate);
    return this.#sorted;
  }

  get size(): number {
    return this.#worstFirst.items.length;
  }

  get first(): Candidate<S> | undefined {
    return this.#first;
  }

  get best(): Rank {
    return this.#first ?? NOTHING;
  }

  /** The cost that a feasible newcomer has to beat. */
  get cutoff(): number {
    const last = this.size < this.keep ? undefined : this.#worstFirst.items[0].candidate;
    return last && !last.violation ? last.energy : Number.POSITIVE_INFINITY;
  }

  /**
   * Enters a copy of a solution if it is new and good enough, and returns the entry. Worse entries that
   * are too near to it leave. `source` says what found it.
   */
  offer(given: S, source: string): Candidate<S> | undefined {
    const heap = this.#worstFirst;
    const solution = this.#objective.normalised(given);
    const hash = this.keep > 1 ? hashOf(solution) : 0;
    // Confirming a cost can take far longer than finding that it is known.
    if (this.#byHash.get(hash)?.some(({ candidate }) => isSameState(candidate.solution, solution)))
      return undefined;
    const candidate = { solution, ...this.#objective.assess(solution) };
    const isNoWorse = (one: Listed<S>): boolean => compare(one.candidate, candidate) <= 0;
    if (this.size === this.keep && isNoWorse(heap.items[0])) return undefined;
    const rivals =
      this.minDistance > 1 ? heap.items.filter((one) => this.#isNear(one, solution)) : [];
    if (rivals.some(isNoWorse)) return undefined;
    for (const one of rivals.length > 0 ? heap.items.splice(0) : []) {
      if (rivals.includes(one)) this.#forget(one);
      else heap.push(one);
    }
    const listed = { candidate, arrival: this.#arrivals++, hash };
    heap.push(listed);
    this.#byHash.set(hash, [listed, ...(this.#byHash.get(hash) ?? [])]);
    if (this.size > this.keep) this.#forget(heap.pop() as Listed<S>);
    this.#sorted = undefined;
    if (!this.#first || compare(candidate, this.#first) < 0) {
      this.#first = candidate;
      this.#listener.onNewBest(candidate, source);
    }
    return candidate;
  }

  #isNear({ candidate: { solution: other } }: Listed<S>, solution: S): boolean {
    let distance = this.#objective.distance?.(other, solution);
    if (distance === undefined) {
      distance = 0;
      for (let i = 0; i < other.length; i++) if (other[i] !== solution[i]) distance++;
    }
    return distance < this.minDistance;
  }

  #forget(listed: Listed<S>): void {
    const others = this.#byHash.get(listed.hash)?.filter((one) => one !== listed) ?? [];
    if (others.length > 0) this.#byHash.set(listed.hash, others);
    else this.#byHash.delete(listed.hash);
  }
}

/** Equal states have equal hashes. It fits 30 bits, as such keys are the quickest. */
function hashOf(state: State): number {
  let hash = 1;
  for (let i = 0; i < state.length; i++) {
    hash = Math.imul(hash ^ (state[i] * 1021), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash >>> 2;
}
