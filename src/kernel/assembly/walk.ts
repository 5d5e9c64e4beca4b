import { Lanes } from "../constants";
import { Address, AnyAddress, copyVectors, get, put } from "./memory";

/**
 * A walk through states by single flips: what dense and sparse storage have in common. A variable's
 * gain is the change in energy if it flips, so lower is better. kernel/walk.ts allocates the walk
 * and its arrays.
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
  /** For basin hopping, which sets it at the first uphill hop. */
  temperature: f64;
  randomState: u64;

  lanes: Lanes;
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
  /** Set when a gain no longer fits its lane. The walk is then invalid. */
  overflowed: i32;
  firstLeaf: i32;

  weights: AnyAddress;
  rowStart: Address<u32>;
  columns: Address<u32>;
  bits: Address<u8>;
  best: Address<u8>;
  gains: Address<f64>;
  flipCounts: Address<u32>;
  /** The variables flipped since `best` was last brought up to date. */
  trail: Address<i32>;
  isTabu: Address<u8>;
  tabuUntil: Address<u32>;
  /** A timing wheel: slot t heads the list of variables to free at move t. */
  wheel: Address<i32>;
  nextInSlot: Address<i32>;
  /** A ring with the wheel's slots: slot t holds the variable that move t flipped. */
  recent: Address<i32>;
  keys: AnyAddress;
  minima: AnyAddress;
  signs: AnyAddress;
  negatedSigns: AnyAddress;

  /**
   * The flips of the current hop. Basin hopping does not use the wheel, so they share its array.
   */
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

  /** Records the flip of `i`, which changed the energy by `gain`. */
  @inline recordMove(i: i32, gain: f64): void {
    put<u8>(this.bits, i, get<u8>(this.bits, i) ^ 1);
    put<u32>(this.flipCounts, i, get<u32>(this.flipCounts, i) + 1);
    if (this.trailLength < this.size) put<i32>(this.trail, this.trailLength++, i);
    this.clock++;
    this.movesSinceBest++;
    this.energy += gain;
    if (this.energy < this.bestEnergy) this.keepAsBest();
  }

  /** Copying only the trail takes amortised constant time for each move. */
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
