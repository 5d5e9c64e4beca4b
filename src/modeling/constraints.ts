import { RowsBuilder, type SparseRows } from "../problem/sparse-rows";
import { GrowingArray } from "../support/growing-array";
import type { LinearForm } from "./linear-form";
import type { Node } from "./nodes";

/** What sets a constraint apart from a plain row. */
export interface Qualifiers {
  /** It binds only where this atom has this value. */
  readonly when?: { readonly atom: number; readonly value: 0 | 1 };
  /** It may be broken, at this cost for each unit. */
  readonly weight?: number;
  /** It counts the form's atoms that are not 0, in place of summing them. */
  readonly isSos?: boolean;
}

/** `low ≤ form ≤ high`, over atoms. A side without a bound is infinite. */
export interface Constraint {
  readonly name: string;
  readonly form: LinearForm;
  /** The expression, if it has products. The form is then empty. */
  readonly polynomial?: Node;
  readonly qualifiers?: Qualifiers;
  readonly low: number;
  readonly high: number;
  readonly penalty?: number;
}

/** A model's constraints, field by field, as a million objects would take too much memory. */
export interface Constraints {
  readonly length: number;
  /** It may go on past `length`, as may the maps. */
  readonly names: readonly string[];
  readonly rows: SparseRows;
  readonly constants: Float64Array;
  readonly polynomials: ReadonlyMap<number, Node>;
  readonly qualifiers: ReadonlyMap<number, Qualifiers>;
  /** The atoms that are real, which earn a row its tolerance. */
  readonly reals: ReadonlySet<number>;
}

/** The constraints of a model that is being built. */
export class ConstraintList {
  readonly #taken: Set<string> = new Set();
  readonly #names: string[] = [];
  readonly #rows: RowsBuilder = new RowsBuilder();
  readonly #constants: GrowingArray<Float64Array> = new GrowingArray<Float64Array>(Float64Array);
  readonly #polynomials: Map<number, Node> = new Map();
  readonly #qualifiers: Map<number, Qualifiers> = new Map();

  has(name: string): boolean {
    return this.#taken.has(name);
  }

  add({ name, form, polynomial, qualifiers, low, high, penalty = 0 }: Constraint): void {
    if (polynomial) this.#polynomials.set(this.#names.length, polynomial);
    if (qualifiers) this.#qualifiers.set(this.#names.length, qualifiers);
    this.#taken.add(name);
    this.#names.push(name);
    for (let k = 0; k < form.indices.length; k++) this.#rows.add(form.indices[k], form.weights[k]);
    this.#rows.endRow(low, high, 1, penalty);
    this.#constants.push(form.constant);
  }

  snapshot(reals: ReadonlySet<number>): Constraints {
    return {
      length: this.#names.length,
      names: this.#names,
      rows: this.#rows.build(),
      constants: this.#constants.view(),
      polynomials: this.#polynomials,
      qualifiers: this.#qualifiers,
      reals,
    };
  }
}

export function constraintAt(constraints: Constraints, row: number): Constraint {
  const { names, rows, constants, polynomials, qualifiers } = constraints;
  const indices: number[] = [];
  const weights: number[] = [];
  for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
    indices.push(rows.column[k]);
    weights.push(rows.weight[k]);
  }
  return {
    name: names[row],
    form: { constant: constants[row], indices, weights },
    polynomial: indices.length === 0 ? polynomials.get(row) : undefined,
    qualifiers: qualifiers.size > 0 ? qualifiers.get(row) : undefined,
    low: rows.low[row],
    high: rows.high[row],
    penalty: rows.penalty[row] || undefined,
  };
}

export function* eachConstraint(constraints: Constraints): Generator<Constraint> {
  for (let row = 0; row < constraints.length; row++) yield constraintAt(constraints, row);
}
