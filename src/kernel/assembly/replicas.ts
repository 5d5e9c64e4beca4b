import { NOISE_BITS, NOISE_LENGTH, NOISE_STEPS, REPLICAS } from "../constants";
import { Address, get } from "./memory";

// Sixteen replicas anneal side by side. A variable's state is one vector, with a byte of all ones
// for each replica in which it is set. kernel/replica-rows.ts writes a row for each variable: a
// header, and then an entry for each neighbour. Weights are repeated in every lane of their word.

@unmanaged
class RowHeader {
  /** The variable's offset in `states`. */
  state: u32;
  /** The size of all the row's entries. */
  entryBytes: u32;
  /** The local field when no neighbour is set. */
  baseField: u32;
  /** The scale of a row of 16-bit weights, or 0 for a row of 8-bit weights. */
  stepsPerUnit: f32;
}

@unmanaged
class RowEntry {
  /** The neighbour's offset in `states`. */
  state: u32;
  /** What the neighbour adds to the field when it is set. */
  weight: u32;
}

const HEADER_BYTES: usize = offsetof<RowHeader>();
const BASE_FIELD: usize = offsetof<RowHeader>("baseField");
const ENTRY_BYTES: usize = offsetof<RowEntry>();
const STATE: usize = offsetof<RowEntry>("state");
const WEIGHT: usize = offsetof<RowEntry>("weight");

/** Writes the Metropolis thresholds of 8-bit rows: ⌊temperature × noise⌋, at most 127. */
export function setThresholds(
  thresholds: Address<i8>,
  noise: Address<i16>,
  temperature: f32,
): void {
  const factor = f32x4.splat(temperature / <f32>NOISE_STEPS);
  for (let k: usize = 0; k < <usize>(NOISE_LENGTH + REPLICAS); k += 8) {
    const low = scaleDown(v128.load16x4_s(noise + 2 * k), factor);
    const high = scaleDown(v128.load16x4_s(noise + 2 * k, 8), factor);
    const shorts = i16x8.narrow_i32x4_s(low, high);
    v128.store64_lane(thresholds + k, i8x16.narrow_i16x8_s(shorts, shorts), 0);
  }
}

function scaleDown(values: v128, factor: v128): v128 {
  return i32x4.trunc_sat_f32x4_s(f32x4.mul(f32x4.convert_i32x4_s(values), factor));
}

/** Tries one Metropolis flip, in every replica, of each variable whose row lies in `from … to`. */
export function sweepReplicas(
  states: Address<u8>,
  from: Address<i32>,
  to: Address<i32>,
  temperature: f32,
  thresholds: Address<i8>,
  noise: Address<i16>,
  seed: u32,
): void {
  let random = seed;
  for (let row = from; row < to; ) {
    random = random * 1664525 + 1013904223;
    const draw = <usize>(random >> (32 - NOISE_BITS));
    const header = changetype<RowHeader>(row);
    const own = states + header.state;
    const end = row + HEADER_BYTES + header.entryBytes;
    const state = v128.load(own);
    const stepsPerUnit = header.stepsPerUnit;
    const rejected =
      stepsPerUnit === 0
        ? rejectedInBytes(states, row, end, state, thresholds + draw)
        : rejectedInShorts(states, row, end, state, noise + 2 * draw, temperature * stepsPerUnit);
    v128.store(own, v128.xor(state, v128.not(rejected)));
    row = end;
  }
}

/** Sums may wrap on the way, as the total is known to fit. The number of entries is even. */
function rejectedInBytes(
  states: usize,
  row: usize,
  end: usize,
  state: v128,
  thresholds: usize,
): v128 {
  let field = v128.load32_splat(row, BASE_FIELD);
  for (let at = row + HEADER_BYTES; at < end; at += 2 * ENTRY_BYTES) {
    const first = v128.and(v128.load(states + load<u32>(at, STATE)), v128.load32_splat(at, WEIGHT));
    const second = v128.and(
      v128.load(states + load<u32>(at, ENTRY_BYTES + STATE)),
      v128.load32_splat(at, ENTRY_BYTES + WEIGHT),
    );
    field = i8x16.add(field, i8x16.add(first, second));
  }
  return i8x16.gt_s(i8x16.sub(v128.xor(field, state), state), v128.load(thresholds));
}

function rejectedInShorts(
  states: usize,
  row: usize,
  end: usize,
  state: v128,
  noise: usize,
  temperature: f32,
): v128 {
  let low = v128.load32_splat(row, BASE_FIELD);
  let high = low;
  for (let at = row + HEADER_BYTES; at < end; at += ENTRY_BYTES) {
    const neighbour = states + load<u32>(at, STATE);
    const weight = v128.load32_splat(at, WEIGHT);
    low = i16x8.add(low, v128.and(v128.load8x8_s(neighbour), weight));
    high = i16x8.add(high, v128.and(v128.load8x8_s(neighbour, 8), weight));
  }
  const factor = i16x8.splat(<i16>min(<i32>(temperature * (32768 / <f32>NOISE_STEPS)), 32767));
  return i8x16.narrow_i16x8_s(
    exceeds(low, i16x8.extend_low_i8x16_s(state), v128.load(noise), factor),
    exceeds(high, i16x8.extend_high_i8x16_s(state), v128.load(noise, 16), factor),
  );
}

function exceeds(field: v128, state: v128, noise: v128, factor: v128): v128 {
  return i16x8.gt_s(i16x8.sub(v128.xor(field, state), state), i16x8.q15mulr_sat_s(noise, factor));
}

/** Packs each variable's vector into a word, with one bit for each replica. */
export function packReplicas(words: Address<u32>, states: Address<u8>, count: i32): void {
  for (let i = 0; i < count; i++)
    store<u32>(words + <usize>i * 4, i8x16.bitmask(get<v128>(states, i)));
}

export function unpackReplicas(states: Address<u8>, words: Address<u32>, count: i32): void {
  const byteOfLane = i8x16(0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1);
  const bits = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 1, 2, 4, 8, 16, 32, 64, -128);
  for (let i = 0; i < count; i++) {
    const bytes = i8x16.swizzle(i32x4.splat(get<i32>(words, i)), byteOfLane);
    v128.store(states + <usize>i * 16, i8x16.eq(v128.and(bytes, bits), bits));
  }
}
