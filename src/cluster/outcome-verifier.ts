import type { ClusterRun } from "../executor/task-executor";
import { Fields } from "../kernel/fields";
import { evaluate, type Terms, totalMagnitude } from "../problem/terms";
import type { Outcome } from "../search/candidate";
import type { Task } from "../search/tasks";
import { badValue } from "../support/errors";
import type { Steps } from "../support/steps";

/** Sums in another order differ by far less than this share of the coefficients' total. */
const TOLERANCE = 1e-9;

/** Checks what workers claim. A false energy would never be reported, but would mislead the search. */
export class OutcomeVerifier {
  readonly #terms: Terms;
  readonly #fields: Fields;
  readonly #tolerance: number;

  constructor({ arena, prepared, searched }: Pick<ClusterRun, "arena" | "prepared" | "searched">) {
    this.#terms = searched;
    this.#fields = new Fields(arena, prepared.image);
    this.#tolerance = TOLERANCE * totalMagnitude(searched);
  }

  *check(where: string, task: Task, { solution, energy, flipCounts }: Outcome): Steps<void> {
    if (task.kind === "tabu" && !flipCounts) {
      throw badValue("WORKER_FAILED", `${where}.flipCounts`, flipCounts, "a tabu search's counts");
    }
    yield* this.#fields.startAt(solution);
    if (Math.abs(energy - this.#fields.energy()) <= this.#tolerance) return;
    // The kernel's sum is quick but may be of rounded weights, which graph tasks do not use.
    const exact = evaluate(this.#terms, solution);
    if (Math.abs(energy - exact) <= this.#tolerance) return;
    throw badValue("WORKER_FAILED", `${where}.energy`, energy, `${exact}, that of its solution`);
  }
}
