import { get } from "./memory";

// Sixteen replicas anneal side by side. A variable is one vector, with a byte of all ones for each
// replica in which it is set. The program is laid out by kernel/replica-program.ts: for each
// variable a header of four words, then an (address, weight) pair of words for each neighbour.

const HEADER_BYTES: usize = 16;
/** The table of −ln u that kernel/replicas.ts lays out: its length, and the steps in a unit. */
const NOISE_LENGTH: i32 = 4096;
const NOISE_STEPS: f32 = 2048;

/** Writes the Metropolis allowances of 8-bit rows: ⌊temperature × noise⌋, at most 127. */
export function setAllowances(allowances: usize, noise: usize, temperature: f32): void {
  const factor = f32x4.splat(temperature / NOISE_STEPS);
  for (let k: usize = 0; k < <usize>NOISE_LENGTH + 16; k += 8) {
    const low = scaleDown(v128.load16x4_s(noise + 2 * k), factor);
    const high = scaleDown(v128.load16x4_s(noise + 2 * k, 8), factor);
    const shorts = i16x8.narrow_i32x4_s(low, high);
    v128.store64_lane(allowances + k, i8x16.narrow_i16x8_s(shorts, shorts), 0);
  }
}

function scaleDown(values: v128, factor: v128): v128 {
  return i32x4.trunc_sat_f32x4_s(f32x4.mul(f32x4.convert_i32x4_s(values), factor));
}

/** Offers one Metropolis flip, in every replica, to each variable whose row lies in `from … to`. */
export function sweepReplicas(
  states: usize,
  from: usize,
  to: usize,
  temperature: f32,
  allowances: usize,
  noise: usize,
  seed: u32,
): void {
  let random = seed;
  for (let row = from; row < to; ) {
    random = random * 1664525 + 1013904223;
    const draw = <usize>(random >> 20);
    const own = states + get<u32>(row, 0);
    const end = row + HEADER_BYTES + get<u32>(row, 1);
    const state = v128.load(own);
    const stepsPerEnergy = get<f32>(row, 3);
    const refused =
      stepsPerEnergy === 0
        ? refusedInBytes(states, row, end, state, allowances + draw)
        : refusedInShorts(states, row, end, state, noise + 2 * draw, temperature * stepsPerEnergy);
    v128.store(own, v128.xor(state, v128.not(refused)));
    row = end;
  }
}

/** Sums may wrap on the way, as the program sees to it that the total fits. Degrees are even. */
function refusedInBytes(states: usize, row: usize, end: usize, state: v128, allowed: usize): v128 {
  let pull = v128.load32_splat(row, 8);
  for (let at = row + HEADER_BYTES; at < end; at += 16) {
    const first = v128.and(v128.load(states + load<u32>(at)), v128.load32_splat(at, 4));
    const second = v128.and(v128.load(states + load<u32>(at, 8)), v128.load32_splat(at, 12));
    pull = i8x16.add(pull, i8x16.add(first, second));
  }
  return i8x16.gt_s(i8x16.sub(v128.xor(pull, state), state), v128.load(allowed));
}

function refusedInShorts(
  states: usize,
  row: usize,
  end: usize,
  state: v128,
  noise: usize,
  temperature: f32,
): v128 {
  let low = v128.load32_splat(row, 8);
  let high = low;
  for (let at = row + HEADER_BYTES; at < end; at += 8) {
    const neighbour = states + load<u32>(at);
    const weight = v128.load32_splat(at, 4);
    low = i16x8.add(low, v128.and(v128.load8x8_s(neighbour), weight));
    high = i16x8.add(high, v128.and(v128.load8x8_s(neighbour, 8), weight));
  }
  const factor = i16x8.splat(<i16>min(<i32>(temperature * (32768 / NOISE_STEPS)), 32767));
  return i8x16.narrow_i16x8_s(
    exceeds(low, i16x8.extend_low_i8x16_s(state), v128.load(noise), factor),
    exceeds(high, i16x8.extend_high_i8x16_s(state), v128.load(noise, 16), factor),
  );
}

function exceeds(pull: v128, state: v128, noise: v128, factor: v128): v128 {
  return i16x8.gt_s(i16x8.sub(v128.xor(pull, state), state), i16x8.q15mulr_sat_s(noise, factor));
}

/** Packs each variable's vector into a word, with one bit for each replica. */
export function packReplicas(words: usize, states: usize, count: i32): void {
  for (let i = 0; i < count; i++)
    store<u32>(words + <usize>i * 4, i8x16.bitmask(get<v128>(states, i)));
}

export function unpackReplicas(states: usize, words: usize, count: i32): void {
  const spread = i8x16(0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1);
  const bits = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 1, 2, 4, 8, 16, 32, 64, -128);
  for (let i = 0; i < count; i++) {
    const bytes = i8x16.swizzle(i32x4.splat(get<i32>(words, i)), spread);
    v128.store(states + <usize>i * 16, i8x16.eq(v128.and(bytes, bits), bits));
  }
}
