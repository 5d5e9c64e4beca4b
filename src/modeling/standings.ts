import type { Score } from "./evaluation";

/** The best distinct solutions seen: the least broken first, and then by objective. */
export class Standings {
  readonly entries: Score[] = [];
  readonly #sign: number;
  readonly #keep: number;

  constructor(sense: "min" | "max", keep: number) {
    this.#sign = sense === "max" ? -1 : 1;
    this.#keep = keep;
  }

  get best(): Score {
    return this.entries[0];
  }

  /** Whether the best solution is feasible and at least this good. */
  reaches(target: number): boolean {
    return this.best.feasible && this.#sign * this.best.objective <= this.#sign * target;
  }

  offer(score: Score): void {
    const { entries } = this;
    const isKnown = entries.some(({ atoms }) => atoms.every((atom, k) => atom === score.atoms[k]));
    if (isKnown) return;
    entries.splice(
      entries.findLastIndex((entry) => this.#compare(entry, score) <= 0) + 1,
      0,
      score,
    );
    entries.length = Math.min(entries.length, this.#keep);
  }

  #compare(a: Score, b: Score): number {
    return totalViolation(a) - totalViolation(b) || this.#sign * (a.objective - b.objective);
  }
}

function totalViolation({ violations }: Score): number {
  return violations.reduce((sum, { amount }) => sum + amount, 0);
}
