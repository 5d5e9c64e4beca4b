import { type Program, REAL } from "../../problem/program";
import { type SparseMatrix, transposed } from "../../search/continuous/sparse-matrix";
import type { Random } from "../../support/random";
import { complete } from "../../support/steps";

/** A row is long if it has this many times the entries of the median row, and this many at least. */
const [LONG_FACTOR, LEAST_LONG] = [3, 10];

/**
 * Chooses variables that belong together, by spreading along the short rows. In a plan over time those
 * tie the periods of one item together, and the long rows tie the items of one period.
 */
export class Regions {
  readonly #program: Program;
  readonly #columns: SparseMatrix;
  readonly #random: Random;
  readonly #integers: number[];
  readonly #longFrom: number;
  readonly #longRows: number[];

  constructor(program: Program, random: Random) {
    const { rows, traits, lower, upper } = program;
    this.#program = program;
    this.#random = random;
    this.#columns = complete(transposed(rows, traits.length));
    this.#integers = [...traits.keys()].filter((j) => !(traits[j] & REAL) && lower[j] < upper[j]);
    const lengths = rows.start.slice(1).map((end, row) => end - rows.start[row]);
    const median = lengths.slice().sort()[rows.count >> 1] ?? 0;
    this.#longFrom = Math.max(LEAST_LONG, LONG_FACTOR * median);
    this.#longRows = [...lengths.keys()].filter((row) => lengths[row] >= this.#longFrom);
  }

  get integerCount(): number {
    return this.#integers.length;
  }

  /** Whether a variable is in one row at most, as a slack is. */
  isSlack(j: number): boolean {
    return this.#columns.start[j + 1] - this.#columns.start[j] <= 1;
  }

  /** Everything that short rows tie to a few random integers, until it has `size` integers. */
  strands(size: number): Uint8Array {
    return this.#spread(size, () => [this.#anyOf(this.#integers)]);
  }

  /** The surroundings of up to `width` variables of a long row. */
  slab(size: number, width: number): Uint8Array {
    if (this.#longRows.length === 0) return this.strands(size);
    const { start, column } = this.#program.rows;
    return this.#spread(size, () => {
      const row = this.#anyOf(this.#longRows);
      return this.#random.shuffle([...column.subarray(start[row], start[row + 1])]).slice(0, width);
    });
  }

  /** The surroundings of integers on which two points differ. */
  disputed(size: number, a: Float64Array, b: Float64Array): Uint8Array {
    const differing = this.#integers.filter((j) => Math.abs(a[j] - b[j]) > 0.1);
    const seeds = this.#random
      .shuffle(differing)
      .slice(0, Math.ceil(size * this.#random.fraction()));
    return this.#spread(size, () => [...seeds, this.#anyOf(this.#integers)]);
  }

  /** A breadth-first search, which starts again from `seeds` whenever it has run dry. */
  #spread(size: number, seeds: () => number[]): Uint8Array {
    const { rows, traits } = this.#program;
    const columns = this.#columns;
    const isOpen = new Uint8Array(traits.length);
    const queue: number[] = [];
    let integers = 0;
    const open = (j: number): void => {
      if (isOpen[j]) return;
      isOpen[j] = 1;
      queue.push(j);
      if (!(traits[j] & REAL)) integers++;
    };
    for (let next = 0, starts = 0; integers < size && starts <= size; ) {
      if (next === queue.length) {
        starts++;
        for (const j of seeds()) if (integers < size) open(j);
        continue;
      }
      const j = queue[next++];
      for (const row of columns.column.subarray(columns.start[j], columns.start[j + 1])) {
        if (rows.start[row + 1] - rows.start[row] >= this.#longFrom) continue;
        for (let k = rows.start[row]; k < rows.start[row + 1]; k++) open(rows.column[k]);
      }
    }
    return isOpen;
  }

  #anyOf(list: readonly number[]): number {
    return list[this.#random.below(list.length)];
  }
}
