/**
 * Gives each product of variables an index, so that a polynomial can be held as a linear form.
 * Variables count up from 0, and products down from −1.
 */
export class Products {
  /** For each product, at `~index`: its variables in ascending order. */
  readonly #factors: (readonly number[])[] = [];
  readonly #indices: Map<number | string, number> = new Map();
  readonly #isBinary: (variable: number) => boolean;

  constructor(isBinary: (variable: number) => boolean) {
    this.#isBinary = isBinary;
  }

  /** The product of two variables or products. */
  readonly of: (i: number, j: number) => number = (i, j) => {
    if (i >= 0 && j >= 0 && i !== j) return this.indexOf(i < j ? [i, j] : [j, i]);
    const all = [...this.factorsOf(i), ...this.factorsOf(j)].sort((a, b) => a - b);
    return this.indexOf(
      all.filter((factor, k) => factor !== all[k - 1] || !this.#isBinary(factor)),
    );
  };

  factorsOf(index: number): readonly number[] {
    return index < 0 ? this.#factors[~index] : [index];
  }

  indexOf(factors: readonly number[]): number {
    if (factors.length === 1) return factors[0];
    const key = factors.length === 2 ? factors[0] * 2 ** 26 + factors[1] : factors.join();
    const index = this.#indices.get(key) ?? ~(this.#factors.push(factors) - 1);
    this.#indices.set(key, index);
    return index;
  }

  /** Two lower products, or variables, that multiply to this one. */
  halvesOf(index: number): [number, number] {
    const factors = this.factorsOf(index);
    const middle = (factors.length + 1) >> 1;
    return [this.indexOf(factors.slice(0, middle)), this.indexOf(factors.slice(middle))];
  }
}
