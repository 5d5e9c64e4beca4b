import { modestReach } from "../problem/precision";
import {
  type Box,
  COMPUTED,
  type Program,
  productRange,
  type Range,
  REAL,
} from "../problem/program";
import { EXACT_BELOW, RowsBuilder, type SparseRows } from "../problem/sparse-rows";
import { Decimals, DOUBLES } from "../support/arithmetic";
import { commonUnit } from "../support/divisors";
import { ROUNDED_SHARE } from "../support/exact-number";
import { GrowingArray } from "../support/growing-array";
import type { Columns } from "./columns";
import type { Definition } from "./definition";
import { Expansion } from "./expansion";
import { addForm, FormBuilder, formOfOne, type LinearForm } from "./linear-form";
import type { Node } from "./nodes";
import { Products } from "./products";
import { exactRow, formMagnitude, formRange, type PlainRow, type RowTarget } from "./row-target";

/** The owner of a row that defines a variable or keeps a choice, and so is no constraint's. */
export const NO_OWNER: number = -1;
/** What a row with reals is widened by, so that a search in doubles can meet an equality. */
const [LEAST_MARGIN, MOST_MARGIN] = [1e-10, 3e-8];
/** The margin is at most this share of the tolerance, unless rounding needs more. */
const MARGIN_SHARE = 0.03;
/** A row of fractions with no reals is widened by this share of its size, for the drift of its sum. */
const DRIFT_SHARE = 2e-13;

/** A program's variables and rows as they are gathered. Forms hold products as `products` numbers them. */
export class ProgramBuilder implements RowTarget {
  readonly products: Products = new Products((j) => this.isBinary(j));
  readonly widestRow: number = EXACT_BELOW;
  readonly keptPlaces: number = -1;
  readonly expansion: Expansion;
  /** The objective is worked out in this. */
  readonly costDecimals: Decimals = new Decimals();
  /** What the objective has beyond the terms of the model's own variables. */
  readonly costs: FormBuilder = new FormBuilder(this.costDecimals, this.products.of);
  /** For each row, its constraint's place in the model. */
  readonly owners: GrowingArray<Int32Array> = new GrowingArray<Int32Array>(Int32Array);
  /** Each flag of a set, and the atom that it watches. */
  readonly flags: [flag: number, atom: number][] = [];
  /** Whether the rows are sure to accept every point that their constraints do, and whether no other. */
  keepsAllPoints: boolean = true;
  areRowsExact: boolean = true;
  // For the rows that are added next.
  owner: number = NO_OWNER;
  penalty: number = 0;
  readonly #columns: Columns;
  readonly #box: Box;
  readonly #tolerance: number;
  readonly #added: { range: Range; traits: number }[] = [];
  readonly #rows: RowsBuilder;
  #hasReals: boolean;

  /** `box` has the bounds within which the columns are searched. */
  constructor({ constraints: { rows }, tolerance }: Definition, columns: Columns, box: Box) {
    const size = columns.lower.length;
    this.#rows = new RowsBuilder(rows.count + size, rows.column.length + size);
    this.#columns = columns;
    this.#box = box;
    this.#tolerance = tolerance;
    this.#hasReals = columns.traits.includes(REAL);
    this.expansion = new Expansion(columns, this);
  }

  isBinary(j: number): boolean {
    const { lower, upper, traits } = this.#columns;
    return lower[j] === 0 && upper[j] === 1 && traits[j] === 0;
  }

