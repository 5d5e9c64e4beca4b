import { type Entry, QuboMatrix } from "icd2s";

/** What G. Palubeckis's generator needs to make one dense benchmark, which is to be maximised. */
export interface Recipe {
  size: number;
  /** The share of pairs that are coupled, in per cent. */
  density: number;
  seed: number;
}

/** The eight large instances of the IC-D²S paper, with the best values published for them. */
export const PAPER_INSTANCES: Record<string, Recipe & { bestKnown: number }> = {
  "p5000.1": { size: 5000, density: 50, seed: 51000, bestKnown: 8559680 },
  "p5000.2": { size: 5000, density: 80, seed: 52000, bestKnown: 10836019 },
  "p5000.3": { size: 5000, density: 80, seed: 53000, bestKnown: 10489137 },
  "p5000.4": { size: 5000, density: 100, seed: 54000, bestKnown: 12252318 },
  "p5000.5": { size: 5000, density: 100, seed: 55000, bestKnown: 12731803 },
  "p7000.1": { size: 7000, density: 50, seed: 71000, bestKnown: 14478676 },
  "p7000.2": { size: 7000, density: 80, seed: 72000, bestKnown: 18249948 },
  "p7000.3": { size: 7000, density: 100, seed: 74000, bestKnown: 20446407 },
};

const MODULUS = 2 ** 31 - 1;

/** The upper triangle's entries. The matrix is symmetric, so each pair's weight is doubled. */
export function* palubeckisEntries({ size, density, seed }: Recipe): Generator<Entry> {
  let state = seed;
  const draw = (): number => {
    const product = 16807 * state;
    state = product - Math.floor(product / MODULUS) * MODULUS;
    return state / 2 ** 31;
  };
  const coefficient = (): number => Math.floor(201 * draw()) - 100;
  for (let i = 0; i < size; i++) {
    yield [i, i, coefficient()];
    for (let j = i + 1; j < size; j++) {
      // The original compares in single precision, and some instances depend on it.
      if (Math.fround(100 * draw()) <= density) yield [i, j, 2 * coefficient()];
    }
  }
}

export function palubeckis(recipe: Recipe): QuboMatrix {
  return QuboMatrix.fromEntries(recipe.size, palubeckisEntries(recipe));
}
