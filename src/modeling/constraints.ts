import { RowsBuilder, type SparseRows } from "../problem/sparse-rows";
import { GrowingArray } from "../support/growing-array";
import type { LinearForm } from "./linear-form";
import type { Node } from "./nodes";

/** `low ≤ form ≤ high`, over atoms. A side without a bound is infinite. */
export interface Constraint {
  readonly name: string;
  readonly form: LinearForm;
  /** The expression, if it has products. The form is then empty. */
  readonly quadratic?: Node;
  readonly low: number;
  readonly high: number;
  readonly penalty?: number;
}

/** A model's constraints, field by field, as a million objects would take too much memory. */
export interface Constraints {
  readonly length: number;
  /** It may go on past `length`, as may `quadratics`. */
  readonly names: readonly string[];
  readonly rows: SparseRows;
  readonly constants: Float64Array;
  readonly quadratics: ReadonlyMap<number, Node>;
}

/** The constraints of a model that is being built. */
export class ConstraintList {
  readonly #taken: Set<string> = new Set();
  readonly #names: string[] = [];
  readonly #rows: RowsBuilder = new RowsBuilder();
  readonly #constants: GrowingArray<Float64Array> = new GrowingArray<Float64Array>(Float64Array);
  readonly #quadratics: Map<number, Node> = new Map();

  has(name: string): boolean {
    return this.#taken.has(name);
  }

  add({ name, form, quadratic, low, high, penalty = 0 }: Constraint): void {
    if (quadratic) this.#quadratics.set(this.#names.length, quadratic);
    this.#taken.add(name);
    this.#names.push(name);
    for (let k = 0; k < form.indices.length; k++) this.#rows.add(form.indices[k], form.weights[k]);
    this.#rows.endRow(low, high, 1, penalty);
    this.#constants.push(form.constant);
  }

  snapshot(): Constraints {
    return {
      length: this.#names.length,
      names: this.#names,
      rows: this.#rows.build(),
      constants: this.#constants.view(),
      quadratics: this.#quadratics,
    };
  }
}

export function* eachConstraint({
  length,
  names,
  rows,
  constants,
  quadratics,
}: Constraints): Generator<Constraint> {
  for (let row = 0; row < length; row++) {
    const [indices, weights] = [rows.column, rows.weight].map((entries) =>
      Array.from(entries.subarray(rows.start[row], rows.start[row + 1])),
    );
    yield {
      name: names[row],
      form: { constant: constants[row], indices, weights },
      quadratic: quadratics.get(row),
      low: rows.low[row],
      high: rows.high[row],
      penalty: rows.penalty[row] || undefined,
    };
  }
}
