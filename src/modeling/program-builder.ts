import { EXACT_BELOW, modestReach } from "../problem/precision";
import {
  type Box,
  COMPUTED,
  type Program,
  productRange,
  type Range,
  REAL,
} from "../problem/program";
import { RowsBuilder, type SparseRows } from "../problem/sparse-rows";
import { GrowingArray } from "../support/growing-array";
import type { Columns } from "./columns";
import { addForm, FormBuilder, formOfOne, type LinearForm } from "./linear-form";
import { formRange, type RowTarget } from "./plain-rows";
import { Products } from "./products";
import { commonUnit, inSteps } from "./rows";
import { ROUNDING_TOLERANCE } from "./shortfall";

/** The owner of a row that defines a variable or keeps a choice, and so is no constraint's. */
export const NO_OWNER: number = -1;
/** What a row with reals is widened by. It stays well inside their tolerance. */
const [LEAST_MARGIN, MOST_MARGIN] = [1e-10, 3e-8];

/** A program's variables and rows as they are gathered. Forms hold products as `products` numbers them. */
export class ProgramBuilder implements RowTarget {
  readonly products: Products = new Products((j) => this.isBinary(j));
  /** What the objective has beyond the terms of the model's own variables. */
  readonly costs: FormBuilder = new FormBuilder(this.products.of);
  /** For each row, its constraint's place in the model. */
  readonly owners: GrowingArray<Int32Array> = new GrowingArray<Int32Array>(Int32Array);
  /** Each flag of a set, and the variable that it watches. */
  readonly flags: [flag: number, member: LinearForm][] = [];
  // For the rows that are added next.
  owner: number = NO_OWNER;
  penalty: number = 0;
  readonly #columns: Columns;
  readonly #box: Box;
  readonly #added: { range: Range; traits: number }[] = [];
  readonly #rows: RowsBuilder;
  #hasReals: boolean;

  /** `box` has the bounds within which the columns are searched. */
  constructor(columns: Columns, box: Box, { count, column }: SparseRows) {
    const size = columns.lower.length;
    this.#rows = new RowsBuilder(count + size, column.length + size);
    this.#columns = columns;
    this.#box = box;
    this.#hasReals = columns.traits.includes(REAL);
  }

  isBinary(j: number): boolean {
    const { lower, upper, traits } = this.#columns;
    return lower[j] === 0 && upper[j] === 1 && traits[j] === 0;
  }

  atomOf(atom: number): LinearForm {
    return this.#columns.formOf(formOfOne(atom));
  }

  rangeOf(form: LinearForm): Range {
    return formRange(form, (index) => this.#rangeOf(index));
  }

  isWhole({ indices }: LinearForm): boolean {
    return !this.#hasReals || !indices.some((index) => this.#isReal(index));
  }

  addExcess(_: LinearForm, most: number, unit: number | undefined): LinearForm {
    return this.#addComputed([0, most], unit);
  }

  addFlag(member: LinearForm): LinearForm {
    const flag = this.#addVariable([0, 1], 0);
    this.flags.push([flag, member]);
    return formOfOne(flag);
  }

  addCost(form: LinearForm, weight: number): void {
    addForm(this.costs, form, weight);
  }

  /** A form of one computed variable that equals `form`, whose values lie within `range`. */
  define(form: LinearForm, [from, to]: Range = [-Infinity, Infinity]): LinearForm {
    const { constant, indices, weights } = form;
    const [least, most] = this.rangeOf(form);
    const unit = this.isWhole(form) ? commonUnit(weights) : undefined;
    const sum = this.#addComputed(
      [Math.max(least, from) - constant, Math.min(most, to) - constant],
      unit,
    );
    const { owner, penalty } = this;
    [this.owner, this.penalty] = [NO_OWNER, 0];
    this.addRow(
      {
        constant: 0,
        indices: [...sum.indices, ...indices],
        weights: [-sum.weights[0], ...weights],
      },
      0,
      0,
    );
    [this.owner, this.penalty] = [owner, penalty];
    return { ...sum, constant };
  }

