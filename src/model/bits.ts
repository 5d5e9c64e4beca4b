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
  let distance = 0;
  for (let i = 0; i < a.length; i++) distance += a[i] ^ b[i];
  return distance;
}

export function sameBits(a: Uint8Array, b: Uint8Array): boolean {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
