import { Vector } from "../constrained/vector";

/** The length of each vertex's vector: eight SIMD words, which fit the registers. */
export const RANK: i32 = 32;
const VECTOR_BYTES: usize = 4 * RANK;

export type Floats = Vector<f32>;

export function addressOf(vectors: Floats, vertex: i32): usize {
  return changetype<usize>(vectors.from(RANK * vertex));
}

export function sumOfLanes(lanes: v128): f32 {
  const halves = f32x4.add(lanes, f32x4.shuffle(lanes, lanes, 2, 3, 0, 1));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}

export function dot(a: usize, b: usize): f32 {
  let even = f32x4.splat(0);
  let odd = even;
  for (let at: usize = 0; at < VECTOR_BYTES; at += 32) {
    even = f32x4.add(even, f32x4.mul(v128.load(a + at), v128.load(b + at)));
    odd = f32x4.add(odd, f32x4.mul(v128.load(a + at, 16), v128.load(b + at, 16)));
  }
  return sumOfLanes(f32x4.add(even, odd));
}

/** `own` becomes `ownShare`·own + `otherShare`·other, made a unit vector. */
export function blend(own: usize, ownShare: f32, other: usize, otherShare: f32): void {
  for (let at: usize = 0; at < VECTOR_BYTES; at += 16) {
    const kept = f32x4.mul(v128.load(own + at), f32x4.splat(ownShare));
    v128.store(
      own + at,
      f32x4.add(kept, f32x4.mul(v128.load(other + at), f32x4.splat(otherShare))),
    );
  }
  const factor = f32x4.splat(1 / sqrt<f32>(dot(own, own) + 1e-30));
  for (let at: usize = 0; at < VECTOR_BYTES; at += 16)
    v128.store(own + at, f32x4.mul(v128.load(own + at), factor));
}

/**
 * Writes the sum of the first `count` vectors, weighted by `row`, to `sum`. It passes over four
 * weights at a time if they are all 0, and returns the number that it did not.
 */
export function weightedSum(sum: usize, vectors: Floats, row: Floats, count: i32): i32 {
  let a = f32x4.splat(0);
  let b = a;
  let c = a;
  let d = a;
  let e = a;
  let f = a;
  let g = a;
  let h = a;
  let used = 0;
  for (let first = 0; first < count; first += 4) {
    let weightAt = changetype<usize>(row.from(first));
    if (!v128.any_true(v128.load(weightAt))) continue;
    used += 4;
    let at = addressOf(vectors, first);
    for (const end = weightAt + 16; weightAt < end; weightAt += 4, at += VECTOR_BYTES) {
      const weight = v128.load32_splat(weightAt);
      a = f32x4.add(a, f32x4.mul(weight, v128.load(at)));
      b = f32x4.add(b, f32x4.mul(weight, v128.load(at, 16)));
      c = f32x4.add(c, f32x4.mul(weight, v128.load(at, 32)));
      d = f32x4.add(d, f32x4.mul(weight, v128.load(at, 48)));
      e = f32x4.add(e, f32x4.mul(weight, v128.load(at, 64)));
      f = f32x4.add(f, f32x4.mul(weight, v128.load(at, 80)));
      g = f32x4.add(g, f32x4.mul(weight, v128.load(at, 96)));
      h = f32x4.add(h, f32x4.mul(weight, v128.load(at, 112)));
    }
  }
  v128.store(sum, a);
  v128.store(sum, b, 16);
  v128.store(sum, c, 32);
  v128.store(sum, d, 48);
  v128.store(sum, e, 64);
  v128.store(sum, f, 80);
  v128.store(sum, g, 96);
  v128.store(sum, h, 112);
  return used;
}

/** The squared length of the sum of some literals' vectors. */
export function squaredSum(vectors: Floats, literals: Vector<i32>, count: i32): f32 {
  let squares = f32x4.splat(0);
  for (let half: usize = 0; half < VECTOR_BYTES; half += 64) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let k = 0; k < count; k++) {
      const at = addressOf(vectors, literals[k] >> 1) + half;
      const sign = i32x4.splat(literals[k] << 31);
      a = f32x4.add(a, v128.xor(sign, v128.load(at)));
      b = f32x4.add(b, v128.xor(sign, v128.load(at, 16)));
      c = f32x4.add(c, v128.xor(sign, v128.load(at, 32)));
      d = f32x4.add(d, v128.xor(sign, v128.load(at, 48)));
    }
    squares = f32x4.add(squares, f32x4.add(f32x4.mul(a, a), f32x4.mul(b, b)));
    squares = f32x4.add(squares, f32x4.add(f32x4.mul(c, c), f32x4.mul(d, d)));
  }
  return sumOfLanes(squares);
}
