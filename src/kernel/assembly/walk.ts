import { copyVectors, get, put } from "./memory";

export const NONE: i32 = -1;

/**
 * A walk through states by single flips: what every kind of storage has in common.
 * It lives in memory laid out by kernel/walk.ts, which mirrors the order of the fields.
 */
@unmanaged
export class Walk {
  /** Relative to the start. */
  energy: f64;
  bestEnergy: f64;
  /** The most that one flip can change another variable's gain. */
  largestWeight: f64;
  /** No tabu variable has a lower gain. */
  tabuFloor: f64;
  /** For hopping, which sets it at its first climb. */
  temperature: f64;
  randomState: u64;

  lanes: i32;
  size: i32;
  /** `size`, rounded up to whole blocks. */
  paddedSize: i32;
  tenure: i32;
  tenureSpread: i32;
  wheelMask: i32;
  /** Counts moves, and may wrap. */
  clock: u32;
  movesSinceBest: i32;
  trailLength: i32;
  /** Set when a gain no longer fits its lane. The walk is then void. */
  overflowed: i32;
  firstLeaf: i32;

  weights: usize;
  rowStart: usize;
  columns: usize;
  bits: usize;
  best: usize;
  gains: usize;
  flipCounts: usize;
  /** The variables flipped since `best` was last brought up to date. */
  trail: usize;
  isTabu: usize;
  tabuUntil: usize;
  /** A timing wheel: slot t heads the list of variables to free at move t. */
  wheel: usize;
  nextInSlot: usize;
  /** A ring with the wheel's slots: slot t holds the variable that move t flipped. */
  recent: usize;
  keys: usize;
  minima: usize;
  signs: usize;
  negatedSigns: usize;

  /** The flips of the hop under way. A walk that hops has no use for the wheel. */
  @inline get hopFlips(): usize {
    return this.nextInSlot;
  }

  /** 32 random bits, from a 64-bit linear congruential generator. */
  @inline random(): u32 {
    this.randomState = this.randomState * 6364136223846793005 + 1442695040888963407;
    return <u32>(this.randomState >> 32);
  }

  @inline randomBelow(bound: i32): i32 {
    return <i32>((<u64>this.random() * <u64>bound) >> 32);
  }

  /** Books the flip of `i`, which changed the energy by `gain`. */
  @inline recordMove(i: i32, gain: f64): void {
    put<u8>(this.bits, i, get<u8>(this.bits, i) ^ 1);
    put<u32>(this.flipCounts, i, get<u32>(this.flipCounts, i) + 1);
    if (this.trailLength < this.size) put<i32>(this.trail, this.trailLength++, i);
    this.clock++;
    this.movesSinceBest++;
    this.energy += gain;
    if (this.energy < this.bestEnergy) this.keepAsBest();
  }

  /** Replaying the trail makes this constant time a move, however large the problem. */
  keepAsBest(): void {
    if (this.trailLength === this.size) {
      copyVectors(this.best, this.bits, this.paddedSize);
    } else {
      for (let k = 0; k < this.trailLength; k++) {
        const i = get<i32>(this.trail, k);
        put<u8>(this.best, i, get<u8>(this.bits, i));
      }
    }
    this.trailLength = 0;
    this.movesSinceBest = 0;
    this.bestEnergy = this.energy;
  }
}
