/** Turns a search's state into JSON and back. A bit vector is stored once, however often it is used. */
export interface Packed {
  /** Each as its length, a colon, and its bits in base64, the first in the lowest place of a byte. */
  readonly vectors: string[];
  readonly value: unknown;
}

export function pack(state: unknown): Packed {
  const places = new Map<Uint8Array, number>();
  const text = JSON.stringify(state, (_, value: unknown) => {
    if (value === Number.POSITIVE_INFINITY) return { $infinity: true };
    if (value instanceof Uint32Array) return { $counts: Array.from(value) };
    if (!(value instanceof Uint8Array)) return value;
    if (!places.has(value)) places.set(value, places.size);
    return { $vector: places.get(value) };
  });
  return { vectors: Array.from(places.keys(), packBits), value: JSON.parse(text) };
}

export function unpack({ vectors, value }: Packed): unknown {
  const unpacked = vectors.map(unpackBits);
  return JSON.parse(JSON.stringify(value), (_, part) => {
    if (part?.$infinity) return Number.POSITIVE_INFINITY;
    if (part?.$counts) return Uint32Array.from(part.$counts);
    return part?.$vector === undefined ? part : unpacked[part.$vector];
  });
}

export function packBits(bits: Uint8Array): string {
  const bytes = new Uint8Array(Math.ceil(bits.length / 8));
  for (let i = 0; i < bits.length; i++) bytes[i >> 3] |= bits[i] << (i & 7);
  let text = "";
  for (let from = 0; from < bytes.length; from += 4096) {
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(from, from + 4096));
  }
  return `${bits.length}:${btoa(text)}`;
}

export function unpackBits(packed: string): Uint8Array {
  const [length, base64] = packed.split(":");
  const text = atob(base64);
  const bits = new Uint8Array(Math.min(Number(length), 8 * text.length));
  for (let i = 0; i < bits.length; i++) bits[i] = (text.charCodeAt(i >> 3) >> (i & 7)) & 1;
  return bits;
}
