import { Random } from "../support/random";
import { NOISE_LENGTH } from "./constants";

let table: Float32Array | undefined;

/** Shuffled quantiles of −ln u, so that a Metropolis test needs no logarithm. */
export function noiseTable(): Float32Array {
  table ??= new Random(0).shuffle(
    Float32Array.from({ length: NOISE_LENGTH }, (_, k) => -Math.log((k + 0.5) / NOISE_LENGTH)),
  );
  return table;
}
