import type { Arena } from "../../kernel/arena";
import type { SemidefiniteHandle } from "../../kernel/bindings.generated";
import type { SpinGraph } from "../../problem/spin-graph";
import { inSlices, type Steps } from "../../support/steps";
import { type Outlook, Relaxation, SLICE_WORK } from "./relaxation";

/** A thread holds three full matrices, which then take 150 MB. */
export const MOST_SEMIDEFINITE_SIZE: number = 3000;
const SWEEPS_PER_ROUND = 13;
const OVERSHOOT = 0.28;
/** With the multipliers at rest, sweeps can overshoot further. These come before each certificate. */
const [FINAL_SWEEPS, FINAL_OVERSHOOT] = [28, 0.68];
const [COLD_SWEEPS, WARM_SWEEPS] = [20, 2];
const LONGER_CUTS_PER_VERTEX = 1.3;
/** The first shift of the diagonal that is tried, as a share of the mean pull. It doubles with each failure. */
const FIRST_SHIFT = 0.004;
const MOST_SHIFTS = 12;
/** Leaving a state out raises the bound on it by twice this share of the mean pull. */
const EXCLUSION_SHARE = 0.002;

/** The semidefinite relaxation, with triangle, pentagonal and heptagonal inequalities. */
export class SemidefiniteRelaxation extends Relaxation<SemidefiniteHandle> {
  readonly patience: number = 9;
  readonly mostRounds: number = 5;

  constructor(arena: Arena, whole: SpinGraph, magnitude: number) {
    super(arena, whole, magnitude, arena.kernel.newSemidefinite);
  }

  *tighten(): Steps<Outlook> {
    const { handle } = this;
    const { kernel } = this.arena;
    kernel.excludeIfClear(handle, EXCLUSION_SHARE);
    kernel.dropIdleCuts(handle, 1);
    yield* this.#inRows(5, (from, to) => kernel.fillGram(handle, from, to));
    yield* this.#inRows(20, (from, to) => kernel.addTriangles(handle, from, to));
    yield* this.#inRows(20, (from, to) =>
      kernel.addLongerCuts(handle, LONGER_CUTS_PER_VERTEX * (to - from)),
    );
    yield* this.#resetCosts();
    kernel.beginSemidefiniteRound(handle);
    for (let sweep = 0; sweep < SWEEPS_PER_ROUND; sweep++) {
      kernel.moveMultipliers(handle);
      yield* this.#sweep(1, OVERSHOOT);
    }
    return { estimate: this.energyOf(kernel.estimateOf(handle)), ceiling: -Infinity };
  }

  *proves(energy: number): Steps<boolean> {
    yield* this.#settlePulls();
    const room = (this.energyOf(this.arena.kernel.estimateOf(this.handle)) - energy) / this.unit;
    // The rest of the room is for the certificate's rounding.
    return room > 0 && (yield* this.#certified((2 * 0.99 * room) / this.graph.size)) >= energy;
  }

  *bound(): Steps<number> {
    yield* this.#settlePulls();
    const meanPull = this.arena.kernel.totalPullOf(this.handle) / this.graph.size;
    let bound = -Infinity;
    for (let tries = 0; bound === -Infinity && tries < MOST_SHIFTS; tries++)
      bound = yield* this.#certified(FIRST_SHIFT * 2 ** tries * meanPull);
    return bound;
  }

  *ties(): Steps<Int32Array> {
    yield* this.#inRows(5, (from, to) => this.arena.kernel.choosePair(this.handle, from, to));
    return this.proposedTies(2);
  }

  protected *begin(isWarm: boolean): Steps<void> {
    this.arena.kernel.loadSemidefinite(this.handle);
    yield* this.#resetCosts();
    yield* isWarm ? this.#sweep(WARM_SWEEPS, OVERSHOOT) : this.#sweep(COLD_SWEEPS, FINAL_OVERSHOOT);
  }

  protected writeState(): number {
    return this.arena.kernel.saveSemidefinite(this.handle);
  }

  protected round(): void {
    this.arena.kernel.roundVectors(this.handle);
  }

  /** Finds the pulls that suit the settled multipliers, and leaves the vectors as they were. */
  *#settlePulls(): Steps<void> {
    const { kernel } = this.arena;
    yield* this.#resetCosts();
    kernel.keepVectors(this.handle);
    yield* this.#sweep(FINAL_SWEEPS, FINAL_OVERSHOOT);
    yield* this.#sweep(1, 0);
    kernel.restoreVectors(this.handle);
  }

  /** The bound that the pulls give with this added to each, or −∞ if they give none. */
  *#certified(shift: number): Steps<number> {
    const { handle } = this;
    const { kernel } = this.arena;
    const blocks = Math.ceil(this.graph.size / 4);
    const write = (from: number, to: number): void => kernel.writeWeights(handle, 4 * from, 4 * to);
    yield* inSlices(blocks, write, Math.ceil(SLICE_WORK / (32 * blocks)));
    const bound = this.energyOf(kernel.subtractCuts(handle, shift));
    let holds = Number.isFinite(bound);
    const factor = (from: number, to: number): void => {
      holds &&= kernel.factorRows(handle, from, to) === 1;
    };
    yield* inSlices(blocks, factor, Math.ceil(SLICE_WORK / (4 * blocks ** 2)));
    return holds ? bound : -Infinity;
  }

  *#resetCosts(): Steps<void> {
    const { kernel } = this.arena;
    yield* this.#inRows(2, (from, to) => kernel.resetCosts(this.handle, from, to));
    kernel.applySettled(this.handle);
  }

  *#sweep(count: number, overshoot: number): Steps<void> {
    const move = (from: number, to: number): void =>
      this.arena.kernel.sweepVectors(this.handle, from, to, overshoot);
    for (let sweep = 0; sweep < count; sweep++) yield* this.#inRows(2, move);
  }

  #inRows(workPerEntry: number, visit: (from: number, to: number) => void): Steps<void> {
    const { size } = this.graph;
    return inSlices(size, visit, Math.ceil(SLICE_WORK / (workPerEntry * size)));
  }
}