  atomOf(atom: number): LinearForm {
    return formOfOne(atom, this.#columns.scale[atom], this.#columns.origin[atom]);
  }

  formOf(form: LinearForm, decimals: Decimals): LinearForm {
    return this.#columns.formOf(form, decimals);
  }

  expand(node: Node, decimals: Decimals): LinearForm {
    return this.expansion.formOf(node, decimals);
  }

  rangeOf(index: number): Range {
    const { lower, upper } = this.#box;
    if (index < 0)
      return this.products
        .factorsOf(index)
        .map((j) => this.rangeOf(j))
        .reduce(productRange);
    return index < lower.length
      ? [lower[index], upper[index]]
      : this.#added[index - lower.length].range;
  }

  isWhole({ indices }: LinearForm): boolean {
    return !this.#hasReals || !indices.some((index) => this.#isReal(index));
  }

  addExcess(_: LinearForm, most: number, isWhole: boolean): LinearForm {
    const isCountable = isWhole && (most < EXACT_BELOW || most === Infinity);
    return formOfOne(this.#addVariable([0, most], isCountable ? COMPUTED : COMPUTED + REAL));
  }

  addFlag(atom: number): LinearForm {
    const flag = this.#addVariable([0, 1], 0);
    this.flags.push([flag, atom]);
    return formOfOne(flag);
  }

  addCost(form: LinearForm, weight: number): void {
    addForm(this.costs, form, weight);
  }

  /** A form of one computed variable that equals `form`, whose values lie within `range`. */
  define(
    form: LinearForm,
    decimals: Decimals,
    [from, to]: Range = [-Infinity, Infinity],
  ): LinearForm {
    const { constant, indices, weights } = form;
    const [least, most] = formRange(this, form, DOUBLES);
    const error = (indices.length + 1) * ROUNDED_SHARE * formMagnitude(this, form, 0);
    const range = [Math.max(least, from) - constant - error, Math.min(most, to) - constant + error];
    const common = this.isWhole(form) ? commonUnit(weights) : undefined;
    const isCountable = (bound: number): boolean =>
      !Number.isFinite(bound) || Math.abs(bound) < EXACT_BELOW * (common ?? 0);
    const unit = range.every(isCountable) ? common : undefined;
    const sum = unit
      ? this.#addVariable(
          [Math.ceil(range[0] / unit) + 0, Math.floor(range[1] / unit) + 0],
          COMPUTED,
        )
      : this.#addVariable([range[0], range[1]], COMPUTED + REAL);
    const steps = unit ? weights.map((weight) => Math.round(weight / unit)) : weights;
    if (unit && steps.some((step, k) => decimals.times(step, unit) !== weights[k]))
      decimals.isExact = false;
    const row = exactRow(
      { constant: 0, indices: [sum, ...indices], weights: [-1, ...steps] },
      0,
      0,
      unit,
    );
    const { owner, penalty } = this;
    [this.owner, this.penalty] = [NO_OWNER, 0];
    this.addRow(unit ? row : { ...row, isWhole: false, isExact: false });
    [this.owner, this.penalty] = [owner, penalty];
    return formOfOne(sum, unit, constant);
  }

  addRow(row: PlainRow): void {
    const { form, low, high, unit, isWhole, tolerance, error } = row;
    for (let k = 0; k < form.indices.length; k++) this.#rows.add(form.indices[k], form.weights[k]);
    this.owners.push(this.owner);
    this.keepsAllPoints &&= error < Infinity;
    this.areRowsExact &&= row.isExact;
    this.#rows.endRow(
      isWhole ? low : low - this.#marginOf(form, low),
      isWhole ? high : high + this.#marginOf(form, high),
      unit,
      this.penalty,
      Math.max(tolerance + (error < Infinity ? error : 0), isWhole ? 0 : Number.MIN_VALUE),
    );
  }

  /** Copies a constraint whose numbers need no change. `penalty` is for one that has none. */
  addCount(rows: SparseRows, row: number, penalty: number): void {
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++)
      this.#rows.add(rows.column[k], rows.weight[k]);
    this.owners.push(row);
    this.#rows.endRow(rows.low[row] + 0, rows.high[row] + 0, 1, rows.penalty[row] || penalty);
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

  #marginOf({ indices, weights }: LinearForm, bound: number): number {
    if (!Number.isFinite(bound)) return 0;
    let [size, heaviestReal] = [Math.abs(bound), 0];
    indices.forEach((index, k) => {
      size += Math.abs(weights[k]) * this.#reachOf(index);
      if (this.#isReal(index)) heaviestReal = Math.max(heaviestReal, Math.abs(weights[k]));
    });
    if (heaviestReal === 0) return DRIFT_SHARE * size;
    // A real goes right up to the margin, so there it is no more than rounding needs.
    const margin = LEAST_MARGIN * Math.min(1, heaviestReal) + ROUNDED_SHARE * size;
    const most = Math.max(MARGIN_SHARE * this.#tolerance, Number.EPSILON * Math.abs(bound));
    return Math.min(margin, most, MOST_MARGIN);
  }

  #addVariable(range: Range, traits: number): number {
    this.#hasReals ||= (traits & REAL) !== 0;
    this.#added.push({ range, traits });
    return this.size - 1;
  }

  #isReal(index: number): boolean {
    const { traits } = this.#columns;
    if (index < 0) return this.products.factorsOf(index).some((j) => this.#isReal(j));
    return ((traits[index] ?? this.#added[index - traits.length].traits) & REAL) !== 0;
  }

  /** How far from 0 a column is taken to reach, for a row's margin. */
  #reachOf(index: number): number {
    return this.products
      .factorsOf(index)
      .reduce((reach, j) => reach * modestReach(...this.rangeOf(j)), 1);
  }
}
