import type { Arena } from "../../kernel/arena";
import type { CyclesHandle } from "../../kernel/bindings.generated";
import type { SpinGraph } from "../../problem/spin-graph";
import { inSlices, type Steps } from "../../support/steps";
import { type Outlook, Relaxation, SLICE_WORK } from "./relaxation";

const STEPS_PER_ROUND = 80;
/** A round looks for cycles from up to this share of the vertices, and for no longer than its steps take. */
const SOURCE_SHARE = 0.6;
const FEW_NEW_CUTS = 0.01;
const IDLE_ROUNDS = 2;

/** The linear relaxation with odd-cycle inequalities. */
export class CycleRelaxation extends Relaxation<CyclesHandle> {
  readonly patience: number = 20;
  readonly mostRounds: number = 100;
  #stepWork: number = 0;

  constructor(arena: Arena, whole: SpinGraph, magnitude: number) {
    super(arena, whole, magnitude, (graph) => arena.kernel.newCycles(graph, whole.columns.length));
  }

  *tighten(): Steps<Outlook> {
    const { handle, graph } = this;
    const { kernel } = this.arena;
    kernel.dropIdleCuts(handle, IDLE_ROUNDS);
    const kept = kernel.cutCountOf(handle);
    kernel.addCyclesThroughHub(handle);
    const limit = this.work + 2 * STEPS_PER_ROUND * this.#stepWork;
    for (let left = Math.ceil(SOURCE_SHARE * graph.size); left > 0 && this.work < limit; yield)
      left = kernel.addCycles(handle, left, Math.min(limit, this.work + SLICE_WORK));
    this.#stepWork = kernel.beginCyclesRound(handle);
    const advance = (from: number, to: number): void => kernel.advanceCycles(handle, from, to);
    yield* inSlices(STEPS_PER_ROUND, advance, Math.ceil(SLICE_WORK / this.#stepWork));
    const estimate = this.#bound();
    // The bound often stands still for some rounds while long cycles are found one by one.
    if (kernel.cutCountOf(handle) > (1 + FEW_NEW_CUTS) * kept)
      return { estimate, ceiling: Infinity };
    return { estimate, ceiling: 2 * this.energyOf(kernel.cycleCostOf(handle)) - estimate };
  }

  *proves(energy: number): Steps<boolean> {
    return (yield* this.bound()) >= energy;
  }

  *bound(): Steps<number> {
    yield;
    return this.#bound();
  }

  *ties(cutoff: number): Steps<Int32Array> {
    const room = (cutoff - (yield* this.bound())) / this.unit;
    return this.proposedTies(this.arena.kernel.chooseTies(this.handle, room));
  }

  protected *begin(): Steps<void> {
    yield;
    this.arena.kernel.loadCycles(this.handle);
    this.#stepWork = this.arena.kernel.beginCyclesRound(this.handle);
  }

  protected writeState(): number {
    return this.arena.kernel.saveCycles(this.handle);
  }

  protected round(): void {
    this.arena.kernel.roundEdges(this.handle);
  }

  #bound(): number {
    return this.energyOf(this.arena.kernel.cycleBoundOf(this.handle));
  }
}
