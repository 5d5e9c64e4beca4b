import { flipGain, type Terms } from "../problem/terms";
import { inSlices, type Steps } from "../support/steps";

/** Flips, once through, every bit of `solution` whose flip lowers the energy. It needs no set-up. */
export function* descend(terms: Terms, solution: Uint8Array): Steps<void> {
  const { size, couplings } = terms;
  const visit = (from: number, to: number): void => {
    for (let i = from; i < to; i++) if (flipGain(terms, solution, i) < 0) solution[i] ^= 1;
  };
  yield* inSlices(size, visit, Math.ceil(2 ** 17 / (2 + couplings.values.length / size)));
}
