import { forEachNeighbour } from "../../problem/couplings";
import { COMPUTED, type Program, REAL, withComputed } from "../../problem/program";
import { RowsBuilder } from "../../problem/sparse-rows";
import { TermsBuilder } from "../../problem/terms-builder";
import { inSlices, type Steps } from "../../support/steps";
import { findOneHotSlacks, type OneHotSlack } from "./one-hot-slack";
import type { Square } from "./residual";
import type { Row, Rules } from "./rules";

/** A program whose points stand for solutions of a QUBO. */
export interface RuleProgram {
  readonly program: Program;
  /** How many of its rows rule out one pair of values. */
  readonly pairRows: number;
  readonly slacks: readonly OneHotSlack[];
  lift(values: Float64Array): Uint8Array;
  project(bits: Uint8Array): Float64Array;
}

/**
 * Writes rules as a program. Its variables are those of the QUBO that are neither helpers nor one-hot
 * slack; an integer for each such slack; a bit for each row that allows two sums; each sum that the
 * objective squares; and last, if there are helpers, the sum of the other terms above degree two.
 */
export function* programOf(rules: Rules): Steps<RuleProgram> {
  const { helpers, objective, squares = [] } = rules;
  const slacks = findOneHotSlacks(rules);
  const rows = rules.rows.filter((row) => !slacks.some(({ choice }) => choice === row));
  const removed = new Set([
    ...helpers.map(({ variable }) => variable),
    ...slacks.flatMap(({ variables }) => variables),
  ]);
  const kept = [...objective.linear.keys()].filter((i) => !removed.has(i));
  const ranges = rows.filter(({ target }) => !Number.isInteger(target));
  const size =
    kept.length + slacks.length + ranges.length + squares.length + Number(helpers.length > 0);
  const writer = new Writer(size, objective.size);
  for (const [j, i] of kept.entries()) writer.factors[i] = [j];
  for (const { variable, first, second } of helpers)
    writer.factors[variable] = union(writer.factors[first], writer.factors[second]);

  let nextVariable = kept.length + slacks.length;
  for (const row of rows) {
    slacks.forEach(({ row: own, least, variables }, k) => {
      if (own !== row) return;
      writer.rows.add(kept.length + k, 1);
      [writer.lower[kept.length + k], writer.upper[kept.length + k]] = [
        least,
        least + variables.length - 1,
      ];
    });
    if (!Number.isInteger(row.target)) writer.rows.add(nextVariable++, 1);
    writer.addRow(row);
  }
  for (const clique of rules.cliques ?? []) {
    for (const i of clique) writer.rows.add(writer.factors[i][0], 1);
    writer.rows.endRow(-Infinity, 1, 1, 0);
  }
  for (const square of squares) writer.addSquare(nextVariable++, square);
  const isUnchanged = removed.size === 0 && size === objective.size && !rules.pairRule;
  const pairRows = isUnchanged ? 0 : yield* writer.addObjective(rules);
  const built = yield* writer.build(helpers.length > 0);
  const program = isUnchanged ? { ...built, objective } : built;
  return {
    program,
    pairRows,
    slacks,
    lift(values: Float64Array): Uint8Array {
      const bits = new Uint8Array(objective.size);
      for (let j = 0; j < kept.length; j++) bits[kept[j]] = values[j];
      for (const [k, { variables, least }] of slacks.entries())
        bits[variables[values[kept.length + k] - least]] = 1;
      for (const { variable, first, second } of helpers)
        bits[variable] = bits[first] & bits[second];
      return bits;
    },
    project(bits: Uint8Array): Float64Array {
      const values = program.lower.slice();
      for (let j = 0; j < kept.length; j++) values[j] = bits[kept[j]];
      for (const [k, { variables }] of slacks.entries())
        values[kept.length + k] += Math.max(
          0,
          variables.findIndex((i) => bits[i] === 1),
        );
      for (const [k, { variables, factors, target }] of ranges.entries()) {
        const sum = variables.reduce((total, i, place) => total + factors[place] * bits[i], 0);
        values[kept.length + slacks.length + k] = Number(sum < target);
      }
      return withComputed(program, values);
    },
  };
}

function union(a: readonly number[], b: readonly number[]): number[] {
  return [...new Set([...a, ...b])].sort((i, j) => i - j);
}

class Writer {
  /** For each variable of the QUBO, the program's variables whose product it is. */
  readonly factors: number[][];
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly rows: RowsBuilder = new RowsBuilder();
  readonly #objective: TermsBuilder;
  readonly #squares: Float64Array;
  readonly #traits: Int32Array;
  /** The weight of each product above degree two, by its column. */
  readonly #higher: Map<number, number> = new Map();
  readonly #columns: Map<number, number> = new Map();
  readonly #first: number[] = [];
  readonly #second: number[] = [];

