import type { Box } from "../problem/program";
import type { Arena } from "./arena";
import type { LearningSearchHandle } from "./bindings.generated";
import type { TreeMode } from "./branch-and-bound";
import type { TreeStatus } from "./constants";
import type { ProgramImage } from "./program-image";

/** The kernel's search that learns clauses. The caller writes the box before each `begin`. */
export class LearningSearch implements Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The values to try first, and from 0 to 1, how soon each variable is to be set. */
  readonly guide: Float64Array;
  readonly priority: Float64Array;
  readonly found: Float64Array;
  /** It takes some reals for integers, so running out of points proves nothing. */
  readonly isSound: boolean = false;
  readonly solvesForReals: boolean = false;
  readonly #kernel: Arena["kernel"];
  readonly #search: LearningSearchHandle;

  constructor(arena: Arena, image: ProgramImage, size: number) {
    const { kernel } = arena;
    const search = kernel.newLearning(image.program);
    this.#kernel = kernel;
    this.#search = search;
    this.lower = arena.doubles(kernel.learningLower(search), size);
    this.upper = arena.doubles(kernel.learningUpper(search), size);
    this.guide = arena.doubles(kernel.learningGuide(search), size);
    this.priority = arena.doubles(kernel.learningPriority(search), size);
    this.found = arena.doubles(kernel.learningPoint(search), size);
  }

  get work(): number {
    return this.#kernel.learningWork(this.#search);
  }

  /** Its conflicts. */
  get nodes(): number {
    return this.#kernel.movesOf(this.#search);
  }

  reset(seed: number): void {
    this.priority.fill(0);
    this.#kernel.resetLearning(this.#search, seed);
  }

  /** Its reals lean on the rows' tolerance, which can gain up to `gap`. So it looks only for larger gains. */
  begin(cutoff: number, gap: number, { isGuided = false, isOptimistic = false }: TreeMode): void {
    this.#kernel.beginLearning(this.#search, cutoff - gap, !isGuided, isOptimistic);
  }

  lowerCutoff(cutoff: number, gap: number): void {
    this.#kernel.lowerLearningCutoff(this.#search, cutoff - gap);
  }

  advance(work: number): TreeStatus {
    return this.#kernel.advanceLearning(this.#search, work);
  }
}
