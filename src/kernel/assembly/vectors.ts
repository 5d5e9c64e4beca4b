/** One vector of `Gain` lanes, widened from the `Weight`s at `at`. */
export function loadWeights<Weight, Gain>(at: usize): v128 {
  if (sizeof<Weight>() === sizeof<Gain>()) return v128.load(at);
  if (sizeof<Gain>() === 2) return v128.load8x8_s(at);
  if (sizeof<Weight>() === 2) return v128.load16x4_s(at);
  return i32x4.extend_low_i16x8_s(i16x8.extend_low_i8x16_s(v128.load32_zero(at)));
}

/** The lane-wise minimum. For floats this is the one-instruction form, as no NaN occurs. */
export function lesser<Lane>(a: v128, b: v128): v128 {
  if (isFloat<Lane>()) return v128.pmin<Lane>(a, b);
  return v128.min<Lane>(a, b);
}

/** A vector with the least lane of `vector` in every lane. */
export function broadcastLeast<Lane>(vector: v128): v128 {
  let least = lesser<Lane>(vector, i32x4.shuffle(vector, vector, 2, 3, 0, 1));
  if (sizeof<Lane>() <= 4) least = lesser<Lane>(least, i32x4.shuffle(least, least, 1, 0, 3, 2));
  if (sizeof<Lane>() === 2) {
    least = lesser<Lane>(least, i16x8.shuffle(least, least, 1, 0, 3, 2, 5, 4, 7, 6));
  }
  return least;
}

/** One bit for each lane in which `a` equals `b`. */
export function equalLanes<Lane>(a: v128, b: v128): u32 {
  const equal = v128.eq<Lane>(a, b);
  if (sizeof<Lane>() === 2) return i16x8.bitmask(equal);
  return sizeof<Lane>() === 4 ? i32x4.bitmask(equal) : i64x2.bitmask(equal);
}

/** The index of the first set bit in `mask` from `start` on, cyclically. */
export function setBitFrom(mask: u64, start: u32): i32 {
  return <i32>((<u32>ctz<u64>(rotr<u64>(mask, start)) + start) & 63);
}
