export function spinsOf(bits: Uint8Array): Int8Array {
  const spins = new Int8Array(bits.length);
  for (let i = 0; i < bits.length; i++) spins[i] = 2 * bits[i] - 1;
  return spins;
}

export function bitsOf(spins: Int8Array): Uint8Array {
  const bits = new Uint8Array(spins.length);
  for (let i = 0; i < spins.length; i++) bits[i] = (spins[i] + 1) >> 1;
  return bits;
}

/** The number of places in which two bit vectors differ. */
export function hammingDistance(a: Uint8Array, b: Uint8Array): number {
  const words = (a.byteOffset | b.byteOffset) % 4 === 0 ? a.length >> 2 : 0;
  let distance = words === 0 ? 0 : distanceByWords(wordsOf(a, words), wordsOf(b, words));
  for (let i = 4 * words; i < a.length; i++) distance += a[i] ^ b[i];
  return distance;
}

function wordsOf(bits: Uint8Array, count: number): Int32Array {
  return new Int32Array(bits.buffer, bits.byteOffset, count);
}

/** Multiplying by 0x01010101 sums a word's four bytes in its top one. */
function distanceByWords(a: Int32Array, b: Int32Array): number {
  let distance = 0;
  for (let k = 0; k < a.length; k++) distance += Math.imul(a[k] ^ b[k], 0x01010101) >> 24;
  return distance;
}