  constructor(size: number, quboSize: number) {
    this.factors = new Array(quboSize);
    this.lower = new Float64Array(size);
    this.upper = new Float64Array(size).fill(1);
    this.#objective = new TermsBuilder(size);
    this.#squares = new Float64Array(size);
    this.#traits = new Int32Array(size);
  }

  addRow(row: Row): void {
    const { variables, factors } = row;
    if (variables.every((i) => this.factors[i]?.length === 1))
      for (let k = 0; k < variables.length; k++)
        this.rows.add(this.factors[variables[k]][0], factors[k]);
    else for (const [column, factor] of this.#entriesOf(row)) this.rows.add(column, factor);
    this.rows.endRow(Math.ceil(row.target), Math.ceil(row.target), 1, 0);
  }

  addSquare(sum: number, square: Square): void {
    this.#define(sum, this.#entriesOf(square));
    this.#squares[sum] = square.weight;
  }

  /** Returns the number of its pairs that became rows. */
  *addObjective({ objective, pairRule }: Rules): Steps<number> {
    const { size, linear, couplings } = objective;
    let [i, pairRows] = [0, 0];
    const addPair = (j: number, weight: number): void => {
      if (j < i) return;
      const [own, other] = [this.factors[i], this.factors[j]];
      const ruledOut = own.length + other.length === 2 ? pairRule?.(i, j, weight) : -1;
      if (ruledOut === undefined) this.#objective.add(own[0], other[0], weight);
      else if (ruledOut < 0) this.#addTerm(union(own, other), weight);
      else {
        this.#addPairRow(own[0], other[0], weight, ruledOut);
        pairRows++;
      }
    };
    const addVariables = (_: number, to: number): void => {
      for (; i < to; i++) {
        if (linear[i] !== 0) this.#addTerm(this.factors[i], linear[i]);
        if (couplings.rowMagnitudes[i] > 0) forEachNeighbour(couplings, i, addPair);
      }
    };
    yield* inSlices(size, addVariables, Math.ceil(2 ** 14 / (1 + couplings.values.length / size)));
    return pairRows;
  }

  *build(hasSum: boolean): Steps<Program> {
    const { lower, upper } = this;
    if (hasSum) {
      this.#define(lower.length - 1, [...this.#higher]);
      this.#objective.addLinear(lower.length - 1, 1);
    }
    return {
      lower,
      upper,
      traits: this.#traits,
      objective: yield* this.#objective.buildInSlices(),
      squares: this.#squares,
      rows: this.rows.build(),
      first: Int32Array.from(this.#first),
      second: Int32Array.from(this.#second),
    };
  }

  /** Where (i, j) never take the values that are ruled out, their product is linear. */
  #addPairRow(i: number, j: number, weight: number, ruledOut: number): void {
    const [first, second] = [ruledOut >> 1, ruledOut & 1];
    this.rows.add(i, 2 * first - 1);
    this.rows.add(j, 2 * second - 1);
    this.rows.endRow(-Infinity, first + second - 1, 1, 0);
    this.#objective.addLinear(i, weight * (1 - second));
    this.#objective.addLinear(j, weight * (1 - first));
  }

  #addTerm(factors: readonly number[], weight: number): void {
    if (factors.length <= 2) this.#objective.add(factors[0], factors[factors.length - 1], weight);
    else {
      const column = this.#columnOf(factors);
      this.#higher.set(column, weight + (this.#higher.get(column) ?? 0));
    }
  }

  #columnOf(factors: readonly number[]): number {
    const size = this.lower.length;
    return factors.reduce((column, factor) => {
      const key = column * size + factor;
      if (!this.#columns.has(key)) {
        this.#second.push(factor);
        this.#columns.set(key, size + this.#first.push(column) - 1);
      }
      return this.#columns.get(key) as number;
    });
  }

  #entriesOf({ variables, factors }: Row): [column: number, factor: number][] {
    const entries = new Map<number, number>();
    variables.forEach((i, k) => {
      if (!this.factors[i]) return;
      const column = this.#columnOf(this.factors[i]);
      entries.set(column, factors[k] + (entries.get(column) ?? 0));
    });
    return [...entries].filter(([, factor]) => factor !== 0);
  }

  #define(sum: number, entries: [column: number, weight: number][]): void {
    const { lower, upper, rows } = this;
    let isWhole = true;
    upper[sum] = 0;
    rows.add(sum, -1);
    for (const [column, weight] of entries) {
      if (weight !== 0) rows.add(column, weight);
      (weight < 0 ? lower : upper)[sum] += weight;
      isWhole &&= Number.isInteger(weight);
    }
    const margin = isWhole ? 0 : 1e-10;
    rows.endRow(-margin, margin, 1, 0, margin);
    this.#traits[sum] = isWhole ? COMPUTED : COMPUTED + REAL;
  }
}
