import fc from "fast-check";
import { QuboMatrix } from "../../src/problem/qubo-matrix";

/** −3x₀ − 2x₁ − 4x₂ + 4x₀x₁ + x₀x₂ + 5x₁x₂. Its minimum is −6, at 101. */
export const A = [
  [-3, 4, 1],
  [0, -2, 5],
  [0, 0, -4],
];

/** Eight unconnected copies of A. Its one minimum is −48. */
export const B = QuboMatrix.fromEntries(
  24,
  [0, 3, 6, 9, 12, 15, 18, 21].flatMap((first) =>
    A.flatMap((row, i) => row.map((value, j) => [first + i, first + j, value] as const)),
  ),
);

export function* allStates(size) {
  for (let code = 0; code < 2 ** size; code++) {
    yield Uint8Array.from({ length: size }, (_, i) => (code >> i) & 1);
  }
}

/** xᵀQx written out, with nothing of the library in it. */
export function naiveEnergy(rows, bits) {
  let energy = 0;
  for (let i = 0; i < rows.length; i++) {
    for (let j = 0; j < rows.length; j++) energy += rows[i][j] * bits[i] * bits[j];
  }
  return energy;
}

export function bruteForceMinimum(rows) {
  let minimum = Number.POSITIVE_INFINITY;
  for (const bits of allStates(rows.length)) minimum = Math.min(minimum, naiveEnergy(rows, bits));
  return minimum;
}

/** A repeatable stream of numbers in [0, 1). */
export function uniformStream(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  };
}

export const integersUpTo = (range) => (u) => Math.floor(u * (2 * range + 1)) - range;

/** An upper-triangular matrix whose entries are `weight(u)` for uniform u. */
export function randomRows(size, seed, { density = 1, weight = integersUpTo(100) } = {}) {
  const next = uniformStream(seed);
  return Array.from({ length: size }, (_, i) =>
    Array.from({ length: size }, (_, j) =>
      j === i || (j > i && next() < density) ? weight(next()) : 0,
    ),
  );
}

export function randomBits(size, seed) {
  const next = uniformStream(seed);
  return Uint8Array.from({ length: size }, () => (next() < 0.5 ? 1 : 0));
}

export const squareMatrices = (maxSize, cell = fc.integer({ min: -50, max: 50 })) =>
  fc.integer({ min: 1, max: maxSize }).chain((size) => {
    const exactly = { minLength: size, maxLength: size };
    return fc.array(fc.array(cell, exactly), exactly);
  });
