import { Random } from "../model/random";
import type { Arena } from "./arena";

/** As in assembly/anneal.ts. */
const NOISE_LENGTH = 4096;

let table: Float32Array | undefined;

/** Shuffled quantiles of −ln u, so that a Metropolis test needs no logarithm. */
export function noiseTable(): Float32Array {
  table ??= new Random(0).shuffle(
    Float32Array.from({ length: NOISE_LENGTH }, (_, k) => -Math.log((k + 0.5) / NOISE_LENGTH)),
  );
  return table;
}

export function placeNoise(arena: Arena): number {
  const noise = arena.allocate<Float32Array>(Float32Array, NOISE_LENGTH);
  noise.set(noiseTable());
  return noise.byteOffset;
}