  /** The row is of whole numbers where they have a common unit, so that sums are exact. */
  addRow(form: LinearForm, low: number, high: number, importance: number = 1): void {
    const { constant, indices, weights } = form;
    const isWhole = this.isWhole(form);
    const unit = isWhole ? commonUnit(weights) : undefined;
    for (let k = 0; k < indices.length; k++)
      this.#rows.add(indices[k], unit ? Math.round(weights[k] / unit) : weights[k]);
    this.owners.push(this.owner);
    if (unit) {
      const from = Math.ceil(inSteps(low, constant, unit));
      this.#rows.endRow(
        from + 0,
        Math.floor(inSteps(high, constant, unit)) + 0,
        importance * unit,
        this.penalty,
      );
      return;
    }
    // The row must allow all that the constraint does. The run judges what lies between.
    const size = weights.reduce(
      (sum, weight, k) =>
        sum +
        (isWhole && Number.isInteger(weight) ? 0 : Math.abs(weight) * this.#reachOf(indices[k])),
      Math.abs(constant),
    );
    // A real goes right up to the margin, so there it is no more than rounding needs.
    const margin = (bound: number): number =>
      isWhole
        ? 2 * ROUNDING_TOLERANCE * (size + Math.abs(bound))
        : Math.min(MOST_MARGIN, LEAST_MARGIN + 4 * Number.EPSILON * (size + Math.abs(bound)));
    this.#rows.endRow(
      low - constant - margin(low),
      high - constant + margin(high),
      1,
      this.penalty,
    );
  }

  get size(): number {
    return this.#columns.lower.length + this.#added.length;
  }

  /** Each product that a row has becomes a column, after those of its factors. */
  build(): Omit<Program, "objective" | "squares"> {
    const { size } = this;
    const [first, second]: number[][] = [[], []];
    const places = new Map<number, number>();
    const columnOf = (index: number): number => {
      if (index >= 0) return index;
      if (!places.has(index)) {
        const [i, j] = this.products.halvesOf(index).map(columnOf);
        first.push(i);
        places.set(index, size + second.push(j) - 1);
      }
      return places.get(index) as number;
    };
    const rows = this.#rows.build();
    for (let k = 0; k < rows.column.length; k++)
      if (rows.column[k] < 0) rows.column[k] = columnOf(rows.column[k]);
    const [lower, upper, traits] = [
      new Float64Array(size),
      new Float64Array(size),
      new Int32Array(size),
    ];
    lower.set(this.#box.lower);
    upper.set(this.#box.upper);
    traits.set(this.#columns.traits);
    this.#added.forEach((variable, k) => {
      const j = this.#columns.lower.length + k;
      [lower[j], upper[j]] = variable.range;
      traits[j] = variable.traits;
    });
    return {
      lower,
      upper,
      traits,
      rows,
      first: Int32Array.from(first),
      second: Int32Array.from(second),
    };
  }

  #addComputed([least, most]: Range, unit: number | undefined): LinearForm {
    const isCountable = (bound: number): boolean =>
      !Number.isFinite(bound) || Math.abs(bound) < EXACT_BELOW * (unit ?? 0);
    if (!unit || !isCountable(least) || !isCountable(most))
      return formOfOne(this.#addVariable([least, most], COMPUTED + REAL));
    const steps: Range = [Math.floor(least / unit + 1e-6) + 0, Math.ceil(most / unit - 1e-6) + 0];
    return formOfOne(this.#addVariable(steps, COMPUTED), unit);
  }

  #addVariable(range: Range, traits: number): number {
    this.#hasReals ||= (traits & REAL) !== 0;
    this.#added.push({ range, traits });
    return this.size - 1;
  }

  #rangeOf(index: number): Range {
    const { lower, upper } = this.#box;
    if (index < 0)
      return this.products
        .factorsOf(index)
        .map((j) => this.#rangeOf(j))
        .reduce(productRange);
    return index < lower.length
      ? [lower[index], upper[index]]
      : this.#added[index - lower.length].range;
  }

  #isReal(index: number): boolean {
    const { traits } = this.#columns;
    if (index < 0) return this.products.factorsOf(index).some((j) => this.#isReal(j));
    return ((traits[index] ?? this.#added[index - traits.length].traits) & REAL) !== 0;
  }

  /** How far from 0 a column is taken to reach, for a row's tolerance. */
  #reachOf(index: number): number {
    return this.products
      .factorsOf(index)
      .reduce((reach, j) => reach * modestReach(...this.#rangeOf(j)), 1);
  }
}
