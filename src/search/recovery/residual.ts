import type { Terms } from "../../problem/terms";

/** `weight·(Σ factor·variable − target)²`: the penalty of a row. The factors are whole. */
export interface Square {
  readonly variables: readonly number[];
  readonly factors: readonly number[];
  readonly weight: number;
  readonly target: number;
}

/** The variables that one is coupled to, and by how much. */
export interface Neighbours {
  readonly variables: number[];
  readonly weights: number[];
}

/** Looks for a square that holds `seed`. Its target is left to the caller. */
export type RowFinder = (residual: Residual, seed: number) => Omit<Square, "target"> | undefined;

// A residual weight counts as 0 below these shares of the original weight and of its row's total.
const WEIGHT_ROUNDING = 1e-12;
const ROW_ROUNDING = 1e-15;

/** A QUBO less the squares found so far. Its rows are worked out on demand, as a copy could be huge. */
export class Residual {
  readonly terms: Terms;
  readonly squares: Square[] = [];
  readonly linear: Float64Array;
  /** For each variable, the magnitude of its couplings less that of its squares'. */
  readonly unexplained: Float64Array;
  /** The entries read so far. */
  work: number = 0;
  readonly #memberships: [square: Square, factor: number][][];
  readonly #sums: Float64Array;
  readonly #given: Float64Array;
  #everyVariable: number[] | undefined;

  constructor(terms: Terms) {
    const { size, linear, couplings } = terms;
    this.terms = terms;
    this.#memberships = new Array(size);
    this.linear = linear.slice();
    this.unexplained = couplings.rowMagnitudes.map((sum) => sum * Math.abs(couplings.scale));
    [this.#sums, this.#given] = [new Float64Array(size), new Float64Array(size)];
  }

  static of(terms: Terms, squares: readonly Square[]): Residual {
    const residual = new Residual(terms);
    for (const square of squares) residual.remove(square);
    return residual;
  }

  remove(square: Square): void {
    const { variables, factors, weight, target } = square;
    const total = factors.reduce((sum, factor) => sum + Math.abs(factor), 0);
    this.squares.push(square);
    variables.forEach((i, k) => {
      const factor = factors[k];
      this.#memberships[i] ??= [];
      this.#memberships[i].push([square, factor]);
      this.linear[i] -= weight * factor * (factor - 2 * target);
      this.unexplained[i] -= 2 * weight * Math.abs(factor) * (total - Math.abs(factor));
    });
  }

  squaresOf(i: number): readonly [square: Square, factor: number][] {
    return this.#memberships[i] ?? [];
  }

  /** Whether the squares account for all of a variable's couplings. */
  isExplained(i: number): boolean {
    return Math.abs(this.unexplained[i]) <= WEIGHT_ROUNDING * this.#magnitudeOf(i);
  }

  neighboursOf(i: number): Neighbours {
    const candidates = this.#candidatesFor(i);
    const all = this.weightsBetween(i, candidates);
    const [variables, weights]: number[][] = [[], []];
    for (let k = 0; k < all.length; k++) {
      if (all[k] === 0) continue;
      variables.push(candidates[k]);
      weights.push(all[k]);
    }
    return { variables, weights };
  }

  /** The variables after `i` that it may be coupled to. */
  candidatesAbove(i: number): number[] {
    const all = this.#candidatesFor(i);
    return all === this.#everyVariable ? all.slice(i + 1) : all.filter((j) => j > i);
  }

  /** The weight between `i` and each of `others`. */
  weightsBetween(i: number, others: readonly number[]): Float64Array {
    const given = this.#gather(i, others);
    const squares = this.squaresOf(i);
    this.work += 50 + others.length;
    if (squares.length === 0) return given;
    const sums = this.#sums;
    clear(sums, others);
    for (const [square, factor] of squares) {
      addRow(sums, square, 2 * square.weight * factor);
      this.work += square.variables.length;
    }
    sums[i] = 0;
    subtract(given, sums, others, ROW_ROUNDING * this.#magnitudeOf(i));
    return given;
  }

  #gather(i: number, others: readonly number[]): Float64Array {
    const { couplings } = this.terms;
    const { size, scale, values } = couplings;
    const weights = new Float64Array(others.length);
    if (couplings.kind === "dense") {
      for (let k = 0; k < others.length; k++) weights[k] = scale * values[i * size + others[k]];
      return weights;
    }
    const { rowStart, columns } = couplings;
    const given = this.#given;
    clear(given, others);
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) given[columns[k]] = values[k];
    for (let k = 0; k < others.length; k++) weights[k] = scale * given[others[k]];
    this.work += rowStart[i + 1] - rowStart[i];
    return weights;
  }

  /** Two squares can cancel, so the variables of each count even where the matrix has a zero. */
  #candidatesFor(i: number): number[] {
    const { couplings } = this.terms;
    if (couplings.kind === "dense") {
      this.#everyVariable ??= Array.from(this.linear.keys());
      return this.#everyVariable;
    }
    const own: number[] = [];
    for (let k = couplings.rowStart[i]; k < couplings.rowStart[i + 1]; k++)
      own.push(couplings.columns[k]);
    const squares = this.squaresOf(i);
    if (squares.length === 0) return own;
    return [...new Set(own.concat(...squares.map(([{ variables }]) => variables)))];
  }

  #magnitudeOf(i: number): number {
    const { scale, rowMagnitudes } = this.terms.couplings;
    return Math.abs(scale) * rowMagnitudes[i];
  }
}

function clear(values: Float64Array, places: readonly number[]): void {
  for (let k = 0; k < places.length; k++) values[places[k]] = 0;
}

function addRow(sums: Float64Array, { variables, factors }: Square, times: number): void {
  for (let k = 0; k < variables.length; k++) sums[variables[k]] += times * factors[k];
}

function subtract(
  weights: Float64Array,
  sums: Float64Array,
  places: readonly number[],
  floor: number,
): void {
  for (let k = 0; k < places.length; k++) {
    const rest = weights[k] - sums[places[k]];
    weights[k] = Math.abs(rest) <= floor + WEIGHT_ROUNDING * Math.abs(weights[k]) ? 0 : rest;
  }
}
