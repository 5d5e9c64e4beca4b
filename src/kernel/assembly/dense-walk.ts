import { BLOCK, NONE, WIDE_TABU_PENALTY } from "../constants";
import { get, put } from "./memory";
import { broadcastLeast, equalLanes, lesser, loadWeights, setBitFrom } from "./vectors";
import { Walk } from "./walk";

// Gains near a local minimum are mostly positive, so 16-bit keys are offset to use the negative
// range.
const NARROW_BIAS: i32 = 16_000;
const NARROW_TABU_PENALTY: i32 = 16_384;
// A flip changes a key by at most 127. A key that is about to underflow, or has just overflowed, is
// therefore below this floor. Each move finds the least key anyway, so the check is free.
const NARROW_FLOOR: i32 = -32_768 + 256;

/**
 * A walk over dense rows. Each variable has a key: its gain in whole units, plus a penalty while
 * it is tabu. `gains` holds the fraction of a unit that the key leaves out.
 * Adding a penalty would cost a float its precision, so float lanes keep theirs in `gains`.
 */
@unmanaged
export class DenseWalk<Weight, Gain> extends Walk {
  @inline get bias(): i32 {
    return sizeof<Gain>() === 2 ? NARROW_BIAS : 0;
  }

  @inline get penalty(): i32 {
    return sizeof<Gain>() === 2 ? NARROW_TABU_PENALTY : WIDE_TABU_PENALTY;
  }

  /** Builds the keys from the exact gains that the caller wrote to `gains`. */
  begin(): void {
    for (let i = 0; i < this.paddedSize; i++) {
      const isPadding = i >= this.size;
      const gain = isPadding ? 0 : get<f64>(this.gains, i);
      this.setSign(i, isPadding ? 0 : 1 - 2 * <i32>get<u8>(this.bits, i));
      if (isFloat<Gain>()) {
        put<f64>(this.keys, i, isPadding ? Infinity : gain);
        put<f64>(this.gains, i, 0);
      } else {
        const highest = sizeof<Gain>() === 2 ? <i32>i16.MAX_VALUE : i32.MAX_VALUE;
        this.setKey(i, isPadding ? highest : <i32>nearest(gain) - this.bias);
        put<f64>(this.gains, i, gain - nearest(gain));
      }
    }
    this.addRow(0, this.keys, true);
  }

  @inline gainOf(i: i32): f64 {
    if (isFloat<Gain>()) return get<f64>(this.keys, i);
    const key = <i32>get<Gain>(this.keys, i) - <i32>get<u8>(this.isTabu, i) * this.penalty;
    return <f64>(key + this.bias) + get<f64>(this.gains, i);
  }

  @inline setTabu(i: i32, tabu: bool): void {
    put<u8>(this.isTabu, i, <u8>tabu);
    if (isFloat<Gain>()) put<f64>(this.gains, i, tabu ? Infinity : 0);
    else this.setKey(i, <i32>get<Gain>(this.keys, i) + (tabu ? this.penalty : -this.penalty));
  }

  /** Flips `i` and brings every gain up to date. */
  flip(i: i32): void {
    const gain = this.gainOf(i);
    if (isFloat<Gain>()) {
      put<f64>(this.keys, i, -gain);
    } else {
      const zero = <i32>get<u8>(this.isTabu, i) * this.penalty - this.bias;
      this.setKey(i, zero + (zero - <i32>get<Gain>(this.keys, i)));
      put<f64>(this.gains, i, -get<f64>(this.gains, i));
    }
    const bit = <i32>get<u8>(this.bits, i);
    this.setSign(i, 2 * bit - 1);
    this.addRow(i, bit ? this.negatedSigns : this.signs, false);
    this.tabuFloor = min(this.tabuFloor - this.largestWeight, -gain);
    this.recordMove(i, gain);
  }

  /** The best move that is not tabu. Ties are broken at random. */
  bestFreeMove(): i32 {
    const blocks = this.paddedSize / BLOCK;
    const minima = this.minima;
    const least = get<v128>(minima, blocks);
    const random = this.random();
    let block = <i32>((<u64>random * <u64>blocks) >> 32);
    while (!v128.any_true(v128.eq<Gain>(get<v128>(minima, block), least))) {
      block = block + 1 === blocks ? 0 : block + 1;
    }
    const lanes = 16 / <i32>sizeof<Gain>();
    let ties: u64 = 0;
    for (let k = 0; k < BLOCK; k += lanes) {
      const at = <usize>(block * BLOCK + k) * sizeof<Gain>();
      let keys = v128.load(this.keys + at);
      if (isFloat<Gain>()) keys = f64x2.add(keys, v128.load(this.gains + at));
      ties |= (<u64>equalLanes<Gain>(keys, least)) << k;
    }
    const i = block * BLOCK + setBitFrom(ties, (random >> 8) & 63);
    // Only with 16-bit keys can the penalty be too small to keep a tabu variable from being chosen.
    if (i >= this.size || get<u8>(this.isTabu, i)) this.overflowed = 1;
    return i;
  }

