import type { KernelExports, PartSearchHandle } from "../../kernel/bindings.generated";
import type { Random } from "../../support/random";
import type { Steps } from "../../support/steps";
import type { PointOutcome } from "../candidate";
import { type Points, SLICE_WORK } from "../constrained/prepared-program";
import type { Part } from "../parts/part";
import { newPoints, type ProgramWorkspace } from "./workspace";

/** One thread's search of a part, as far as all of them are driven alike. */
export class PartSearch<Handle extends PartSearchHandle> {
  readonly kernel: KernelExports;
  readonly handle: Handle;
  readonly points: Points;
  readonly #workspace: ProgramWorkspace;
  readonly #part: Part;
  #nextPause: number = 0;

  constructor(workspace: ProgramWorkspace, part: Part, handle: Handle) {
    this.kernel = workspace.arena.kernel;
    this.handle = handle;
    this.points = workspace.part(newPoints);
    this.#workspace = workspace;
    this.#part = part;
  }

  /** Since the task began. */
  get work(): number {
    return this.kernel.workOf(this.handle);
  }

  /** The price of the last round's best state. */
  get roundPrice(): number {
    return this.kernel.roundPriceOf(this.handle);
  }

  /** The state that a round starts from, and then the best that it has met. */
  roundState(length: number): Int32Array {
    const address = this.kernel.roundBestOf(this.handle);
    return this.#workspace.arena.view<Int32Array>(Int32Array, address, length);
  }

  /** The variables outside the part keep their values in `start`. */
  beginTask(start: Float64Array | undefined, random: Random): void {
    const { arena, prepared } = this.#workspace;
    const { kernel, handle, points } = this;
    this.#nextPause = 0;
    arena.doubles(kernel.valuesOf(handle), points.size).set(points.valuesOf(start));
    kernel.beginPartTask(
      handle,
      random.seed(),
      prepared.precision.leastGain,
      this.#part.typicalCost,
    );
  }

  /**
   * Calls `advance` with one limit of work after another, until `end` or until it returns 0.
   * Returns whether it was told to wind up.
   */
  *advanceTo(end: number, advance: (limit: number) => unknown): Steps<boolean> {
    for (let hasMore = true; hasMore && this.work < end; ) {
      hasMore = advance(Math.min(end, this.work + SLICE_WORK)) !== 0;
      if (this.work < this.#nextPause) continue;
      this.#nextPause = this.work + SLICE_WORK / 2;
      if (yield) return true;
    }
    return false;
  }

  /** A copy of the task's best point. */
  best(): Float64Array {
    return this.#workspace.arena.doubles(this.kernel.bestOf(this.handle), this.points.size).slice();
  }

  outcome(values: Float64Array = this.best()): PointOutcome {
    const moves = this.kernel.movesOf(this.handle);
    return { ...this.points.candidateAt(values), moves, work: this.work };
  }
}
