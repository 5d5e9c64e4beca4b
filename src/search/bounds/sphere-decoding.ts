import type { Arena } from "../../kernel/arena";
import type { SphereDecoderHandle } from "../../kernel/bindings.generated";
import type { SpinGraph } from "../../problem/spin-graph";
import type { Steps } from "../../support/steps";
import { type Outlook, Relaxation, SLICE_WORK } from "./relaxation";

/** The barrier method stops this share of the gap short of its optimum. A matrix that is further from singular ends branches sooner. */
const GAP_SHARE = 0.25;
const MOST_NEWTON_STEPS = 200;
/** A node whose decoding takes more than this is branched on. */
const DECODING_WORK = 2e7;

/** The plain semidefinite relaxation, whose dual makes the energy a sum of squares, and an enumeration that those bound. */
export class SphereDecoding extends Relaxation<SphereDecoderHandle> {
  readonly patience: number = 0;
  readonly mostRounds: number = 0;

  constructor(arena: Arena, whole: SpinGraph, magnitude: number) {
    super(arena, whole, magnitude, arena.kernel.newSphereDecoder);
  }

  /** It has no cuts, so one round is all. Any node is worth a try at decoding. */
  *tighten(cutoff: number): Steps<Outlook> {
    const target = this.#valueOf(cutoff);
    for (let step = 0; step < MOST_NEWTON_STEPS; step++) {
      if (!this.arena.kernel.stepBarrier(this.handle, target, GAP_SHARE)) break;
      yield;
    }
    return { estimate: Infinity, ceiling: Infinity };
  }

  *proves(energy: number): Steps<boolean> {
    const { kernel } = this.arena;
    if ((yield* this.bound()) >= energy) return true;
    if (!kernel.beginDecoding(this.handle, this.#valueOf(energy))) return false;
    for (let work = 0; work < DECODING_WORK; work += SLICE_WORK) {
      if (kernel.advanceDecoding(this.handle, SLICE_WORK)) return true;
      yield;
    }
    return false;
  }

  *bound(): Steps<number> {
    yield;
    return this.energyOf(this.arena.kernel.barrierBoundOf(this.handle));
  }

  *ties(): Steps<Int32Array> {
    yield;
    this.arena.kernel.chooseBarrierPair(this.handle);
    return this.proposedTies(2);
  }

  protected *begin(): Steps<void> {
    yield;
    this.arena.kernel.loadSphereDecoder(this.handle);
  }

  /** A start from another node's duals saves little. */
  protected writeState(): number {
    return 0;
  }

  protected round(): void {
    this.arena.kernel.roundDecoder(this.handle);
  }

  #valueOf(energy: number): number {
    return (energy - this.graph.offset) / this.unit;
  }
}
