import { Digest } from "../support/digest";
import { inSlices, type Steps } from "../support/steps";
import { forEachNeighbour } from "./couplings";
import type { Terms } from "./terms";

/** Depends on the coefficients alone, not on how they were given or are stored. It may never change. */
export function* fingerprintOf({ size, offset, linear, couplings }: Terms): Steps<string> {
  const digest = new Digest();
  digest.addWord(size);
  digest.addNumber(offset);
  const addRows = (from: number, to: number): void => {
    let i = from;
    const addPair = (j: number, weight: number): void => {
      if (j < i) return;
      digest.addWord(j);
      digest.addNumber(weight);
    };
    for (; i < to; i++) {
      digest.addWord(~i);
      digest.addNumber(linear[i]);
      forEachNeighbour(couplings, i, addPair);
    }
  };
  yield* inSlices(size, addRows, Math.ceil(2 ** 17 / (1 + couplings.values.length / (size || 1))));
  return digest.hex;
}
