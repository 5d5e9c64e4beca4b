import type { Box } from "../problem/program";
import type { Arena } from "./arena";
import type { BranchAndBoundHandle } from "./bindings.generated";
import type { TreeStatus } from "./constants";
import type { ProgramImage } from "./program-image";

/** How a tree is to be searched. Each kind of tree heeds what it can. */
export interface TreeMode {
  /** Whether it keeps going back to the guide's values. */
  readonly isGuided?: boolean;
  /** Whether variables with a cost are set first, to their cheapest values. */
  readonly isOptimistic?: boolean;
  readonly stopsAtRoot?: boolean;
}

/** The kernel's branch and bound, on a linear program within the bounds written to this box. */
export class BranchAndBound implements Box {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The point whose values guided dives prefer. After `reportRoot`, the reduced costs. */
  readonly guide: Float64Array;
  /** The last point found. After `reportRoot`, the LP relaxation's optimum. */
  readonly found: Float64Array;
  readonly solvesForReals: boolean = true;
  readonly #arena: Arena;
  readonly #tree: BranchAndBoundHandle;

  constructor(arena: Arena, image: ProgramImage, size: number) {
    const { kernel } = arena;
    this.#arena = arena;
    this.#tree = kernel.newTree(image.program);
    this.lower = arena.doubles(kernel.treeLower(this.#tree), size);
    this.upper = arena.doubles(kernel.treeUpper(this.#tree), size);
    this.guide = arena.doubles(kernel.treeGuide(this.#tree), size);
    this.found = arena.doubles(kernel.treePoint(this.#tree), size);
  }

  /** Since `reset`. */
  get work(): number {
    return this.#arena.kernel.treeWork(this.#tree);
  }

  get nodes(): number {
    return this.#arena.kernel.movesOf(this.#tree);
  }

  /** The least bound of the nodes that are still to be searched. */
  get openBound(): number {
    return this.#arena.kernel.treeOpenBound(this.#tree);
  }

  /** Whether every node since `begin` was closed by a proof. */
  get isSound(): boolean {
    return this.#arena.kernel.isTreeSound(this.#tree) !== 0;
  }

  /** Clears the pseudo-costs and the counters, so that earlier searches have no effect. */
  reset(seed: number): void {
    this.#arena.kernel.resetTree(this.#tree, seed);
  }

  /**
   * Starts to look for points that cost at most `cutoff`, or at most `cutoff − gap` if they are
   * feasible only within the rows' tolerance. It overwrites the bounds.
   */
  begin(
    cutoff: number,
    gap: number,
    { isGuided = false, stopsAtRoot = false }: TreeMode = {},
  ): void {
    this.#arena.kernel.beginTree(this.#tree, cutoff, gap, isGuided, stopsAtRoot);
  }

  lowerCutoff(cutoff: number, gap: number): void {
    this.#arena.kernel.lowerCutoff(this.#tree, cutoff, gap);
  }

  /** The caller checks a point that is found, and lowers the cutoff if it accepts it. */
  advance(work: number): TreeStatus {
    return this.#arena.kernel.advanceTree(this.#tree, this.work + work);
  }

  /** Returns the LP relaxation's bound. */
  reportRoot(): number {
    return this.#arena.kernel.reportRoot(this.#tree);
  }
}
