import { NONE } from "../constants";
import { get, put } from "./memory";
import { firstLeafFor, leastKey, leastLeaf, setLeaf } from "./min-tree";
import { Walk } from "./walk";

/**
 * A walk over compressed rows, in which a move takes time in proportion to the variable's degree.
 * Gains are doubles. Each is also stored, as a float, in one of two trees that find the best move:
 * `keys` for the free variables and `minima` for the tabu ones.
 */
@unmanaged
export class SparseWalk extends Walk {
  /** Builds the trees from the gains that the caller wrote. Both must hold only infinities. */
  begin(): void {
    this.firstLeaf = firstLeafFor(this.size);
    for (let i = 0; i < this.size; i++) this.setGain(i, get<f64>(this.gains, i));
  }

  @inline gainOf(i: i32): f64 {
    return get<f64>(this.gains, i);
  }

  @inline setTabu(i: i32, tabu: bool): void {
    setLeaf(this.treeOf(i), this.firstLeaf + i, <f32>Infinity);
    put<u8>(this.isTabu, i, <u8>tabu);
    this.setGain(i, this.gainOf(i));
  }

  /** Flips `i` and brings its neighbours' gains up to date. */
  flip(i: i32): void {
    const gain = this.gainOf(i);
    this.setGain(i, -gain);
    const bit = get<u8>(this.bits, i);
    const end = get<i32>(this.rowStart, i + 1);
    for (let k = get<i32>(this.rowStart, i); k < end; k++) {
      const j = get<i32>(this.columns, k);
      const sign = 1 - 2 * <i32>(bit ^ get<u8>(this.bits, j));
      this.setGain(j, this.gainOf(j) + <f64>sign * get<f64>(this.weights, k));
    }
    this.recordMove(i, gain);
  }

  /** The best move that is not tabu. Ties are broken at random. */
  bestFreeMove(): i32 {
    return leastLeaf(this.keys, this.firstLeaf, this.random()) - this.firstLeaf;
  }

  /** The best tabu move, if its gain is below `limit`. */
  @inline bestTabuMoveBelow(limit: f64): i32 {
    if (leastKey(this.minima) > <f32>limit) return NONE;
    const i = leastLeaf(this.minima, this.firstLeaf, 0) - this.firstLeaf;
    return this.gainOf(i) < limit ? i : NONE;
  }

  @inline private treeOf(i: i32): usize {
    return get<u8>(this.isTabu, i) ? this.minima : this.keys;
  }

  @inline private setGain(i: i32, gain: f64): void {
    put<f64>(this.gains, i, gain);
    setLeaf(this.treeOf(i), this.firstLeaf + i, <f32>gain);
  }
}
