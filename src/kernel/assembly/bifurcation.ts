import { CHANGES_AT_ONCE, LEVELS, OscillatorArray, WORDS_PER_CHANGE } from "../constants";
import { Address, get, put } from "./memory";
import { loadWeights } from "./vectors";

/** This many 8-bit rows, each taken up to LEVELS times, sum within 16 bits. */
const ROWS_PER_BATCH: i32 = 64;

/**
 * One time step for every oscillator. `state` holds each `OscillatorArray`, of `stride` floats.
 * Lists the changes of level, and returns their number.
 */
export function stepOscillators(
  state: Address<f32>,
  stride: i32,
  spring: f32,
  coupling: f32,
  timeStep: f32,
  changes: Address<i32>,
): i32 {
  const arrayBytes = <usize>stride * 4;
  const one = f32x4.splat(1);
  const minusOne = f32x4.splat(-1);
  const halfLevels = f32x4.splat(<f32>LEVELS / 2);
  const springs = f32x4.splat(spring * timeStep);
  const couplings = f32x4.splat(coupling * timeStep);
  const timeSteps = f32x4.splat(timeStep);
  let count = 0;
  for (let i = 0; i < stride; i += 4) {
    const at = state + <usize>i * 4;
    const positions = at + <usize>OscillatorArray.positions * arrayBytes;
    const momenta = at + <usize>OscillatorArray.momenta * arrayBytes;
    const before = v128.load(positions);
    const field = v128.load(at + <usize>OscillatorArray.fields * arrayBytes);
    const force = f32x4.add(f32x4.mul(springs, before), f32x4.mul(couplings, field));
    const momentum = f32x4.sub(v128.load(momenta), force);
    const unbounded = f32x4.add(before, f32x4.mul(timeSteps, momentum));
    const position = f32x4.pmax(f32x4.pmin(unbounded, one), minusOne);
    v128.store(positions, position);
    // An oscillator that reaches −1 or 1 loses its momentum.
    v128.store(momenta, v128.and(momentum, f32x4.eq(position, unbounded)));
    const level = f32x4.nearest(f32x4.mul(f32x4.add(position, one), halfLevels));
    const levels = at + <usize>OscillatorArray.levels * arrayBytes;
    for (let moved = i32x4.bitmask(f32x4.ne(level, v128.load(levels))); moved; moved &= moved - 1) {
      const lane = ctz<i32>(moved);
      const now = nearest<f32>((get<f32>(positions, lane) + 1) * (<f32>LEVELS / 2));
      put<i32>(changes, WORDS_PER_CHANGE * count, i + lane);
      put<i32>(changes, WORDS_PER_CHANGE * count++ + 1, <i32>(now - get<f32>(levels, lane)));
    }
    v128.store(levels, level);
  }
  for (let k = 0; k < WORDS_PER_CHANGE * (CHANGES_AT_ONCE - 1); k++)
    put<i32>(changes, WORDS_PER_CHANGE * count + k, 0);
  return count;
}

/**
 * fields += change × row, for each listed change. `sums` is scratch, all zeros before and after.
 */
export function addChangedRows<Weight, Sum>(
  fields: usize,
  sums: usize,
  rows: usize,
  stride: usize,
  changes: usize,
  count: i32,
): void {
  for (let k = 0; k < count; k += CHANGES_AT_ONCE) {
    addFourRows<Weight, Sum>(
      sums,
      rows,
      stride,
      changes + <usize>k * WORDS_PER_CHANGE * sizeof<i32>(),
    );
    if (k + CHANGES_AT_ONCE >= count || (k + CHANGES_AT_ONCE) % ROWS_PER_BATCH === 0)
      flushSums<Sum>(fields, sums, stride);
  }
}

function addFourRows<Weight, Sum>(sums: usize, rows: usize, stride: usize, changes: usize): void {
  if (CHANGES_AT_ONCE !== 4 || WORDS_PER_CHANGE !== 2)
    ERROR("This loop is unrolled for four pairs.");
  const rowBytes = stride * sizeof<Weight>();
  const step = (16 / sizeof<Sum>()) * sizeof<Weight>();
  let a = rows + <usize>get<i32>(changes, 0) * rowBytes;
  let b = rows + <usize>get<i32>(changes, 2) * rowBytes;
  let c = rows + <usize>get<i32>(changes, 4) * rowBytes;
  let d = rows + <usize>get<i32>(changes, 6) * rowBytes;
  const timesA = v128.splat<Sum>(<Sum>get<i32>(changes, 1));
  const timesB = v128.splat<Sum>(<Sum>get<i32>(changes, 3));
  const timesC = v128.splat<Sum>(<Sum>get<i32>(changes, 5));
  const timesD = v128.splat<Sum>(<Sum>get<i32>(changes, 7));
  const end = sums + stride * sizeof<Sum>();
  for (let at = sums; at < end; at += 32) {
    let low = addScaled<Weight, Sum>(v128.load(at), a, timesA);
    let high = addScaled<Weight, Sum>(v128.load(at, 16), a + step, timesA);
    low = addScaled<Weight, Sum>(low, b, timesB);
    high = addScaled<Weight, Sum>(high, b + step, timesB);
    low = addScaled<Weight, Sum>(low, c, timesC);
    high = addScaled<Weight, Sum>(high, c + step, timesC);
    v128.store(at, addScaled<Weight, Sum>(low, d, timesD));
    v128.store(at, addScaled<Weight, Sum>(high, d + step, timesD), 16);
    a += 2 * step;
    b += 2 * step;
    c += 2 * step;
    d += 2 * step;
  }
}

function addScaled<Weight, Sum>(sum: v128, row: usize, times: v128): v128 {
  return v128.add<Sum>(sum, v128.mul<Sum>(loadWeights<Weight, Sum>(row), times));
}

function flushSums<Sum>(fields: usize, sums: usize, stride: usize): void {
  for (let i: usize = 0; i < stride; i += 4) {
    const at = fields + i * 4;
    v128.store(at, f32x4.add(v128.load(at), loadAsFloats<Sum>(sums + i * sizeof<Sum>())));
  }
  for (let at = sums; at < sums + stride * sizeof<Sum>(); at += 16) v128.store(at, i32x4.splat(0));
}

function loadAsFloats<Sum>(at: usize): v128 {
  if (!isFloat<Sum>()) return f32x4.convert_i32x4_s(loadWeights<Sum, i32>(at));
  const low = f32x4.demote_f64x2_zero(v128.load(at));
  return i64x2.shuffle(low, f32x4.demote_f64x2_zero(v128.load(at, 16)), 0, 2);
}