  /** The best tabu move, if its gain is below `limit`. */
  @inline bestTabuMoveBelow(limit: f64): i32 {
    if (this.tabuFloor >= limit) return NONE;
    this.tabuFloor = this.leastRecentGain();
    if (this.tabuFloor >= limit) return NONE;
    let best = NONE;
    let floor = Infinity;
    for (let slot = 0; slot <= this.wheelMask; slot++) {
      for (let i = get<i32>(this.wheel, slot); i !== NONE; i = get<i32>(this.nextInSlot, i)) {
        const gain = this.gainOf(i);
        best = gain < floor ? i : best;
        floor = gain < floor ? gain : floor;
      }
    }
    return floor < limit ? best : NONE;
  }

  /**
   * Every tabu variable is in `recent`, which unlike the timing wheel is scanned without branches.
   */
  @inline private leastRecentGain(): f64 {
    const now = <i32>this.clock;
    let least = f64x2.splat(Infinity);
    for (let age = this.tenure + this.tenureSpread; age > 0; age--) {
      const i = get<i32>(this.recent, (now - age) & this.wheelMask);
      least = f64x2.pmin(least, f64x2.splat(this.gainOf(i)));
    }
    return f64x2.extract_lane(least, 0);
  }

  @inline private setKey(i: i32, key: i32): void {
    if (sizeof<Gain>() === 2 && (key < NARROW_FLOOR || key > 32_767)) this.overflowed = 1;
    put<Gain>(this.keys, i, <Gain>key);
  }

  @inline private setSign(i: i32, sign: i32): void {
    put<Gain>(this.signs, i, <Gain>sign);
    put<Gain>(this.negatedSigns, i, <Gain>-sign);
  }

  /**
   * The hot loop: keys += signs × row i, noting each block's lane-wise minimum on the way.
   * The least key of all goes after the blocks' minima.
   */
  @inline private addRow(i: i32, signs: usize, onlyMinima: bool): void {
    const stride = <usize>this.paddedSize;
    let row = this.weights + <usize>i * stride * sizeof<Weight>();
    let keys = this.keys;
    let penalties = this.gains;
    let minima = this.minima;
    const end = keys + stride * sizeof<Gain>();
    const step = (16 / sizeof<Gain>()) * sizeof<Weight>();
    const highest = v128.splat<Gain>(
      isFloat<Gain>() ? <Gain>Infinity : <Gain>(sizeof<Gain>() === 2 ? 32_767 : i32.MAX_VALUE),
    );
    let least = highest;
    do {
      let inBlock = highest;
      for (let part: usize = 0; part < sizeof<Gain>() / 2; part++) {
        let a = this.update(keys, signs, penalties, row, 0, onlyMinima);
        let b = this.update(keys, signs, penalties, row + step, 16, onlyMinima);
        a = lesser<Gain>(a, this.update(keys, signs, penalties, row + 2 * step, 32, onlyMinima));
        b = lesser<Gain>(b, this.update(keys, signs, penalties, row + 3 * step, 48, onlyMinima));
        a = lesser<Gain>(a, this.update(keys, signs, penalties, row + 4 * step, 64, onlyMinima));
        b = lesser<Gain>(b, this.update(keys, signs, penalties, row + 5 * step, 80, onlyMinima));
        a = lesser<Gain>(a, this.update(keys, signs, penalties, row + 6 * step, 96, onlyMinima));
        b = lesser<Gain>(b, this.update(keys, signs, penalties, row + 7 * step, 112, onlyMinima));
        inBlock = lesser<Gain>(inBlock, lesser<Gain>(a, b));
        row += 8 * step;
        keys += 128;
        signs += 128;
        penalties += 128;
      }
      v128.store(minima, inBlock);
      minima += 16;
      least = lesser<Gain>(least, inBlock);
    } while (keys < end);
    least = broadcastLeast<Gain>(least);
    v128.store(minima, least);
    if (sizeof<Gain>() === 2 && i16x8.extract_lane_s(least, 0) < NARROW_FLOOR) this.overflowed = 1;
  }

  @inline private update(
    keys: usize,
    signs: usize,
    penalties: usize,
    row: usize,
    at: usize,
    onlyMinima: bool,
  ): v128 {
    let key = v128.load(keys + at);
    if (!onlyMinima) {
      key = v128.add<Gain>(
        key,
        v128.mul<Gain>(loadWeights<Weight, Gain>(row), v128.load(signs + at)),
      );
      v128.store(keys + at, key);
    }
    return isFloat<Gain>() ? f64x2.add(key, v128.load(penalties + at)) : key;
  }
}
