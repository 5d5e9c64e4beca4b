import { checkEnergyRange } from "../problem/entries";
import { modestReach } from "../problem/precision";
import type { Program } from "../problem/program";
import { RowsBuilder, rowsPerSlice, type SparseRows } from "../problem/sparse-rows";
import { TermsBuilder } from "../problem/terms-builder";
import { GrowingArray } from "../support/growing-array";
import { inSlices, type Steps } from "../support/steps";
import type { Columns } from "./columns";
import type { Constraints } from "./constraints";
import type { Definition } from "./definition";
import { ROUNDING_TOLERANCE } from "./evaluation";
import { addProduct, type TermSink } from "./linear-form";
import { forEachTerm, forEachTermInSlices, type Node, type TermVisitor } from "./nodes";
import { commonUnit, inSteps } from "./rows";

/** A choice must hold even where nothing else can, so breaking it counts this much. */
const CHOICE_UNIT = 2 ** 40;

/** A model as a program to minimise. `penalty` is for the constraints that have none of their own. */
export function* toProgram(
  definition: Definition,
  columns: Columns,
  penalty: number = 0,
): Steps<Program> {
  const { atomCount, constraints, variables } = definition;
  const builder = new TermsBuilder(atomCount);
  const squares = new Float64Array(atomCount);
  const sink: TermSink = {
    offset: 0,
    addLinear: (i, weight) => builder.addLinear(i, weight),
    add(i: number, j: number, weight: number): void {
      if (i !== j || columns.isBinary(i)) builder.add(i, j, weight);
      else squares[i] += weight;
    },
  };
  const factor = definition.sense === "max" ? -1 : 1;
  yield* forEachTermInSlices(
    { kind: "scaled", factor, part: definition.objective },
    multiplyingOut(sink, columns),
  );
  builder.offset = sink.offset;
  const objective = yield* builder.buildInSlices();
  checkEnergyRange({
    ...objective,
    linear: objective.linear.map((cost, j) => Math.abs(cost) + Math.abs(squares[j])),
  });
  yield;

  const writer = new RowWriter(columns, constraints.rows);
  for (const variable of variables) {
    if (variable.kind !== "oneOf") continue;
    for (let k = 0; k < variable.options.length; k++) writer.rows.add(variable.atom + k, 1);
    writer.rows.endRow(1, 1, CHOICE_UNIT, penalty);
  }
  const write = (from: number, to: number): void => {
    for (let row = from; row < to; row++) writer.write(constraints, row, penalty);
  };
  yield* inSlices(
    constraints.length,
    write,
    constraints.quadratics.size > 0 ? 16 : rowsPerSlice(constraints.rows),
  );
  const { lower, upper } = columns;
  return {
    lower,
    upper,
    objective,
    squares,
    rows: writer.rows.build(),
    first: writer.first.view(),
    second: writer.second.view(),
  };
}

function multiplyingOut(sink: TermSink, columns: Columns): TermVisitor {
  const { origin, scale } = columns;
  return {
    constant(value: number): void {
      sink.offset += value;
    },
    atom(atom: number, weight: number): void {
      sink.offset += weight * origin[atom];
      sink.addLinear(atom, weight * scale[atom]);
    },
    pair(i: number, j: number, weight: number): void {
      sink.add(i, j, weight * scale[i] * scale[j]);
      if (origin[i] === 0 && origin[j] === 0) return;
      sink.offset += weight * origin[i] * origin[j];
      sink.addLinear(i, weight * scale[i] * origin[j]);
      sink.addLinear(j, weight * scale[j] * origin[i]);
    },
    product: (left, right, weight) =>
      addProduct(sink, columns.formOf(left), columns.formOf(right), weight),
  };
}

/** Turns constraints into rows: of whole numbers where they have a common unit, so that sums are exact. */
class RowWriter {
  readonly rows: RowsBuilder;
  readonly first: GrowingArray<Int32Array> = new GrowingArray<Int32Array>(Int32Array);
  readonly second: GrowingArray<Int32Array> = new GrowingArray<Int32Array>(Int32Array);
  readonly #columns: Columns;
  /** The column of each product, by its factors. */
  readonly #products: Map<number, number> = new Map();
  /** How far from 0 each product is taken to reach, for a row's tolerance. */
  readonly #productReach: number[] = [];

  constructor(columns: Columns, { count, column }: SparseRows) {
    const size = columns.lower.length;
    this.rows = new RowsBuilder(count + size, column.length + size);
    this.#columns = columns;
  }

  write({ rows, constants, quadratics }: Constraints, row: number, penalty: number): void {
    const { origin, scale } = this.#columns;
    const indices: number[] = [];
    const weights: number[] = [];
    let constant = constants[row];
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      indices.push(rows.column[k]);
      weights.push(rows.weight[k] * scale[rows.column[k]]);
      constant += rows.weight[k] * origin[rows.column[k]];
    }
    const quadratic = indices.length === 0 && quadratics.get(row);
    if (quadratic) {
      const sums = new Map<number, number>();
      constant = this.#multiplyOut(quadratic, sums);
      for (const [column, weight] of sums) {
        if (weight === 0) continue;
        indices.push(column);
        weights.push(weight);
      }
    }
    this.#endRow(
      indices,
      weights,
      constant,
      rows.low[row],
      rows.high[row],
      rows.penalty[row] || penalty,
    );
  }

  #endRow(
    indices: number[],
    weights: number[],
    constant: number,
    low: number,
    high: number,
    penalty: number,
  ): void {
    const unit = commonUnit(weights);
    for (let k = 0; k < indices.length; k++)
      this.rows.add(indices[k], unit ? Math.round(weights[k] / unit) : weights[k]);
    if (unit) {
      const from = Math.ceil(inSteps(low, constant, unit));
      this.rows.endRow(from + 0, Math.floor(inSteps(high, constant, unit)) + 0, unit, penalty);
      return;
    }
    // The row must allow all that the constraint does. The run judges what lies between.
    const fractions = weights.reduce(
      (sum, weight, k) =>
        sum + (Number.isInteger(weight) ? 0 : Math.abs(weight) * this.#reachOf(indices[k])),
      0,
    );
    const margin = (bound: number): number =>
      2 * ROUNDING_TOLERANCE * (fractions + Math.abs(constant) + Math.abs(bound));
    this.rows.endRow(low - constant - margin(low), high - constant + margin(high), 1, penalty);
  }

  /** Adds the terms to `sums` by column, and returns the constant. */
  #multiplyOut(node: Node, sums: Map<number, number>): number {
    const add = (column: number, weight: number): void => {
      sums.set(column, (sums.get(column) ?? 0) + weight);
    };
    const sink: TermSink = {
      offset: 0,
      addLinear: add,
      add: (i, j, weight) =>
        add(
          i === j && this.#columns.isBinary(i)
            ? i
            : this.#productOf(Math.min(i, j), Math.max(i, j)),
          weight,
        ),
    };
    forEachTerm(node, multiplyingOut(sink, this.#columns));
    return sink.offset;
  }

  #productOf(i: number, j: number): number {
    const size = this.#columns.lower.length;
    const known = this.#products.get(i * size + j);
    if (known !== undefined) return known;
    this.#products.set(i * size + j, size + this.first.length);
    this.first.push(i);
    this.second.push(j);
    return size + this.#productReach.push(this.#reachOf(i) * this.#reachOf(j)) - 1;
  }

  #reachOf(column: number): number {
    const { lower, upper } = this.#columns;
    return column < lower.length
      ? modestReach(lower[column], upper[column])
      : this.#productReach[column - lower.length];
  }
}
