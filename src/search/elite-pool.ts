import { hammingDistance } from "../problem/bits";
import type { Random } from "../support/random";
import { type Candidate, compare } from "./candidate";

/** Two solutions lie in one basin if they differ in less than this share of the rarer bit value. */
const BASIN_WIDTH = 0.06;

/** Good solutions, best first, with at most one from each basin. */
export class ElitePool {
  members: Candidate[] = [];
  capacity: number;

  constructor(capacity: number) {
    this.capacity = capacity;
  }

  /**
   * A newcomer competes with the members in its own basin, and otherwise with the worst.
   * Returns its rank, counted from 0, or nothing if it made the pool no better.
   */
  offer(candidate: Candidate): number | undefined {
    const { solution, energy, violation } = candidate;
    const { members, capacity } = this;
    if (members.length >= capacity && compare(candidate, members[capacity - 1]) > 0)
      return undefined;
    const width = basinWidth(solution);
    const rivals = members.filter(
      (member) => distanceUpToMirror(member.solution, solution) <= width,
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
  draw(count: number, random: Random, amongBest: number = this.members.length): Uint8Array[] {
    const ranks = random.shuffle([...this.members.keys()].slice(0, amongBest)).slice(0, count);
    return ranks.sort((a, b) => a - b).map((rank) => this.members[rank].solution);
  }
}

function basinWidth(solution: Uint8Array): number {
  let ones = 0;
  for (let i = 0; i < solution.length; i++) ones += solution[i];
  return BASIN_WIDTH * Math.min(ones, solution.length - ones);
}

/** In a problem without fields, such as max-cut, a state and its complement are the same answer. */
function distanceUpToMirror(a: Uint8Array, b: Uint8Array): number {
  const distance = hammingDistance(a, b);
  return Math.min(distance, a.length - distance);
}

/** `solution` or its complement, whichever is nearer to `model`. */
export function alignedWith(model: Uint8Array, solution: Uint8Array): Uint8Array {
  if (2 * hammingDistance(model, solution) <= solution.length) return solution;
  const mirrored = new Uint8Array(solution.length);
  for (let i = 0; i < solution.length; i++) mirrored[i] = solution[i] ^ 1;
  return mirrored;
}
