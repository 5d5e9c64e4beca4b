import { hammingDistance } from "../problem/bits";
import type { SolutionSpace, State } from "../problem/solution-space";
import type { Random } from "../support/random";
import { type Candidate, compare } from "./candidate";

/** Two solutions lie in one basin if their distance is at most this share of the newcomer's extent. */
const BASIN_WIDTH = 0.06;

/** Good solutions, best first, with at most one from each basin. */
export class ElitePool<S extends State = Uint8Array> {
  members: Candidate<S>[] = [];
  capacity: number;
  readonly #space: SolutionSpace<S>;

  constructor(space: SolutionSpace<S>, capacity: number) {
    this.#space = space;
    this.capacity = capacity;
  }

  get hasFeasible(): boolean {
    return this.members.length > 0 && !this.members[0].violation;
  }

  /**
   * A newcomer competes with the members in its own basin, and otherwise with the worst.
   * Returns its rank, counted from 0, or nothing if it made the pool no better.
   */
  offer(candidate: Candidate<S>): number | undefined {
    const { solution, energy, violation } = candidate;
    const { members, capacity } = this;
    if (members.length >= capacity && compare(candidate, members[capacity - 1]) > 0)
      return undefined;
    const width = BASIN_WIDTH * this.#space.extent(solution);
    const rivals = members.filter(
      (member) => this.#space.distance(member.solution, solution, width) <= width,
    );
    if (rivals.some((rival) => compare(rival, candidate) < 0)) return undefined;
    // An equal takes its rival's place all the same, so that the search can drift across a plateau.
    const isGain = rivals.every((rival) => compare(rival, candidate) > 0);
    const rank = members.filter((member) => compare(member, candidate) <= 0).length;
    const others = members.filter((member) => !rivals.includes(member));
    this.members = [{ solution, energy, violation }, ...others].sort(compare).slice(0, capacity);
    return isGain && rank < capacity ? rank : undefined;
  }

  /** Up to `count` different members' solutions, the best of them first. */
  draw(count: number, random: Random, amongBest: number = this.members.length): S[] {
    const ranks = random.shuffle([...this.members.keys()].slice(0, amongBest)).slice(0, count);
    return ranks.sort((a, b) => a - b).map((rank) => this.members[rank].solution);
  }
}

/** `solution` or its complement, whichever is nearer to `model`. */
export function alignedWith(model: Uint8Array, solution: Uint8Array): Uint8Array {
  if (2 * hammingDistance(model, solution) <= solution.length) return solution;
  const mirrored = new Uint8Array(solution.length);
  for (let i = 0; i < solution.length; i++) mirrored[i] = solution[i] ^ 1;
  return mirrored;
}
