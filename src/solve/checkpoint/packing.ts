import type { State } from "../../problem/solution-space";

/** Turns a search's state into JSON and back. A solution is stored once, however often it is used. */
export interface Packed {
  /** As `packState` writes them. */
  readonly vectors: string[];
  readonly value: unknown;
}

export function pack(state: unknown): Packed {
  const places = new Map<State, number>();
  const text = JSON.stringify(state, (_, value: unknown) => {
    if (value === Number.POSITIVE_INFINITY) return { $infinity: true };
    if (value === Number.NEGATIVE_INFINITY) return { $minusInfinity: true };
    if (value instanceof Uint32Array) return { $counts: Array.from(value) };
    if (!(value instanceof Uint8Array || value instanceof Float64Array)) return value;
    if (!places.has(value)) places.set(value, places.size);
    return { $vector: places.get(value) };
  });
  return { vectors: Array.from(places.keys(), packState), value: JSON.parse(text) };
}

export function unpack({ vectors, value }: Packed): unknown {
  const unpacked = vectors.map((text) =>
    text.includes(";") ? unpackValues(text) : unpackBits(text),
  );
  return JSON.parse(JSON.stringify(value), (_, part) => {
    if (part?.$infinity) return Number.POSITIVE_INFINITY;
    if (part?.$minusInfinity) return Number.NEGATIVE_INFINITY;
    if (part?.$counts) return Uint32Array.from(part.$counts);
    return part?.$vector === undefined ? part : unpacked[part.$vector];
  });
}

export function packState(state: State): string {
  return state instanceof Uint8Array ? packBits(state) : packValues(state);
}

/** The length, a colon, and the bits in base64, the first in the lowest place of a byte. */
export function packBits(bits: Uint8Array): string {
  const bytes = new Uint8Array(Math.ceil(bits.length / 8));
  for (let i = 0; i < bits.length; i++) bytes[i >> 3] |= bits[i] << (i & 7);
  return `${bits.length}:${base64Of(bytes)}`;
}

/**
 * Three parts, between semicolons: the bits that say which values are not 0; for those, the bits
 * that say which are not 1; and the rest as little-endian doubles in base64.
 */
function packValues(values: Float64Array): string {
  const notZero = values.filter((value) => value !== 0);
  const others = notZero.filter((value) => value !== 1);
  const doubles = new DataView(new ArrayBuffer(others.byteLength));
  for (let k = 0; k < others.length; k++) doubles.setFloat64(8 * k, others[k], true);
  const differFrom = (plain: number, list: Float64Array): string =>
    packBits(new Uint8Array(list.map((value) => Number(value !== plain))));
  return `${differFrom(0, values)};${differFrom(1, notZero)};${base64Of(new Uint8Array(doubles.buffer))}`;
}

/** It throws if the doubles are too few. */
export function unpackValues(packed: string): Float64Array {
  const [first, second, base64] = packed.split(";");
  const isOther = unpackBits(second);
  const doubles = new DataView(Uint8Array.from(atob(base64), (c) => c.charCodeAt(0)).buffer);
  const values = new Float64Array(unpackBits(first));
  for (let j = 0, place = 0, others = 0; j < values.length; j++)
    if (values[j] && isOther[place++]) values[j] = doubles.getFloat64(8 * others++, true);
  return values;
}

function base64Of(bytes: Uint8Array): string {
  let text = "";
  for (let from = 0; from < bytes.length; from += 4096) {
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(from, from + 4096));
  }
  return btoa(text);
}

export function unpackBits(packed: string): Uint8Array {
  const [length, base64] = packed.split(":");
  const text = atob(base64);
  const bits = new Uint8Array(Math.min(Number(length), 8 * text.length));
  for (let i = 0; i < bits.length; i++) bits[i] = (text.charCodeAt(i >> 3) >> (i & 7)) & 1;
  return bits;
}
