import { borrowArenaFor, buildImage } from "../kernel/image";
import { Landscape } from "../kernel/landscape";
import type { Tenure } from "../kernel/walk";
import { checkMatrix, type QuboMatrix } from "../problem/qubo-matrix";
import { checkOptions, integerRule, type Rule, toBits } from "../support/checks";
import { drawSeed, Random } from "../support/random";
import { complete } from "../support/steps";
import { paperTenure, runTabuTask } from "./tabu-task";

/** How long a flipped variable may not flip back. Both are capped so that one variable stays free. */
export interface TabuOptions {
  /** The paper's c: the least number of moves. Default n/150, and at least 1. */
  tenure?: number;
  /** Up to this many more moves, drawn afresh for each flip. Default 10; the paper has 0. */
  tenureSpread?: number;
}

/** Options for {@link TabuSearch.run}. */
export interface TabuRunOptions {
  /** The paper's α: the most moves to make. Default 5n. */
  moves?: number;
  /** End after this many moves in a row without a new best. Default: no such end. */
  patience?: number;
  /** Breaks ties and draws tenures. Drawn when absent. */
  seed?: number;
}

/** What a tabu search found. */
export interface TabuResult {
  /** The best state met, which may be the start. */
  solution: Uint8Array;
  /** Its energy, from the matrix's own coefficients. */
  energy: number;
  /** The paper's T: how often each variable flipped. */
  flipCounts: Uint32Array;
  /** The number of moves made. */
  moves: number;
}

export const TABU_RULES: Record<keyof TabuOptions, Rule> = {
  tenure: integerRule(0),
  tenureSpread: integerRule(0),
};

const RUN_RULES: Record<keyof TabuRunOptions, Rule> = {
  moves: integerRule(0),
  patience: integerRule(1),
  seed: integerRule(0),
};

const MATRICES: WeakMap<object, QuboMatrix> = new WeakMap();

/** The matrix that a search minimises. It is no member, as a subclass may have one of that name. */
export function matrixOf(search: TabuSearch): QuboMatrix | undefined {
  return MATRICES.get(search);
}

/**
 * Single-flip tabu search with aspiration, on the SIMD kernel that `solveQubo` uses. It minimises.
 * A move takes time in step with n on a dense problem, and with the degree on a sparse one.
 *
 * @example
 * ```ts
 * const { solution, energy } = new TabuSearch(q).run(new Uint8Array(q.size), { seed: 1 });
 * ```
 */
export class TabuSearch {
  readonly #matrix: QuboMatrix;
  readonly #tenure: Tenure;
  readonly #landscape: Landscape;

  /** Lays the matrix out for the kernel, so make one search and run it many times. */
  constructor(matrix: QuboMatrix, options: TabuOptions = {}) {
    checkMatrix("matrix", matrix);
    checkOptions("options", options, TABU_RULES);
    const { tenure = paperTenure(matrix.size), tenureSpread = 10 } = options;
    const arena = borrowArenaFor(matrix.terms);
    this.#matrix = matrix;
    MATRICES.set(this, matrix);
    this.#tenure = { tenure, tenureSpread };
    this.#landscape = new Landscape(arena, complete(buildImage(arena, matrix.terms)));
  }

  /** Searches from `start`, which is left as it is. Blocks the thread until it is done. */
  run(start: ArrayLike<number>, options: TabuRunOptions = {}): TabuResult {
    checkOptions("options", options, RUN_RULES);
    const { size } = this.#matrix;
    const { solution, flipCounts, moves } = complete(
      runTabuTask(this.#landscape, {
        ...this.#tenure,
        start: toBits("start", start, size),
        seed: new Random(options.seed ?? drawSeed()).seed(),
        moves: size === 0 ? 0 : (options.moves ?? 5 * size),
        patience: options.patience ?? Number.POSITIVE_INFINITY,
      }),
    );
    return { solution, energy: this.#matrix.energy(solution), flipCounts, moves };
  }
}
