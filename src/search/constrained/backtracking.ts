import type { Arena } from "../../kernel/arena";
import type { BacktrackingHandle } from "../../kernel/bindings.generated";
import { TreeStatus } from "../../kernel/constants";
import type { Steps } from "../../support/steps";
import { boundProvenBy, compare, type PointOutcome } from "../candidate";
import { type Points, type PreparedProgram, SLICE_WORK } from "./prepared-program";

/** A depth-first search for a better point than `start`. */
export interface BacktrackingTask {
  readonly start?: Float64Array;
  readonly work: number;
}

/** What is to be done with the points that no row rules out. Rounding may let an infeasible one by. */
export interface Visitor {
  /** Points that cost more are of no interest. */
  cutoff(): number;
  /** The array is used again. */
  visit(values: Float64Array): void;
}

/** One thread's depth-first search. */
export class Backtracking {
  readonly #arena: Arena;
  readonly #prepared: PreparedProgram;
  readonly #search: BacktrackingHandle;

  constructor(arena: Arena, prepared: PreparedProgram) {
    this.#arena = arena;
    this.#prepared = prepared;
    this.#search = arena.kernel.newBacktracking(prepared.image.program);
  }

  /** Visits feasible points, those near `guide` first. Returns whether it met all within `work`. */
  *enumerate(guide: Float64Array, work: number, visitor: Visitor): Steps<boolean> {
    const { kernel } = this.#arena;
    const search = this.#search;
    this.#arena.doubles(kernel.backtrackingGuide(search), guide.length).set(guide);
    const found = this.#arena.doubles(kernel.backtrackingPoint(search), guide.length);
    kernel.beginBacktracking(search);
    for (let done = 0; done < work; done = kernel.backtrackingWork(search)) {
      const status = kernel.advanceBacktracking(search, done + SLICE_WORK, visitor.cutoff());
      if (status === TreeStatus.exhausted) return true;
      if (status === TreeStatus.found) visitor.visit(found);
      if (yield) break;
    }
    return false;
  }

  *run({ start, work }: BacktrackingTask, points: Points): Steps<PointOutcome> {
    const { kernel } = this.#arena;
    const guide = points.valuesOf(start);
    let best = points.candidateAt(guide);
    const isExhausted = yield* this.enumerate(guide, work, {
      cutoff: () => (best.violation ? Infinity : best.energy - this.#prepared.precision.leastGain),
      visit: (values) => {
        const candidate = points.candidateAt(values);
        if (!candidate.violation && compare(candidate, best) < 0) best = candidate;
      },
    });
    return {
      ...best,
      bound: isExhausted ? boundProvenBy(best) : undefined,
      moves: kernel.movesOf(this.#search),
      work: kernel.backtrackingWork(this.#search),
    };
  }
}
