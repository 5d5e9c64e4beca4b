import { uniformInt } from "pure-rand/distribution/uniformInt";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";

/** Random draws that repeat for the same seed. */
export interface SeededRandom {
  /** An integer from 0 to `bound` − 1. */
  below(bound: number): number;
  /** A number from 0 up to, but not including, 1. */
  unit(): number;
  /** An unsigned 32-bit seed for something else. */
  seed(): number;
  bits(size: number): Uint8Array;
}

export function seededRandom(seed: number): SeededRandom {
  const generator = xoroshiro128plus(seed);
  // Without a jump, neighbouring seeds begin with neighbouring draws.
  generator.jump();
  const below = (bound: number): number => uniformInt(generator, 0, bound - 1);
  return {
    below,
    unit: () => below(2 ** 32) / 2 ** 32,
    seed: () => below(2 ** 32),
    bits: (size) => Uint8Array.from({ length: size }, () => below(2)),
  };
}
